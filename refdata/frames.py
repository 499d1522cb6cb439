"""Tidy tables read from Parquet, ours and the user's together."""

from typing import TYPE_CHECKING, Any

from refdata import catalogue
from refdata.errors import UnknownNameError, unknown_name
from refdata.store import snapshot

if TYPE_CHECKING:
    import pandas


def tidy_names() -> list[str]:
    return list(dict.fromkeys(kind for bundle in catalogue.bundles() for kind in bundle.kinds))


@snapshot()
def arrow_table(name: str, *, as_printed: bool = False) -> Any:
    """A tidy table such as `friction`, or the rows of it that one source table or series gave."""
    import pyarrow as pa
    import pyarrow.compute as pc

    if name not in tidy_names():
        try:
            sources = catalogue.tables_named(name)
        except UnknownNameError:
            known = tidy_names() + [source.id for source in catalogue.all_tables()]
            raise unknown_name("table", name, known) from None
        rows = arrow_table(sources[0].kind, as_printed=as_printed)
        wanted = pc.is_in(rows["table_id"], pa.array([source.id for source in sources]))
        series = {each.name for each in catalogue.all_series() if _goes_by(each, name)}
        if series and "series" in rows.column_names:
            wanted = pc.and_(wanted, pc.is_in(rows["series"], pa.array(series)))
        return rows.filter(wanted)
    parts = [
        bundle.arrow(name, as_printed=as_printed)
        for bundle in catalogue.bundles()
        if name in bundle.kinds
    ]
    return pa.concat_tables(parts, promote_options="permissive")


def _goes_by(series: Any, name: str) -> bool:
    return catalogue.name_key(name) in map(catalogue.name_key, (series.name, *series.aliases))


def column_units(rows: Any) -> dict[str, str]:
    """The pint unit of each column of an Arrow table that has one."""
    described = ((field.name, field.metadata or {}) for field in rows.schema)
    return {name: metadata[b"unit"].decode() for name, metadata in described if b"unit" in metadata}


@snapshot()
def table(name: str, *, as_printed: bool = False) -> "pandas.DataFrame":
    """A tidy table as a DataFrame; `attrs["units"]` gives the pint unit of each numeric column.

    `name` is a tidy table such as `friction`, `pipes`, `zeta`, `cells` or `errata`; or a source
    table or a series, for its rows alone.

    >>> table("П3.3").attrs["units"]["loss_pa_m"]
    'Pa/m'
    """
    rows = arrow_table(name, as_printed=as_printed)
    frame: pandas.DataFrame = rows.to_pandas()
    frame.attrs = {"units": column_units(rows), "data_version": catalogue.data_version()}
    return frame
