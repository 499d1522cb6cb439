"""The audit of the digitised friction tables, against the errata and against fluids."""

import csv
import math
from collections import Counter
from dataclasses import replace

import fluids
import pytest
from scipy.optimize import brentq

from benchmarks.audit_quality import bare
from loaders.errata import errata_by_cell, read_errata
from loaders.raw import RAW_TABLES
from loaders.user_tables import read_user_table
from toolkit.audit.engine import audit_tables

GOST = ("p3-1-gost3262", "p3-2-gost10704")
DENSITY, VISCOSITY, ROUGHNESS = 983.2, 0.479e-6, 0.2e-3


@pytest.fixture(scope="module")
def audits(raw_tables):
    return {audit.table.manifest.id: audit for audit in audit_tables(list(raw_tables.values()))}


def errors(audit):
    return {finding.cell: finding for finding in audit.findings if finding.severity == "error"}


def test_every_error_has_an_erratum_and_every_erratum_a_finding(audits):
    errata = read_errata(RAW_TABLES / "errata.toml")
    for name, audit in audits.items():
        recorded = errata_by_cell(audit.table, errata)
        found = {finding.cell: finding for finding in audit.findings if finding.cell}
        assert set(errors(audit)) <= set(recorded) <= set(found), name
        for cell, erratum in recorded.items():
            # In the bridge, two errata rest on the other table, which the audit does not consult.
            slack = 0.03 if "П3.1 prints" in erratum.evidence else 0.005
            assert found[cell].suggested == pytest.approx(erratum.corrected, rel=slack), cell


@pytest.mark.parametrize(
    ("series", "size", "loss", "printed", "right", "kind"),
    [
        ("gost3262-light", "10", 55, "779", 77.9, "lost-comma"),
        ("gost3262-ordinary", "50", 22, "21,45", 2145, "stray-comma"),
        ("gost10704", "350", 26, "39612", 392650, "lost-digit"),
        ("gost3262-ordinary", "40", 8.5, "694", 649, "swapped-digits"),
        ("gost10704", "200", 190, "353868", 253868, "misread-digit"),
        ("gost3262-ordinary", "50", 240, "0,903", 0.944, "copied-neighbour"),
    ],
)
def test_one_misprint_of_each_kind(audits, series, size, loss, printed, right, kind):
    audit = audits[GOST[series == "gost10704"]]
    (point,) = (
        record
        for record in audit.table.records_of("friction")
        if (record.labels["series"], record.labels["size"]) == (series, size)
        and record.find("loss").value == loss
    )
    (finding,) = (errors(audit)[cell] for cell in point.cells if cell in errors(audit))
    assert (finding.cell.text, finding.kind) == (printed, kind)
    assert finding.suggested == pytest.approx(right, rel=5e-4)


def true_velocity(loss, bore):
    """By the tables' own model, with fluids' Colebrook. None in the bridge and at the step."""
    laminar = loss * bore**2 / (32 * DENSITY * VISCOSITY * (1 + 4 * (ROUGHNESS / bore) ** 0.8))
    if laminar * bore / VISCOSITY < 1700:
        return laminar

    def excess(velocity):
        factor = fluids.friction.Clamond(velocity * bore / VISCOSITY, ROUGHNESS / bore)
        return factor * DENSITY * velocity**2 / (2 * bore) - loss

    if excess(3400 * VISCOSITY / bore) > 0:
        return None
    turbulent = brentq(excess, 3400 * VISCOSITY / bore, 10) * 0.998
    if turbulent < 1.17:
        return turbulent
    rough = (1.14 + 2 * math.log10(bore / ROUGHNESS)) * math.sqrt(2 * bore * loss / DENSITY)
    return rough if turbulent > 1.23 else None


def test_the_gost_tables_against_an_independent_model(audits):
    gross, right, on_sound_cells = 0, 0, []
    for audit in map(audits.get, GOST):
        bores = {(pipe.series, pipe.size): pipe.bore_mm / 1000 for pipe in audit.table.pipes}
        found = errors(audit)
        for record in audit.table.records_of("friction"):
            bore = bores[record.labels["series"], record.labels["size"]]
            velocity = true_velocity(record.find("loss").value, bore)
            if velocity is None:
                continue
            flow = velocity * math.pi / 4 * bore**2 * DENSITY * 3600
            for cell, true in (
                (record.find("mass_flow"), flow),
                (record.find("velocity"), velocity),
            ):
                miss = abs(cell.value - true)
                if miss >= max(0.01 * true, 2.5 * cell.step):
                    gross += 1
                    suggested = found[cell].suggested
                    right += abs(suggested - true) <= max(0.005 * true, cell.step)
                elif cell in found and miss < max(0.001 * true, cell.step):
                    on_sound_cells.append(cell)
    assert gross > 45
    assert right >= 0.95 * gross
    assert len(on_sound_cells) <= 2, on_sound_cells


def test_oddities_are_one_note_each_and_caleffi_is_clean(audits):
    def notes(name):
        return Counter(each.kind for each in audits[name].findings if each.severity == "note")

    assert notes(GOST[0]) == notes(GOST[1]) == {"transition": 1, "formula-step": 1}
    assert notes("p3-3-pp-pn20") == {"offset": 1}
    assert audits["10-1-steel-inch-10c"].findings == audits["10-5-steel-inch-80c"].findings == []


def test_the_dips_in_the_bridge_are_no_misprints(audits):
    flagged = {finding.cell.text for finding in audits[GOST[1]].findings if finding.cell}
    assert flagged.isdisjoint({"74,9", "74,0", "49,7", "48,8"})


def test_the_wall_that_the_losses_contradict(audits):
    (finding,) = (f for f in errors(audits["p3-3-pp-pn20"]).values() if f.cell.size == "50x8.3")
    assert (finding.cell.quantity, finding.cell.text, finding.suggested) == ("wall", "8,3", 8.4)


@pytest.mark.parametrize("name", GOST)
def test_a_plain_csv_with_no_model_and_no_bores(audits, name, tmp_path):
    points = audits[name].table.records_of("friction")
    columns = ("loss", "mass_flow", "velocity")
    with (path := tmp_path / "plain.csv").open("w", newline="") as file:
        writer = csv.writer(file, delimiter=";")
        writer.writerow(["series", "size", "loss [Pa/m]", "flow [kg/h]", "velocity [m/s]"])
        for point in points:
            labels = point.labels["series"], point.labels["size"]
            writer.writerow([*labels, *(point.find(column).text for column in columns)])
    (plain,) = audit_tables([read_user_table(path.read_bytes(), "plain")])
    found = {points[cell.line - 2].find(cell.quantity) for cell in errors(plain)}
    known = set(errors(audits[name]))
    assert len(found & known) >= 0.95 * len(known)
    assert len(found - known) <= 2
    assert (plain.fit.formula, plain.fit.temperature_c) == ("gost", pytest.approx(60, abs=3))
    assert plain.fit.roughness_mm == pytest.approx(0.2, rel=0.06)


@pytest.mark.parametrize("highest_loss", [400, 450, 500, 600, 800])
def test_an_excerpt_that_ends_at_the_step_has_only_the_known_errors(audits, highest_loss):
    audit = audits[GOST[0]]
    points = [
        replace(point, cells=(point.find("loss"), point.find("mass_flow")))
        for point in audit.table.records_of("friction")
        if point.labels["series"] == "gost3262-ordinary"
        and 20 <= point.find("loss").value <= highest_loss
    ]
    (excerpt,) = audit_tables([bare(replace(audit.table, records=points))])
    known = {finding.cell for finding in audit.findings}
    assert {"21,45", "869"} <= {cell.text for cell in errors(excerpt)}
    assert set(errors(excerpt)) <= known
