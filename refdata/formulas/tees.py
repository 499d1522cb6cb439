"""ζ of tees, from a Russian book on hydraulic calculation in spreadsheets (chapter 1, table 2).

g is the flow in the leg over the flow in the trunk, from 0.1 to 1; D is the branch's bore over the
trunk's, from 0.3 to 1. ζ refers to the velocity in the leg with the smaller flow. The book gives
the accuracy as 5 to 10 %, at worst 15 %, and worse for merging flow.
"""

from refdata.errors import OutOfRangeError
from refdata.units.numbers import format_number, format_range

FLOW_RATIOS = (0.1, 1.0)
BORE_RATIOS = (0.3, 1.0)


def on_the_run(flow_ratio: float) -> float:
    """ζ = 0.6 / g², and 0.7 above g = 0.9.

    >>> round(on_the_run(0.5), 2)
    2.4
    """
    g = _within(flow_ratio, FLOW_RATIOS, "Flow ratio")
    return 0.7 if g > 0.9 else 0.6 / g**2


def counterflow(flow_ratio: float) -> float:
    """Two legs that meet head on: ζ = 2 / g^1.5, and 2.3 above g = 0.9.

    >>> counterflow(0.25)
    16.0
    """
    g = _within(flow_ratio, FLOW_RATIOS, "Flow ratio")
    return 2.3 if g > 0.9 else float(2 / g**1.5)


def spreading(flow_ratio: float) -> float:
    """A trunk that parts both ways: ζ = 2.1 / g^(5/3), and 2.3 above g = 0.9.

    >>> round(spreading(0.125), 1)
    67.2
    """
    g = _within(flow_ratio, FLOW_RATIOS, "Flow ratio")
    return 2.3 if g > 0.9 else float(2.1 / g ** (5 / 3))


def branch_dividing(flow_ratio: float, bore_ratio: float) -> float:
    """ζ = 1.4·D² / g^(0.9·D + 1), and 2.1·D² above g = 0.7. The brackets are our reading.

    >>> round(branch_dividing(0.5, 1), 1)
    5.2
    """
    g = _within(flow_ratio, FLOW_RATIOS, "Flow ratio")
    d = _within(bore_ratio, BORE_RATIOS, "Bore ratio")
    return 2.1 * d**2 if g > 0.7 else float(1.4 * d**2 / g ** (0.9 * d + 1))


def branch_merging(flow_ratio: float, bore_ratio: float) -> float:
    """ζ = 2.5 − (2 − 1.8·D) / g^(3.33·D − 0.77), and 2.25·D^(2/3) above g = 0.7.

    The brackets are our reading. ζ is negative where the trunk's stream draws the branch's along.

    >>> round(branch_merging(0.33, 1), 1)
    -0.9
    """
    g = _within(flow_ratio, FLOW_RATIOS, "Flow ratio")
    d = _within(bore_ratio, BORE_RATIOS, "Bore ratio")
    return float(2.25 * d ** (2 / 3) if g > 0.7 else 2.5 - (2 - 1.8 * d) / g ** (3.33 * d - 0.77))


def _within(ratio: float, limits: tuple[float, float], name: str) -> float:
    if not limits[0] <= ratio <= limits[1]:
        raise OutOfRangeError(
            f"{name} {format_number(ratio, 6)} is outside the range of the tee formulas, "
            f"{format_range(*limits)}."
        )
    return ratio
