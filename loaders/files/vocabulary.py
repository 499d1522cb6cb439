"""What people call the columns of a friction table."""

from collections.abc import Mapping
from typing import NamedTuple

from refdata.units.quantity import FLOW


class Column(NamedTuple):
    """A kind of column. Phrases are in lower case, with commas between them."""

    phrases: str
    dimensions: tuple[str, ...] = ()  # of its unit; none for text
    known_by_unit: bool = False  # whether a unit alone, such as Pa/m, shows that it is this column


Vocabulary = Mapping[str, Column]

# Words that may stand beside any phrase without changing what it names.
FILLERS = (
    "of the in water pipe tube tubing mean average avg actual specific unit linear rate value "
    "воды трубы труб трубопровода теплоносителя движения средняя удельные удельная удельное уд "
    "линейные в на"
)

# Where a heading fits several, the earlier wins. Extend it as `FRICTION_COLUMNS | {...}`.
FRICTION_COLUMNS: dict[str, Column] = {
    "velocity_head": Column(
        "velocity head, v2/2g, v^2/2g, hv, скоростной напор, динамический напор", ("length",)
    ),
    "velocity": Column(
        "velocity, flow velocity, speed, vel, v, w, u, υ, скорость, скорость потока, скор, "
        "швидкість, velocità, geschwindigkeit, fließgeschwindigkeit, vitesse, velocidad, prędkość",
        ("velocity",),
        known_by_unit=True,
    ),
    "flow": Column(
        "flow, flowrate, mass flow, volume flow, volumetric flow, discharge, q, g, v, qv, qm, m, "
        "расход, расходы, массовый расход, объемный расход, подача, витрата, "
        "portata, durchfluss, volumenstrom, massenstrom, débit, caudal, przepływ",
        FLOW,
        known_by_unit=True,
    ),
    "loss": Column(
        "loss, losses, head loss, pressure loss, friction loss, friction, friction head, "
        "friction head loss, pressure drop, drop, gradient, pressure gradient, hydraulic gradient, "
        "r, hf, i, j, 1000i, dp, δp, dp/l, δp/l, dp/dx, потери, потеря, потери давления, "
        "потеря давления, потери напора, потери давления трение, сопротивление, уклон, "
        "гидравлический уклон, rуд, втрати тиску, perdita di carico, perdite di carico, "
        "druckverlust, druckgefälle, perte de charge, pertes de charge, pérdida de carga, "
        "press drop, press loss, delta p, δh, strata ciśnienia",
        ("loss",),
        known_by_unit=True,
    ),
    "bore": Column(
        "bore, inner, inner diameter, inside diameter, internal diameter, inner dia, inside dia, "
        "id, di, øi, dint, dвн, dв, двн, внутренний диаметр, диаметр внутренний, вн диаметр, "
        "внутр диаметр, внутр диам, расчетный диаметр, dр, inside diam, internal dia, int dia, "
        "diametro interno, innendurchmesser, diamètre intérieur, diámetro interior",
        ("length",),
    ),
    "outer": Column(
        "outer, outer diameter, outside diameter, external diameter, outer dia, outside dia, "
        "od, de, da, do, øe, dext, dн, dнар, дн, наружный диаметр, диаметр наружный, "
        "внешний диаметр, нар диаметр, нар диам, outside diam, external dia, ext dia, "
        "diametro esterno, außendurchmesser, diamètre extérieur, diámetro exterior",
        ("length",),
    ),
    "wall": Column(
        "wall, wall thickness, thickness, стенка, толщина, толщина стенки, spessore", ("length",)
    ),
    "size": Column(
        "size, sizes, nominal, nominal size, nominal diameter, nominal bore, dn, nps, nb, "
        "outer x wall, od x wall, d x s, de x s, dн x s, "
        "diameter, dia, d, ø, dy, du, ду, dу, размер, типоразмер, диаметр, условный проход, "
        "диаметр условного прохода, условный диаметр, номинальный диаметр, diametro, nennweite, "
        "nom, nom size, nom dia, nominal dia, diam, усл проход, усл диаметр, диам, діаметр, "
        "diamètre, durchmesser, abmessung, średnica",
        ("length",),
    ),
    "series": Column(
        "series, class, wall class, weight class, type, wall type, kind, schedule, sch, material, "
        "standard, grade, variant, серия, тип, класс, вид, материал, гост, сортамент"
    ),
    "pipe": Column("pipe, tube, труба, трубы"),
    "temperature": Column("temperature, temp, t, температура", ("temperature",)),
    "roughness": Column(
        "roughness, absolute roughness, equivalent roughness, k, ks, ke, ε, к, кэ, kэ, "
        "шероховатость, эквивалентная шероховатость",
        ("length",),
    ),
}

# A flow given by the heat that it carries, in a batch or a worksheet.
LOAD_COLUMNS: dict[str, Column] = {
    "load": Column(
        "load, heat load, heat, power, duty, q, нагрузка, тепловая нагрузка, мощность",
        ("power",),
        known_by_unit=True,
    ),
    "delta_t": Column(
        "delta t, dt, δt, temperature drop, temperature difference, перепад температур, "
        "перепад температуры, разность температур",
        ("temperature",),
    ),
}

# Headings that carry their own unit.
IMPLIED_UNITS = {"1000i": "mm/m"}
