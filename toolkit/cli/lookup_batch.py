"""`refdata lookup --input`."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from itertools import islice
from pathlib import Path
from typing import Any

import click

from loaders.files.limits import STANDARD_INPUT
from refdata.friction.choose import read_conditions
from toolkit.batch.answering import Answered, answer_chunk
from toolkit.batch.chunks import open_chunks
from toolkit.batch.columns import QUESTIONS, VOCABULARY, Plan, read_decimal_mark
from toolkit.batch.writing import Writer
from toolkit.cli.display_units import DisplayUnits
from toolkit.cli.output import draw_table, readable, stdout_is_unicode, tell
from toolkit.cli.streams import reader_has_left
from toolkit.serialise import json_text

_FAILURES_TOLD = 5
_TABLE_ROWS = 1000


def run_batch(
    source: str,
    defaults: dict[str, Any],
    output_format: str,
    units: str | None,
    *,
    encoding: str | None,
    sheet: str | None,
    decimal_mark: str | None,
) -> None:
    if any(defaults[name] is not None for name in QUESTIONS):
        raise click.UsageError("With --input, the flow, loss, velocity or load is in the file.")
    conditions = ("temp", "glycol", "deposits", "method")
    read_conditions(*(defaults[name] for name in conditions))
    display = DisplayUnits(units)
    name = STANDARD_INPUT if source == "-" else source
    with nullcontext(sys.stdin.buffer) if source == "-" else Path(source).open("rb") as stream:
        header, sample, chunks = open_chunks(
            stream, name, VOCABULARY, tell, encoding=encoding or "", worksheet=sheet or ""
        )
        plan = Plan(header, sample, defaults, name, read_decimal_mark(decimal_mark))
        writer, tally = Writer(plan), _Tally(name)
        answered = tally.count(answer_chunk(plan, chunk) for chunk in chunks)
        objects = (row for chunk in answered for row in writer.objects(chunk))
        if output_format == "csv":
            _write(writer.csv_header())
            for chunk in answered:
                _write(writer.csv_rows(chunk))
        elif output_format == "json":
            _write_json(objects)
        else:
            _draw(objects, list(writer.kept), display)
    sys.stdout.flush()
    tally.finish()


class _Tally:
    def __init__(self, name: str) -> None:
        self._name = name
        self._rows = self._failed = 0
        self._reasons: list[str] = []
        self._shows_progress = sys.stderr.isatty() and not sys.stdout.isatty()

    def count(self, chunks: Iterable[Answered]) -> Iterator[Answered]:
        for answered in chunks:
            failures = answered.failures()
            for row in failures[: _FAILURES_TOLD - len(self._reasons)]:
                reason = answered.outcomes[answered.outcome_of[row]].error
                self._reasons.append(f"{self._name}, line {answered.chunk.lines[row]}: {reason}")
            self._rows += len(answered.chunk.lines)
            self._failed += len(failures)
            yield answered
            if reader_has_left():
                return
            if self._shows_progress:
                click.echo(f"\r{self._rows:,} rows", nl=False, err=True)

    def finish(self) -> None:
        if self._shows_progress:
            tell("")
        for reason in self._reasons:
            tell(readable(reason))
        if self._failed:
            tell(f"{self._failed} of {self._rows} rows have no answer: see their `error` field.")
            sys.exit(1)


def _write(content: bytes | memoryview) -> None:
    if stdout_is_unicode():
        sys.stdout.buffer.write(content)
    else:
        sys.stdout.write(str(content, "utf-8"))


def _write_json(objects: Iterable[dict[str, Any]]) -> None:
    ascii_only, before = not stdout_is_unicode(), "["
    for row in objects:
        sys.stdout.write(f"{before}\n{json_text(row, ascii_only=ascii_only)}")
        before = ","
    sys.stdout.write("[]\n" if before == "[" else "\n]\n")


def _draw(objects: Iterator[dict[str, Any]], own: list[str], units: DisplayUnits) -> None:
    shown = {"mass_flow_kg_h": "mass_flow", "loss_pa_m": "loss", "velocity_m_s": "velocity"}
    columns = [*own, "series", "size", *map(units.label, shown.values()), "basis", "remarks"]
    while rows := list(islice(objects, _TABLE_ROWS)):
        draw_table(
            columns,
            [
                [
                    *(row[name] for name in (*own, "series", "size")),
                    *(row[n] and float(units.number(row[n], d)) for n, d in shown.items()),
                    row["basis"],
                    row["error"] or row["warnings"],
                ]
                for row in rows
            ],
        )
