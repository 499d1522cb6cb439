"""Which tables an audit is of, and with which errata."""

from collections.abc import Callable
from dataclasses import dataclass, field

from loaders.cells import Table
from loaders.errata import Erratum, read_errata
from loaders.raw import RAW_TABLES, load_tables
from refdata import catalogue
from refdata.bundle import TableInfo
from toolkit.audit.engine import audit_tables
from toolkit.audit.findings import TableAudit

Progress = Callable[[float], None] | None


@dataclass(frozen=True)
class Audited:
    audits: list[TableAudit]
    errata: list[Erratum] = field(default_factory=list)
    computed: list[TableInfo] = field(default_factory=list)  # asked for, and no evidence


def audit_user_table(table: Table, progress: Progress = None) -> Audited:
    return Audited(audit_tables([table], progress))


def audit_stored(name: str | None = None, progress: Progress = None) -> Audited:
    """The table with this id or number, or a series' tables; by default all that were printed."""
    printed = [table for table in catalogue.all_tables() if table.basis != "computed"]
    wanted = printed if name is None else catalogue.tables_named(name)
    ids = [table.id for table in wanted if table.basis != "computed"]
    ours = catalogue.packaged().tables
    audits: list[TableAudit] = []
    errata: list[Erratum] = []
    if ours.keys() & ids:
        # Our tables are checked against each other, so one of them needs them all.
        audits += audit_tables(load_tables(), progress)
        errata += read_errata(RAW_TABLES / "errata.toml")
    if set(ids) - ours.keys():
        from toolkit.store import import_name, imported_tables

        ids = list(dict.fromkeys(map(import_name, ids)))
        for table, accepted in imported_tables():
            if table.manifest.id in ids:
                audits += audit_tables([table], progress)
                errata += accepted
    by_id = {audit.table.manifest.id: audit for audit in audits}
    return Audited(
        [by_id[table_id] for table_id in ids if table_id in by_id],
        [erratum for erratum in errata if erratum.table in ids],
        [table for table in wanted if table.basis == "computed"],
    )
