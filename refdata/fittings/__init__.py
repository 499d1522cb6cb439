"""Local loss coefficients ζ of fittings and emitters, found by name."""

from refdata.fittings.api import Zeta, search_fittings, zeta
from refdata.fittings.tables import ZetaValue

__all__ = ["Zeta", "ZetaValue", "search_fittings", "zeta"]
