"""What a worksheet comes to, in words: for the terminal, the workbook and the plot."""

from collections.abc import Callable, Iterator

from refdata.design.results import Circuit
from refdata.design.ring import RESERVE_PERCENT
from refdata.errors import quoted
from refdata.units.numbers import format_number
from refdata.units.unit import standard_unit
from toolkit.worksheet.columns import PRINTED
from toolkit.worksheet.printed import TOLERANCE_PERCENT
from toolkit.worksheet.report import Report

# Writes a value that is in the standard unit of a dimension.
Show = Callable[[float, str], str]

_SYMBOLS = {
    "velocity_m_s": "v",
    "loss_pa_m": "R",
    "friction_pa": "R·l",
    "local_pa": "Z",
    "total_pa": "total",
}


def in_standard_units(value: float, dimension: str) -> str:
    return f"{format_number(value)} {standard_unit(dimension).label}"


def verdict(ring: Circuit, show: Show = in_standard_units) -> str:
    total = f"Total {show(ring.total_pa, 'pressure')}"
    if ring.available_pa is None:
        return f"{total}."
    total += f" of {show(ring.available_pa, 'pressure')} available"
    if ring.mismatch_percent is None:
        least, most = RESERVE_PERCENT
        return f"{total}: reserve {ring.reserve_percent:.1f} % (wanted {least:g} to {most:g} %)."
    limit = ring.mismatch_limit_percent
    return f"{total}: mismatch {ring.mismatch_percent:.1f} % (limit ±{limit:g} %)."


def summary(report: Report, show: Show = in_standard_units) -> Iterator[str]:
    ring = report.ring
    yield verdict(ring, show)
    if ring.max_loss_pa_m:
        yield f"Blank sizes were chosen for R up to {show(ring.max_loss_pa_m, 'loss')}."
    if balance := ring.balance:
        kv, orifice = (format_number(value, 3) for value in (balance.kv_m3_h, balance.orifice_mm))
        yield (
            f"To take up {show(balance.excess_pa, 'pressure')} in section {balance.section} "
            f"({show(balance.mass_flow_kg_h, 'mass_flow')}): "
            f"Kv {kv} m3/h, or an orifice of {orifice} mm."
        )
    if report.comparisons:
        count, agreeing = len(report.comparisons), sum(c.agrees for c in report.comparisons)
        yield f"Printed results within {TOLERANCE_PERCENT:g} % of ours: {agreeing} of {count}."
    for found in report.disagreements:
        dimension = PRINTED[found.quantity].dimensions[0]
        printed = quoted(found.printed) if found.value is None else show(found.value, dimension)
        whose = "The sum" if found.section is None else f"Section {found.section}"
        yield (
            f"{whose} disagrees (line {found.line}, column {found.column}): "
            f"{_SYMBOLS[found.quantity]} printed {printed}, "
            f"computed {show(found.computed, dimension)}."
        )


def warnings(ring: Circuit) -> list[str]:
    """The sections' warnings, each said once, then the ring's."""
    sections: dict[str, list[str]] = {}
    for section in ring.sections:
        for warning in section.warnings:
            sections.setdefault(warning, []).append(section.section)
    return [
        f"Section{'s' * (len(names) > 1)} {', '.join(names)}: {warning}"
        for warning, names in sections.items()
    ] + list(ring.warnings)
