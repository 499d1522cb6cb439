"""The manual's examples run, its links lead somewhere, and its generated pages are current."""

import doctest
import os
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import refdata

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLE = re.compile(r"^```(console|pycon)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def run_console(block):
    """Every line shown under a command is in its output, in any spacing; `...` is a wildcard."""
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for example in re.split(r"^\$ ", block.replace("\\\n", ""), flags=re.MULTILINE)[1:]:
        command, *shown = example.splitlines()
        result = subprocess.run(
            ["bash", "-c", command],
            env=os.environ | {"PATH": path, "PYTHONUTF8": "1"},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
        )
        output = " ".join((result.stdout + result.stderr).split())
        assert "Traceback" not in output, command
        assert result.returncode < 2 or any("Error" in line for line in shown), (command, output)
        for line in shown:
            pattern = ".*".join(re.escape(" ".join(part.split())) for part in line.split("..."))
            assert re.search(pattern, output), (command, line, output)


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if EXAMPLE.search(page.read_text("utf-8"))],
    ids=lambda p: p.name,
)
def test_examples(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, block in EXAMPLE.findall(page.read_text("utf-8")):
        if language == "console":
            run_console(block)
            continue
        test = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
        runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
        assert not runner.run(test, clear_globs=False).failed
        names = test.globs


def test_links_lead_to_files_and_the_readme_lists_every_page():
    for page in PAGES:
        for link in re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / link).exists(), (page.name, link)
    for page in PAGES[1:]:
        assert f"(docs/{page.name})" in PAGES[0].read_text("utf-8")


@pytest.mark.parametrize("name", ["commands.md", "errata.md"])
def test_generated_pages_are_current(name):
    fresh = runpy.run_path(str(ROOT / "docs" / "generate.py"))["PAGES"][name]()
    stored = (ROOT / "docs" / name).read_text("utf-8")
    assert stored.split() == fresh.split(), "Run `python docs/generate.py`."


def test_the_python_page_lists_every_public_name():
    text = (ROOT / "docs" / "python.md").read_text("utf-8")
    assert [name for name in refdata.__all__ if not re.search(rf"`{name}\b", text)] == []


def test_the_data_page_lists_every_printed_table_and_series():
    text = (ROOT / "docs" / "data.md").read_text("utf-8")
    names = [table.id for table in refdata.tables() if table.basis == "printed"]
    assert [n for n in {*names, *refdata.table("series").name} if f"`{n}`" not in text] == []
