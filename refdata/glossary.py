"""One name, one unit and one column name for each quantity that a table can hold."""

from typing import NamedTuple

from refdata.units.unit import Unit, read_unit


class Term(NamedTuple):
    column: str  # in tidy tables, JSON and Python
    dimension: str
    symbol: str  # of the unit of that column, as pint reads it

    @property
    def unit(self) -> Unit:
        return read_unit(self.symbol, self.dimension)


GLOSSARY = {
    "mass_flow": Term("mass_flow_kg_h", "mass_flow", "kg/h"),
    "volume_flow": Term("volume_flow_l_h", "volume_flow", "l/h"),
    "loss": Term("loss_pa_m", "loss", "Pa/m"),
    "velocity": Term("velocity_m_s", "velocity", "m/s"),
    "velocity_head": Term("velocity_head_m", "length", "m"),
    "bore": Term("bore_mm", "length", "mm"),
    "outer": Term("outer_mm", "length", "mm"),
    "wall": Term("wall_mm", "length", "mm"),
    "roughness": Term("roughness_mm", "length", "mm"),
    "temperature": Term("temperature_c", "temperature", "degC"),
    "density": Term("density_kg_m3", "density", "kg/m**3"),
    "viscosity": Term("viscosity_mm2_s", "viscosity", "mm**2/s"),
    "zeta": Term("zeta", "number", "dimensionless"),
    "local_loss": Term("local_loss_pa", "pressure", "Pa"),
    # The pipe data under Caleffi's friction tables.
    "outer_surface": Term("outer_surface_m2_m", "area_per_length", "m**2/m"),
    "flow_area": Term("flow_area_mm2", "area", "mm**2"),
    "water_content": Term("water_content_l_m", "volume_per_length", "l/m"),
    "weight": Term("weight_kg_m", "mass_per_length", "kg/m"),
    "galvanised_weight": Term("galvanised_weight_kg_m", "mass_per_length", "kg/m"),
    # Correction factors.
    "factor": Term("factor", "number", "dimensionless"),
    "glycol": Term("glycol_percent", "number", "percent"),
    "frost_protection": Term("frost_protection_c", "temperature", "degC"),
    "critical_velocity": Term("critical_velocity_m_s", "velocity", "m/s"),
    # Dynamic characteristics: A, λ/d, the flow at 1 m/s, and S = A·λ/d.
    "dynamic_pressure": Term("dynamic_pressure_pa_h2_kg2", "resistance", "Pa/(kg/h)**2"),
    "friction_per_bore": Term("friction_per_bore_1_m", "per_length", "1/m"),
    "flow_at_1_m_s": Term("flow_at_1_m_s_kg_h", "mass_flow", "kg/h"),
    "resistance": Term("resistance_pa_h2_kg2_m", "resistance_per_length", "Pa/m/(kg/h)**2"),
    # The coefficients of SNiP's formulas, for metres and seconds.
    "snip_m": Term("snip_m", "number", "dimensionless"),
    "snip_a0": Term("snip_a0", "number", "dimensionless"),
    "snip_a1": Term("snip_a1", "number", "dimensionless"),
    "snip_a1_over_2g": Term("snip_a1_over_2g", "number", "dimensionless"),
    "snip_c": Term("snip_c", "number", "dimensionless"),
    "snip_k": Term("snip_k", "number", "dimensionless"),
    "snip_p": Term("snip_p", "number", "dimensionless"),
    "snip_n": Term("snip_n", "number", "dimensionless"),
}

_SYMBOLS = {term.column: term.symbol for term in GLOSSARY.values()}
_SUFFIX_SYMBOLS = {"_mm": "mm", "_m_s": "m/s", "_c": "degC"}


def column_unit(column: str) -> str | None:
    """The pint unit of a tidy column. One that is not in the glossary ends in its unit."""
    by_suffix = (symbol for suffix, symbol in _SUFFIX_SYMBOLS.items() if column.endswith(suffix))
    return _SYMBOLS.get(column) or next(by_suffix, None)
