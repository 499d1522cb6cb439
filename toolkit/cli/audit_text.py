"""An audit's document as text for people: the findings, then what was checked."""

import os
import shutil
import textwrap
from collections import Counter, defaultdict
from typing import Any

import click

from loaders.files.rows import column_letters
from refdata.units.numbers import format_number
from toolkit.cli.output import draw_table, readable

_WIDEST = 100
_COLOURS = {"error": "red", "suspect": "yellow", "note": None}
_MOST_TABLES_IN_DETAIL = 3
_MOST_BORES = 40

_Item = dict[str, Any]


def print_audit(document: dict[str, list[_Item]]) -> None:
    findings = defaultdict(list)
    for finding in document["findings"]:
        findings[finding["table"]].append(finding)
    tables = document["tables"]
    in_detail = len(tables) <= _MOST_TABLES_IN_DETAIL
    for table in tables:
        if in_detail or findings[table["table"]]:
            click.secho(readable(table["file"] or table["table"]), bold=True)
            if in_detail:
                _print_reading(table)
            for finding in findings[table["table"]]:
                print_finding(finding)
            click.echo()
    _print_summary(tables, findings)


def print_finding(finding: _Item) -> None:
    place = f"line {finding['line']}" if finding["line"] else ""
    place += f", column {finding['column']}" if finding["column"] else ""
    if finding["column"] and finding["file"].lower().endswith((".xlsx", ".xlsm")):
        place = f"cell {column_letters(finding['column'])}{finding['line']}"
    pipe = " ".join(filter(None, (finding["series"], finding["size"])))
    subject = ", ".join(filter(None, (pipe, (finding["quantity"] or "").replace("_", " "))))
    where = f"{place} ({subject})" if place and subject else place or subject or "the whole table"
    change = f": {finding['printed'] or 'nothing'}" if finding["printed"] is not None else ""
    if change and finding["suggested"] is not None:
        change += f" -> {format_number(finding['suggested'], 10)} {finding['unit']}".rstrip()
    severity = finding["severity"]
    first = _wrapped(f"{where}{change}", f"  {severity:<8}", 10)
    colour = None if finding["erratum"] else _COLOURS[severity]
    click.echo(first.replace(severity, click.style(severity, fg=colour), 1), color=_colour())
    covered = " An erratum covers it." if finding["erratum"] else ""
    click.echo(_wrapped(f"[{finding['kind']}] {finding['evidence']}{covered}", " " * 10, 10))


def _colour() -> bool | None:
    return False if os.environ.get("NO_COLOR") else None


def _wrapped(text: str, first: str = "  ", indent: int = 4) -> str:
    width = max(min(shutil.get_terminal_size().columns, _WIDEST), 40)
    return textwrap.fill(
        readable(text),
        width - 1,
        initial_indent=first,
        subsequent_indent=" " * indent,
        break_on_hyphens=False,
    )


def _print_reading(table: _Item) -> None:
    fit = table["fit"] or {}
    sentences = [*table["understood"], f"Model: {table['model'].rstrip('.') or 'none'}."]
    if fit.get("scatter_percent") is not None and "scatter" not in table["model"]:
        sentences.append(f"Scatter about it: {format_number(fit['scatter_percent'], 2)} %.")
    if 0 < len(pipes := fit.get("pipes", [])) <= _MOST_BORES:
        sentences.append(f"Bores in mm: {_bores(pipes)}.")
    sentences += fit.get("undetermined", [])
    if table["unchecked"]:
        counts = (f"{name.replace('_', ' ')} {count}" for name, count in table["unchecked"].items())
        sentences.append(f"Cells that nothing could check: {', '.join(counts)}.")
    for sentence in sentences:
        click.echo(_wrapped(sentence))
    click.echo()


def _bores(pipes: list[_Item]) -> str:
    by_series = defaultdict(list)
    for pipe in pipes:
        bore = format_number(pipe["bore_mm"], 4)
        by_series[pipe["series"]].append(f"{bore} ({pipe['size']})" if pipe["size"] else bore)
    names = {series: f"{series} " if series and len(by_series) > 1 else "" for series in by_series}
    return "; ".join(names[series] + ", ".join(bores) for series, bores in by_series.items())


def _print_summary(tables: list[_Item], findings: dict[str, list[_Item]]) -> None:
    rows = []
    for table in tables:
        counts = Counter(finding["severity"] for finding in findings[table["table"]])
        cells, checked = table["cells"], table["checked"]
        rows.append(
            [table["table"], cells, checked, cells - checked, *map(counts.__getitem__, _COLOURS)]
        )
    draw_table(["table", "cells", "checked", "unchecked", "errors", "suspect", "notes"], rows)
    errors = [each for own in findings.values() for each in own if each["severity"] == "error"]
    covered = sum(each["erratum"] for each in errors)
    verdict = f"{len(errors)} error{'s' * (len(errors) != 1)}" if errors else "No errors found"
    if covered:
        verdict += f"; errata cover {'all' if covered == len(errors) else covered} of them"
    if not any(table["checked"] for table in tables) and not errors:
        verdict = "Nothing could be checked"
    click.echo(f"\n{verdict}.")
