"""What an export holds: the rows asked for, and with them their units, sources and errata."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from refdata import __version__, catalogue
from refdata.bundle import FORMAT_VERSION
from refdata.frames import arrow_table, column_units, tidy_names
from refdata.store import snapshot

_RIGHTS = "The printed figures belong to the sources named in `tables`; refdata grants no rights."
_KEY = "table_id"


@dataclass(frozen=True)
class Dataset:
    data: dict[str, Any]  # Arrow tables by name: what was asked for
    companions: dict[str, Any]  # `tables` and `errata`, unless they were asked for themselves
    about: dict[str, Any]

    def described(self) -> dict[str, Any]:
        """Every table, then `catalogue` with the unit of each column, and `about`."""
        tables = self.data | self.companions
        added = {"catalogue": _catalogue(tables), "about": pa.Table.from_pylist([self.about])}
        return {name: self._stamped(table) for name, table in (tables | added).items()}

    def standalone(self) -> Any:
        """The one table asked for, with what its companions would say of each row."""
        [(name, table)] = self.data.items()
        tables = self.data | self.companions
        added = {}
        origin = "tables" if name == "pipes" else _KEY
        if origin in table.column_names and name != "tables":
            sources = {row[_KEY]: row["source"] for row in tables["tables"].to_pylist()}
            added["source"] = _looked_up(table[origin], sources)
            if "cells" in table.column_names:
                added["errata"] = _looked_up(table["cells"], _errata_texts(tables["errata"]))
        for column, values in added.items():
            table = table.append_column(column, pa.array(values, pa.string()))
        for column in ("as_printed", "data_version"):
            table = table.append_column(column, pa.repeat(self.about[column], len(table)))
        return self._stamped(table)

    def _stamped(self, table: Any) -> Any:
        return table.replace_schema_metadata({k: _metadata_text(v) for k, v in self.about.items()})


@snapshot()
def select(names: Sequence[str] = (), *, as_printed: bool = False) -> Dataset:
    """The tidy tables, source tables and series with these names; without any, every table."""
    tidy = tidy_names()
    parts: dict[str, list[Any]] = {}
    for name in dict.fromkeys(names or tidy):
        rows = arrow_table(name, as_printed=as_printed)
        kind = name if name in tidy else catalogue.tables_named(name)[0].kind
        parts.setdefault(kind, []).append(rows)
    data = {kind: _united(tables) for kind, tables in parts.items()}
    return with_companions(data, as_printed=as_printed)


@snapshot()
def with_companions(data: dict[str, Any], *, as_printed: bool) -> Dataset:
    """The data with the sources and the errata of the tables that its rows came from."""
    keys: set[str] | None = None
    if all(_KEY in table.column_names for table in data.values()):
        keys = {key for table in data.values() for key in table[_KEY].unique().to_pylist()}
    companions = {}
    for name in ("tables", "errata"):
        if name not in data:
            rows = arrow_table(name)
            wanted = pa.array(keys or (), pa.string())
            companions[name] = rows if keys is None else rows.filter(pc.is_in(rows[_KEY], wanted))
    about = {
        "data_version": catalogue.data_version(),
        "format_version": FORMAT_VERSION,
        "refdata_version": __version__,
        "as_printed": as_printed,
        "rights": _RIGHTS,
    }
    return Dataset(data, companions, about)


def _united(tables: Sequence[Any]) -> Any:
    """The rows of each table in turn, but for those of a series that an earlier one gave."""
    united = tables[0]
    for table in tables[1:]:
        given = set(_subjects(united))
        is_new = pa.array([subject not in given for subject in _subjects(table)], pa.bool_())
        united = pa.concat_tables([united, table.filter(is_new)])
    return united


def _subjects(table: Any) -> Iterable[tuple[str, ...]]:
    names = [name for name in (_KEY, "series") if name in table.column_names]
    return zip(*(table[name].to_pylist() for name in names), strict=True)


def _catalogue(tables: Mapping[str, Any]) -> Any:
    rows = [
        {"table_name": name, "column_name": column, "unit": units.get(column)}
        for name, table in tables.items()
        for units in [column_units(table)]
        for column in table.column_names
    ]
    return pa.Table.from_pylist(rows, pa.schema(dict.fromkeys(rows[0], pa.string())))


def _errata_texts(errata: Any) -> dict[str, str]:
    return {
        row["cell_id"]: f"{row['cell_id']}: {row['printed'] or '(missing)'} -> {row['corrected']!r}"
        for row in errata.to_pylist()
    }


def _looked_up(lists: Any, texts: Mapping[str, str]) -> list[str | None]:
    """For each list of ids in a column, their texts, each once."""
    return [
        "; ".join(dict.fromkeys(texts[key] for key in keys.split("; ") if key in texts)) or None
        for keys in lists.fill_null("").to_pylist()
    ]


def _metadata_text(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)
