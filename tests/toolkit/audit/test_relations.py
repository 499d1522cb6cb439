"""The audit of the tables other than friction: as printed, and with slips put into the text."""

from dataclasses import replace

import pytest

from loaders.cells import Cell, Record, Table
from loaders.layouts import load_layout
from loaders.manifest import Manifest
from loaders.printed import read_printed
from refdata.units.unit import read_unit
from toolkit.audit.findings import TableAudit
from toolkit.audit.relations import check_relations


def audited(*tables):
    audits = [TableAudit(table) for table in tables]
    check_relations(audits)
    return audits


def cell_findings(audits):
    return {
        (audit.table.manifest.id, finding.cell.line, finding.cell.text): finding
        for audit in audits
        for finding in audit.findings
        if finding.cell
    }


@pytest.fixture(scope="module")
def ours(raw_tables):
    return {audit.table.manifest.id: audit for audit in audited(*raw_tables.values())}


def pipe_table(*rows):
    """A user's table of outer diameter, wall and bore."""
    unit = read_unit("mm", "length")
    records = [
        Record(
            "dimensions",
            {"series": "mine", "size": str(line)},
            tuple(
                Cell(text, *(read_printed(text) or (None, 1)), quantity, unit, line, 1)
                for quantity, text in zip(("outer", "wall", "bore"), row.split(), strict=True)
            ),
        )
        for line, row in enumerate(rows, 1)
    ]
    return Table(Manifest(id="mine"), records, [], 0)


def test_what_it_finds_in_our_tables(ours):
    found = {
        place: (finding.severity, finding.suggested)
        for place, finding in cell_findings(ours.values()).items()
    }
    assert found == {
        ("p2-2-zeta-measured", 112, "46"): ("error", 0.46),
        ("p2-1-zeta-emitters", 181, ""): ("error", 0.6),
        ("p2-1-zeta-emitters", 202, "0,6"): ("suspect", 0.5),
    }
    notes = {f.kind for audit in ours.values() for f in audit.findings if f.severity == "note"}
    assert notes == {"approximate-water", "other-bores", "tables-differ", "shared-power-law"}


def test_a_table_alone_gives_the_same_findings(raw_tables, ours):
    for name, table in raw_tables.items():
        assert cell_findings(audited(table)).keys() == cell_findings([ours[name]]).keys()


def test_only_cells_that_could_fail_count_as_checked(ours):
    def unchecked(name):
        return [cell.text for cell in ours[name].table.cells() if cell not in ours[name].checked]

    assert unchecked("48-1a-local-loss-10c") == []
    # The air collector and the dirt separator: one value each, and in no other table.
    assert unchecked("p2-2-zeta-measured") == ["1,5", "10"]
    assert not ours["p3-1-gost3262"].checked


@pytest.mark.parametrize(
    ("name", "line", "right", "wrong"),
    [
        ("48-1a-local-loss-10c", 40, "326", "327"),
        ("48-1a-local-loss-10c", 13, "0,26", "0,62"),
        ("10-5-steel-inch-80c", None, "2.223", "2.233"),
        ("10-1-steel-inch-10c", None, "4,45", "445"),
        ("44-1-glycol", 8, "1,19", "1,79"),
        ("44-2-deposits", 9, "1,55", "155"),
        ("critical-velocity", 5, "0,07", "0,01"),
        ("water-density", 3, "988,1", "998,1"),
        ("water-viscosity", 4, "0,648", "0,684"),
        ("table-1-gost3262-dimensions", 29, "27,1", "21,7"),
        ("p1-1-dynamic-characteristics", 90, "5,74", "5,47"),
        ("p1-1-dynamic-characteristics", 90, "3,19", "31,9"),
        ("table-1-friction-coefficients", 159, "0,802", "0,820"),
        ("table-2-power-law", 151, "4,774", "4,747"),
        ("p2-1-zeta-emitters", 248, "7,9", "1,9"),
        ("p2-3-zeta-approximate", 103, "1,5", "15"),
        ("46-2-zeta-components", 13, "2,0", "20"),
    ],
)
def test_a_slip_is_found_and_undone(raw_tables, ours, name, line, right, wrong):
    table = raw_tables[name]
    line = line or next(
        cell.line
        for record in table.records_of("dimensions")
        for cell in record.cells
        if cell.text == right
    )
    lines = list(table.lines)
    lines[line - 1] = lines[line - 1].replace(right, wrong, 2 if right == "0,26" else 1)
    tables = raw_tables | {name: load_layout(table.manifest, "\n".join(lines))}
    found = cell_findings(audited(*tables.values()))
    assert found.keys() - cell_findings(ours.values()).keys() == {(name, line, wrong)}
    value, _ = read_printed(right, table.manifest.thousands_mark)
    assert found[name, line, wrong].suggested == pytest.approx(value)


def test_a_users_dimensions():
    table = pipe_table("21.3 2.77 15.8", "114 4.5 105.3", "60.3 39.1 52.5", "33.4 n/a 26.6")
    [audit] = audited(table)
    [finding] = audit.findings
    assert (finding.severity, finding.cell.text, finding.suggested) == ("error", "39.1", 3.91)
    assert len(audit.checked) == 9


def test_where_two_cells_could_be_wrong_it_is_a_suspect():
    [audit] = audited(pipe_table("26.8 2.8 23.2"))
    [finding] = audit.findings
    assert finding.severity == "suspect"
    assert "may instead be" in finding.evidence


def test_zeros_and_negatives_are_findings_not_crashes():
    [audit] = audited(pipe_table("0 2.8 21.2", "26.8 2.8 -21.2", "26.8 0 21.2"))
    assert [finding.cell.line for finding in audit.findings] == [1, 2, 3]


def test_a_computed_table_is_no_evidence(raw_tables):
    table = raw_tables["48-1a-local-loss-10c"]
    [audit] = audited(replace(table, manifest=replace(table.manifest, computed=True)))
    assert (audit.checked, audit.model) == (set(), "")
