"""A bore with water in it: what turns a mass flow into the quantities that formulas take."""

from typing import NamedTuple

from refdata.bundle import TableInfo
from refdata.formulas.friction import flow_area
from refdata.formulas.water import Water, liquid_water
from refdata.numeric import Values

# Taken where neither the table nor the series states a roughness, within Caleffi's classes.
_TYPICAL_ROUGHNESS_MM = {"low": 0.007, "medium": 0.045, "high": 0.2}


class Conduit(NamedTuple):
    bore_mm: float
    temperature_c: float
    water: Water
    roughness_mm: float
    roughness_class: str

    @property
    def bore_m(self) -> float:
        return self.bore_mm / 1000

    @property
    def relative_roughness(self) -> float:
        return self.roughness_mm / self.bore_mm

    def volume_flow(self, flow: Values) -> Values:
        """l/h of a flow in kg/h."""
        return flow * 1000 / self.water.density

    def mass_flow(self, volume_flow: Values) -> Values:
        return volume_flow * self.water.density / 1000

    def velocity(self, flow: Values) -> Values:
        return flow / (3600 * self.water.density * flow_area(self.bore_m))

    def reynolds(self, flow: Values) -> Values:
        return flow * (self.velocity(1.0) * self.bore_m / self.water.viscosity)

    def flow_at_velocity(self, velocity: float) -> float:
        return float(velocity / self.velocity(1.0))

    def flow_at_reynolds(self, reynolds: float) -> float:
        return float(reynolds / self.reynolds(1.0))


def table_conduit(table: TableInfo, bore_mm: float, series_roughness_mm: float | None) -> Conduit:
    """A pipe with the water and the wall that its table was computed for."""
    temperature_c = float(table.temperature_c or 0)
    true = liquid_water(temperature_c)
    viscosity = table.viscosity_mm2_s * 1e-6 if table.viscosity_mm2_s else true.viscosity
    water = Water(table.density_kg_m3 or true.density, viscosity)
    roughness_mm = series_roughness_mm if table.roughness_mm is None else table.roughness_mm
    if roughness_mm is None:
        roughness_mm = _TYPICAL_ROUGHNESS_MM[table.roughness_class or "low"]
    roughness_class = table.roughness_class or _roughness_class(roughness_mm)
    return Conduit(bore_mm, temperature_c, water, roughness_mm, roughness_class)


def _roughness_class(roughness_mm: float) -> str:
    """Caleffi's class, with the gaps between its ranges shared out."""
    return "low" if roughness_mm < 0.015 else "medium" if roughness_mm < 0.15 else "high"
