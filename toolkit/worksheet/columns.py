"""What people call the columns of a worksheet, and which of a file's columns is which."""

from typing import NamedTuple

from loaders.files.header import Header
from loaders.files.headings import Heading
from loaders.files.rows import Sheet
from loaders.files.vocabulary import FRICTION_COLUMNS, LOAD_COLUMNS, Column
from refdata.errors import InputError, quoted
from refdata.units.quantity import FLOW
from refdata.units.unit import Unit, suggest_units

_PRESSURE = ("pressure",)


def _printed(phrases: str, *dimensions: str) -> Column:
    return Column(f"printed, {phrases}", dimensions)


# Results that a file may hold already, by the field of a section that each is compared with.
PRINTED = {
    "total_pa": Column(
        "printed, total, total loss, section loss, pressure loss, loss, sum, rl+z, r·l+z, "
        "r×l+z, σrl+z, δp, dp, всего, итого, потери, потери давления, сумма потерь, "
        "сумма потерь давления, суммарные потери, общие потери, потери участке",
        _PRESSURE,
    ),
    "friction_pa": _printed(
        "friction, friction loss, rl, r·l, r×l, rxl, потери трение", "pressure"
    ),
    "local_pa": _printed("local, local loss, z, местные потери", "pressure"),
    "loss_pa_m": _printed(FRICTION_COLUMNS["loss"].phrases, "loss"),
    "velocity_m_s": _printed(FRICTION_COLUMNS["velocity"].phrases, "velocity"),
}

# Named as the fields of `refdata.circuit`'s sections. Where a heading fits several, the first wins.
VOCABULARY = {
    "section": Column(
        "section, segment, name, id, no, number, nr, участок, участка, уч, номер, имя"
    ),
    "series": Column("series, pipe, material, standard, серия, сортамент, труба, материал, гост"),
    "size": FRICTION_COLUMNS["size"],
    **PRINTED,
    "flow": Column(f"{FRICTION_COLUMNS['flow'].phrases}, расход участке", FLOW),
    "load": Column(f"{LOAD_COLUMNS['load'].phrases}, тепловая нагрузка участка", ("power",)),
    "delta_t": LOAD_COLUMNS["delta_t"],
    "temp": FRICTION_COLUMNS["temperature"],
    "length": Column("length, section length, len, l, длина, длина участка, длина уч", ("length",)),
    "zeta": Column(
        "zeta, sum zeta, zeta sum, total zeta, ζ, σζ, ∑ζ, sum ζ, ξ, σξ, ∑ξ, ksi, xi, sum k, σk, "
        "total k, k factor, loss coefficient, loss coefficients, "
        "кмс, σкмс, ∑кмс, сумма кмс, сумма ζ, дзета, сумма коэффициентов местных сопротивлений"
    ),
    "fittings": Column("fittings, fitting, фитинги, фасонные части, местные сопротивления"),
    "kv": Column("kv, kvs, kv1, kv2, kv3, valve kv, valves kv, kv клапана", ("volume_flow",)),
    "equipment": Column(
        "equipment, equipment loss, fixed loss, valve, valves, valve loss, "
        "оборудование, потери оборудовании, клапан, клапаны, потери клапане",
        _PRESSURE,
    ),
    "remark": Column(
        "note, notes, comment, comments, remark, description, примечание, описание, "
        "cumulative pa, basis, table, cells, warnings"
    ),
}

TEXT_FIELDS = ("section", "series", "size", "fittings")
LIST_FIELDS = ("zeta", "kv", "equipment", "fittings")


class Source(NamedTuple):
    """A column that gives a field, or a printed result."""

    position: int  # from 1
    field: str
    unit: Unit | None


def find_sources(sheet: Sheet, header: Header) -> tuple[list[Source], list[str]]:
    """The columns that are read, and the headings that are not known."""
    sources: list[Source] = []
    unknown = []
    for position, (text, heading) in enumerate(zip(header.texts, header.headings, strict=True), 1):
        place = f"{sheet.name}, {sheet.place(sheet.rows[header.start].line, position)}"
        if heading is None or (heading.name in PRINTED and heading.unknown_unit):
            unknown += [text] if text else []
        elif heading.name != "remark":
            source = _source(position, heading, place)
            twin = next((other for other in sources if other.field == source.field), None)
            if twin is None or source.field in LIST_FIELDS:
                sources.append(source)
            elif source.field in PRINTED or _is_other_flow(source, twin):
                unknown.append(text)
            else:
                raise InputError(f"{place}: column {twin.position} gives the {source.field} too.")
    fields = {source.field for source in sources}
    for needed in (("flow", "load"), ("length",)):
        if fields.isdisjoint(needed):
            others = f" Not known: {', '.join(map(quoted, unknown[:8]))}." if unknown else ""
            raise InputError(f"{sheet.name} has no column for the {' or '.join(needed)}.{others}")
    return sources, unknown


def _source(position: int, heading: Heading, place: str) -> Source:
    dimensions = VOCABULARY[heading.name].dimensions
    if heading.unknown_unit.strip("-–") and heading.name not in TEXT_FIELDS and dimensions:
        raise InputError(
            f"{place}: {quoted(heading.unknown_unit)} is not a unit of {heading.name}. "
            + suggest_units(*dimensions)
        )
    return Source(position, heading.name, heading.unit)


def _is_other_flow(source: Source, twin: Source) -> bool:
    """A mass flow and a volume flow side by side."""
    units = (source.unit, twin.unit)
    return source.field == "flow" and len({unit.dimension for unit in units if unit}) == 2
