"""What the shell offers after Tab."""

from collections.abc import Callable, Iterable

import click

from refdata import catalogue
from refdata.errors import RefdataError
from refdata.friction.methods import all_methods

_Completer = Callable[[click.Context, click.Parameter, str], list[str]]


def _completer(names: Callable[[click.Context], Iterable[str]]) -> _Completer:
    def complete(context: click.Context, _: click.Parameter, begun: str) -> list[str]:
        try:
            return [name for name in names(context) if name.startswith(begun)]
        except RefdataError:
            return []

    return complete


complete_series = _completer(lambda _: (series.name for series in catalogue.all_series()))
complete_table = _completer(lambda _: (table.id for table in catalogue.all_tables()))
complete_method = _completer(lambda _: ("all", *all_methods()))
complete_size = _completer(
    lambda context: (pipe.size.rstrip('"') for pipe in catalogue.pipes(context.params["series"]))
)
