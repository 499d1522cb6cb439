"""The handbooks' small calculations. Each function is a subcommand of `refdata calc`.

Quantities are text with a unit, or pint Quantities. Flows and loads need their unit; a plain number
will do for a pressure (Pa), length (m), bore (mm), velocity (m/s), Kv (m³/h) or temperature (°C).
Each answer is a named tuple whose fields are named with their units.
"""

from refdata.calc.characteristics import characteristic, in_parallel, in_series
from refdata.calc.losses import equivalent_length, local_loss, orifice, rebalance, valve
from refdata.calc.properties import flow_for_load, natural_pressure, reynolds, water

__all__ = [
    "characteristic",
    "equivalent_length",
    "flow_for_load",
    "in_parallel",
    "in_series",
    "local_loss",
    "natural_pressure",
    "orifice",
    "rebalance",
    "reynolds",
    "valve",
    "water",
]
