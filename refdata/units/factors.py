"""Conversion factors, worked out by pint when the data is built so that lookups need no pint."""

from typing import Any

from refdata.units.spellings import RATIOS, SIMPLE


def work_out_factors() -> dict[str, dict[str, list[float]]]:
    """For each dimension and pint name, the factor and offset that lead to the standard unit."""
    import pint

    registry: Any = pint.UnitRegistry()

    def line(name: str, standard: str) -> list[float]:
        at_zero, at_far = (registry.Quantity(x, name).m_as(standard) for x in (0.0, 1e6))
        return [float(f"{value:.13g}") for value in ((at_far - at_zero) / 1e6, at_zero)]

    factors = {
        dimension: {name: line(name, standard) for name in units}
        for dimension, (standard, units) in SIMPLE.items()
    }
    # What one standard numerator over one standard denominator comes to.
    factors["ratios"] = {
        dimension: line(f"({SIMPLE[over][0]})/({SIMPLE[under][0]})", standard)
        for dimension, (standard, [(over, under), *_]) in RATIOS.items()
    }
    return factors
