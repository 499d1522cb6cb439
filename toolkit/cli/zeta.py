"""`refdata zeta`."""

from typing import Any

import click
from click.shell_completion import CompletionItem

from refdata.catalogue import table_info
from refdata.fittings import Zeta, search_fittings, zeta
from refdata.fittings.tables import ZetaValue, size_label, table_title
from refdata.units.numbers import format_number
from toolkit.cli.completion import complete_series
from toolkit.cli.output import draw_table, emit_json, emit_rows, format_option, readable, tell


def _complete_fitting(_: click.Context, __: click.Parameter, begun: str) -> list[CompletionItem]:
    return [
        CompletionItem(found["fitting"], help=found["name"])
        for found in search_fittings()
        if found["fitting"].startswith(begun)
    ]


@click.command("zeta")
@click.argument("name", nargs=-1, shell_complete=_complete_fitting)
@click.option("--size", metavar="SIZE", help='Nominal size (20, 3/4"), or outer x wall (22x1).')
@click.option(
    "--wall", metavar="CLASS", help="light or ordinary GOST 3262 pipe; ordinary if not given."
)
@click.option(
    "--series",
    metavar="SERIES",
    shell_complete=complete_series,
    help="The pipe's series, which gives its wall class or bore.",
)
@click.option("--table", metavar="TABLE", help="Answer from this table: П2.2, p2.3, 46-1.")
@click.option("--length", metavar="WHICH", help="A convector's: shortest, middle or longest.")
@click.option("--flow-ratio", metavar="G", help="A tee's flow in the leg ÷ flow in the trunk.")
@click.option("--bore-ratio", metavar="D", help="A tee's branch bore ÷ trunk bore.")
@click.option("--as-printed", is_flag=True, help="Use the printed values, without the errata.")
@format_option
def command(name: tuple[str, ...], output_format: str, **arguments: Any) -> None:
    """Find a fitting's loss coefficient ζ.

    NAME is an id, or words in Russian or English. Other tables' values stand beside the answer.
    Without NAME, it lists the fittings.

    \b
    Examples:
      refdata zeta globe-valve --size 20
      refdata zeta "радиатор РСВ" --size 15 --wall light
      refdata zeta tee-run --flow-ratio 0.36
    """
    if not name:
        _list_fittings(arguments["table"], output_format)
        return
    answer = zeta(" ".join(name), **arguments)
    if output_format == "json":
        emit_json(answer.to_dict())
    elif output_format == "csv":
        others = [f"{other.table}: {other.zeta:g}" for other in answer.others if other.zeta]
        cells = [cell.id for cell in answer.cells]
        emit_rows([answer.to_dict() | {"cells": cells, "others": others}], "csv")
    else:
        _describe(answer)


def _list_fittings(table: str | None, output_format: str) -> None:
    fittings = search_fittings()
    if table is not None:
        wanted = table_info(table).id
        fittings = [found for found in fittings if wanted in found["tables"]]
    if output_format != "table":
        emit_rows(fittings, output_format)
        return
    lines = [
        [
            found["fitting"],
            found["name"],
            found["name_ru"],
            " ".join([*map(table_title, found["tables"]), "formula" * found["has_formula"]]),
        ]
        for found in fittings
    ]
    draw_table(["fitting", "name", "name_ru", "tables"], lines)


def _describe(answer: Zeta) -> None:
    click.echo(f"{answer.fitting}: {answer.name} / {answer.name_ru}")
    click.echo(f"ζ = {format_number(answer.zeta, 3)}, with the velocity in {answer.velocity_in}\n")
    lines = [_line(answer), *map(_line, answer.others)]
    draw_table(["table", "ζ", "for", "basis", "cells"], lines)
    for warning in answer.warnings:
        tell(readable(f"Warning: {warning}"))


def _line(value: Zeta | ZetaValue) -> list[object]:
    source = table_title(value.table) if value.table else "formula"
    if value.zeta is None:
        return [source, None, "no value for this pipe", "", ""]
    holds_for = [
        size_label(value.size) if value.size else "any size",
        value.wall and f"{value.wall} pipe",
        value.length and f"{value.length} length",
    ]
    lines = dict.fromkeys(f"{cell.file}:{cell.line}" for cell in value.cells)
    shown = float(format_number(value.zeta, 3))
    return [source, shown, ", ".join(filter(None, holds_for)), value.basis, list(lines)]
