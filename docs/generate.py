"""Writes the command reference and the errata list: `python docs/generate.py`."""

from collections.abc import Iterator
from pathlib import Path

import click

import refdata
from toolkit.cli import cli

_NOTICE = "<!-- Written by docs/generate.py; do not edit. -->"

_COMMANDS = """\
# Commands

Every command takes `--help`. Results go to standard output, and messages to standard error. These
flags, their output fields and the exit statuses are public: later releases keep them working.

| Exit status | Meaning |
|---|---|
| 0 | Fine |
| 1 | The audit found an error that no erratum covers, or a batch had a row with no answer |
| 2 | Bad usage or input |

A reader that leaves early, as `head` does, changes neither the work nor the status.
Only a batch stops there, with the status of the rows that it had read.

| Variable | Meaning |
|---|---|
| `REFDATA_STORE` | The folder of [your own tables and the database](store.md) |
| `NO_COLOR` | No colour, even on a terminal |

Tab completion knows commands, options, series, sizes, tables and methods. Add one line to your
shell's start-up file:

```sh
eval "$(_REFDATA_COMPLETE=bash_source refdata)"   # bash
eval "$(_REFDATA_COMPLETE=zsh_source refdata)"    # zsh
_REFDATA_COMPLETE=fish_source refdata | source    # fish
```
"""

_ERRATA = """\
# Errata

The cells of our tables that lookups and exports correct, unless you pass `--as-printed`. The raw
text is never changed; the record is [raw_tables/errata.toml](../raw_tables/errata.toml).

The errata are model-labelled. [The audit](audit-method.md) proposed each one, and a language model
read it against the raw text. None was compared with a printed book, so a misprint may be the
book's or the digitiser's. Where digits were lost, the last of the corrected ones are an estimate.
"""


def _help_pages(command: click.Command, context: click.Context) -> Iterator[str]:
    context.help_option_names = []  # every command has -h and --help
    yield f"## {context.command_path}\n\n```text\n{command.get_help(context)}\n```\n"
    if isinstance(command, click.Group):
        for name in command.list_commands(context):
            child = command.get_command(context, name)
            assert child is not None
            yield from _help_pages(child, click.Context(child, context, name))


def commands_page() -> str:
    context = click.Context(cli, info_name="refdata", terminal_width=96, **cli.context_settings)
    return "\n".join([_NOTICE, _COMMANDS, *_help_pages(cli, context)])


def errata_page() -> str:
    errata = refdata.table("errata").fillna({"series": "", "size": ""})
    lines = [_NOTICE, _ERRATA]
    for table in refdata.tables():
        if table.errata:
            lines.append(f"## {table.number}: {table.title}\n\nIn `raw_tables/{table.file}`.\n")
            lines.append("| Line | Pipe | Quantity | Printed | Corrected | Kind | Evidence |")
            lines.append("|--:|---|---|--:|--:|---|---|")
            lines += [
                f"| {row.line} | {f'{row.series} {row.size}'.strip()} | {row.quantity} "
                f"| {row.printed} | {row.corrected:.7g} | {row.kind} | {row.evidence} |"
                for row in errata[errata.table_id == table.id].sort_values("line").itertuples()
            ]
            lines.append("")
    return "\n".join(lines)


PAGES = {"commands.md": commands_page, "errata.md": errata_page}

if __name__ == "__main__":
    for page, text in PAGES.items():
        Path(__file__).with_name(page).write_text(text(), "utf-8")
