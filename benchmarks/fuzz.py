"""Fuzz the readers of users' text. The only outcomes allowed are a result or a RefdataError.

    python benchmarks/fuzz.py tables --seconds 120

Each input is a sample changed at random. It gets a few seconds, and the process a cap on memory.
An input that fails is saved, once for each place that fails, and the exit status is then 1.
Needs the extra `test`, and Linux or macOS for the caps.
"""

import io
import random
import re
import resource
import signal
import sys
import tempfile
import time
import tomllib
import traceback
import zipfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import click

sys.path.insert(0, str(Path(__file__).parent.parent))

from loaders.manifest import parse_manifest, read_manifest
from loaders.raw import RAW_TABLES
from loaders.user_tables import read_user_table
from loaders.user_tables.manifest_text import manifest_text, starter_manifest
from refdata.errors import RefdataError
from refdata.sizes import parse_size
from refdata.units.numbers import read_number
from refdata.units.quantity import FLOW, read_quantity, read_temperature, read_temperature_drop
from tests import strangers_files, user_files
from toolkit.audit.corrected_copy import corrected_copy
from toolkit.audit.engine import audit_tables
from toolkit.audit.findings import Finding, TableAudit
from toolkit.audit.html_report import render_report

MEMORY_BYTES = 3 * 2**30
SECONDS_FOR_ONE = 5

_PIECES = [
    *'\n\n\t\t,,;;..  ||""\'-/\\()[]=x×*^%°¼½²٣Ol3З\x00\r\u00a0\u2028',
    *(
        "0",
        "-1",
        "1e99",
        "1e999",
        "9**9**9",
        "nan",
        "inf",
        "1/0",
        "0x0",
        "9" * 40,
        "0.000",
        "1,234",
    ),
    *("DN", "DN0", "di", "wall", "flow", "loss", "v", "t", "k", "kg/h", "Pa/m", "mm", "in", "°C"),
    *("04-Mar", "2026-03-04", "Total", "XFD1048576", "true", "[]", "{}", "[[pipes]]", "\n\n\n"),
]
_TOKEN = re.compile(r"[\w.]+|.", re.DOTALL)


def mutated(text: str, chance: random.Random) -> str:
    for _ in range(chance.choice((1, 1, 2, 3, 6, 12))):
        by_lines = chance.random() < 0.25
        parts = text.splitlines(keepends=True) if by_lines else _TOKEN.findall(text)
        # A file's head decides how the rest is read, so it gets more of the changes.
        at = int(len(parts) * chance.random() ** 2)
        end = at + chance.choice((1, 1, 1, 2, 5))
        parts[at:end] = chance.choice(
            (
                [],
                [chance.choice(_PIECES)],
                [chance.choice(_PIECES), *parts[at:end]],
                parts[at:end] * chance.choice((2, 2, 3, 300)),
                chance.sample(parts, min(len(parts), end - at)),
            )
        )
        text = "".join(parts[:at] if chance.random() < 0.03 else parts)[:100_000]
    return text


def mutated_file(content: bytes, chance: random.Random) -> bytes:
    if chance.random() < 0.05:
        at = chance.randrange(len(content))
        return content[:at] + chance.randbytes(3) + content[at + chance.choice((0, 3, 10**6)) :]
    if not content.startswith(b"PK"):
        encoding = chance.choice(["utf-8"] * 7 + ["utf-16", "cp1251", "cp866"])
        return mutated(content.decode(), chance).encode(encoding, "replace")
    original, copy = zipfile.ZipFile(io.BytesIO(content)), io.BytesIO()
    parts = [name for name in original.namelist() if "theme" not in name]
    chosen = chance.choice(parts + ["xl/worksheets/sheet1.xml"] * 8)
    with zipfile.ZipFile(copy, "w") as archive:
        for name in parts:
            text = original.read(name).decode()
            if name == chosen:  # mostly inside one value, or the XML would seldom parse
                spot = chance.choice([*re.finditer(r'(?<==")[^"]*|(?<=>)[^<]+|\A.', text)])
                text = text[: spot.start()] + mutated(spot[0], chance) + text[spot.end() :]
            archive.writestr(name, text)
    return copy.getvalue()


def read_quantities(content: bytes) -> None:
    text = content.decode("utf-8", "replace")
    for dimensions in (FLOW, ("loss",), ("power",), ("length",), ("velocity",)):
        with suppress(RefdataError):
            read_quantity(text, "quantity", *dimensions)
    for reader in (read_number, read_temperature, read_temperature_drop):
        with suppress(RefdataError):
            reader(text)


def read_size(content: bytes) -> None:
    size = parse_size(content.decode("utf-8", "replace"))
    assert size is None or size.name


def read_with_manifest(content: bytes) -> None:
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "manifest.toml").write_bytes(content)
        manifest = read_manifest(path)
    parse_manifest(tomllib.loads(manifest_text(manifest)))
    table = RAW_TABLES / "caleffi/10-1-steel-inch-10c.txt"
    with suppress(RefdataError):
        read_user_table(table.read_bytes(), "table", manifest)
    tomllib.loads(starter_manifest(b"size,flow,loss\n20,1,2\n20,2,7\n", "table", manifest))


def read_table(content: bytes) -> None:
    """What reads once must read again with its manifest, and be audited, shown and corrected."""
    table = read_user_table(content, "table")
    try:
        manifest = parse_manifest(tomllib.loads(manifest_text(table.manifest)))
        again = read_user_table(content, "table", manifest)
    except RefdataError as error:
        raise AssertionError(f"refused with its own manifest: {error}") from None
    assert _values(again) == _values(table), "read otherwise with its own manifest"
    findings = [
        Finding("error", d.kind, "", d.cell, d.suggested or 1.5, d.line) for d in table.damage
    ]
    corrected_copy(content, TableAudit(table, findings=findings))
    audits = audit_tables([table])
    render_report(audits)
    corrected_copy(content, audits[0])


def _values(table):
    return [(r.labels, [(c.value, c.unit, c.line) for c in r.cells]) for r in table.records]


def table_samples() -> list[bytes]:
    layouts = []
    for heading in ("loss", "flow"):
        points = user_files.steel_table(heading, ("15", "20", "25"), 5, heading == "loss")
        layouts += [[["Steel, 60 °C, k = 0.2 mm"], *user_files.long_rows(points)]] * 2
        layouts += [
            user_files.handbook_rows(points, across=across, stacked=stacked, labelled=labelled)
            for across in (True, False)
            for stacked in (True, False)
            for labelled in (True, False)
        ]
    return [
        *(user_files.as_file(rows, form) for rows in layouts for form in user_files.FORMS),
        *(
            text.encode() if isinstance(text, str) else text
            for _, text in strangers_files.FILES.values()
        ),
        *[b"od mm,wall mm,id mm,t,k,gpm,l/s,psi/100ft\n" + b"22,1,20,60,0.1,2,0.13,1.9\n" * 4] * 9,
        *[b"l/h, Pa/m\nde,di,2,4,6\n30,25.4,303,439,545\n33.7,29.1,436,632,785\n"] * 9,
        *[(RAW_TABLES / "caleffi/10-5-steel-inch-80c.txt").read_bytes()] * 4,
        *[(RAW_TABLES / "guide/p3-3-pp-pn20.txt").read_bytes()] * 4,
    ]


def manifest_samples() -> list[bytes]:
    starter = starter_manifest(b"", "table").replace("\n# ", "\n").partition("\n\n")[2].encode()
    return [starter] * 20 + [path.read_bytes() for path in sorted(RAW_TABLES.glob("*/*.toml"))]


def _texts(samples: str) -> Callable[[], list[bytes]]:
    return lambda: [sample.encode() for sample in samples.split("|")]


TARGETS = {
    "quantities": (
        read_quantities,
        _texts("0,5 l/s|1 234 kg/h|1 1/2 inch|1 psi/100ft|176°F|2 мм вод. ст./м|1e3 Gcal/h|80"),
    ),
    "sizes": (read_size, _texts('20|Ду20|25х4,2|1 1/4"|¾"|NPS 2-1/2 in|Ø 22 x 1 mm|0.5"')),
    "manifests": (read_with_manifest, manifest_samples),
    "tables": (read_table, table_samples),
}


class TooSlow(KeyboardInterrupt):
    """No reader catches an interrupt."""


def _interrupt(*_: object) -> None:
    raise TooSlow


@click.command(help=__doc__)
@click.argument("target", type=click.Choice(list(TARGETS)))
@click.option("--seconds", default=120, show_default=True)
@click.option("--seed", default=0, show_default=True)
@click.option("--keep", type=click.Path(path_type=Path), help="Folder for the inputs that fail.")
def main(target: str, seconds: int, seed: int, keep: Path | None) -> None:
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
    signal.signal(signal.SIGVTALRM, _interrupt)
    read, make_samples = TARGETS[target]
    samples, chance = make_samples(), random.Random(seed)
    failures: set[tuple[str, int | None]] = set()
    tried = refused = 0
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        content = mutated_file(chance.choice(samples), chance)
        tried += 1
        signal.setitimer(signal.ITIMER_VIRTUAL, SECONDS_FOR_ONE)
        try:
            read(content)
        except RefdataError:
            refused += 1
        except (Exception, TooSlow) as error:
            frame = traceback.extract_tb(error.__traceback__)[-1]
            if (place := (frame.filename, frame.lineno)) not in failures:
                failures.add(place)
                keep = keep or Path(tempfile.mkdtemp(prefix="refdata-fuzz-"))
                keep.mkdir(parents=True, exist_ok=True)
                (path := keep / f"{target}-{seed}-{tried}").write_bytes(content)
                click.echo(f"{path}: {error!r:.200} at {frame.filename}:{frame.lineno}")
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    click.echo(f"{target}: {tried} inputs, {refused} refused, {len(failures)} kinds of failure.")
    sys.exit(bool(failures))


if __name__ == "__main__":
    main()
