"""Darcy friction factors. Their ranges are declared and enforced in `friction.methods`."""

import math

from refdata.numeric import Values, clip, exp, log, log10, where

GRAVITY = 9.80665  # m/s²; also the pascals in a millimetre of water

# Where the GOST tables change formula.
GOST_LAMINAR_UP_TO = 1800.0
GOST_TURBULENT_FROM = 3300.0
GOST_ROUGH_FROM_M_S = 1.2


def darcy_loss(factor: Values, velocity: Values, bore: Values, density: Values) -> Values:
    """Friction loss in Pa/m, R = λ·ρ·v² / (2d); v in m/s, d in m, ρ in kg/m³.

    >>> darcy_loss(0.02, 1.0, 0.05, 1000.0)
    200.0
    """
    return factor * density * velocity**2 / (2 * bore)


def flow_area(bore: Values) -> Values:
    """Cross-section in m² of a bore in m."""
    return math.pi / 4 * bore**2


def laminar(reynolds: Values) -> Values:
    """λ = 64 / Re. Caleffi handbook, formula (6).

    >>> laminar(1600)
    0.04
    """
    return 64 / reynolds


def colebrook(reynolds: Values, relative_roughness: Values) -> Values:
    """1/√λ = −2·lg(k/(3.7d) + 2.51/(Re·√λ)). Caleffi handbook, formula (7).

    >>> round(colebrook(1e5, 1e-4), 5)
    0.01851
    """
    rough = relative_roughness / 3.7
    viscous = 2.51 * 2 / math.log(10) / reynolds
    # Newton's method on the logarithm u in the formula: exp(u) + viscous·u − rough is convex,
    # so it converges from any start, and from this one in a few steps.
    u = log(rough + 6 * viscous / (1 + 6 * viscous))
    for _ in range(6):
        power = exp(u)
        u = u - (power + viscous * u - rough) / (power + viscous)
    return (math.log(10) / 2 / u) ** 2


def blasius(reynolds: Values) -> Values:
    """A smooth pipe, λ = 0.316 / Re^0.25. Caleffi handbook, formula (8).

    >>> round(blasius(10_000), 4)
    0.0316
    """
    return 0.316 * reynolds**-0.25


def medium_roughness(reynolds: Values, bore: Values) -> Values:
    """Clean steel, λ = 0.07·Re^−0.13·d^−0.14, d in m. Caleffi handbook, formula (9).

    >>> round(medium_roughness(1.0, 1.0), 2)
    0.07
    """
    return 0.07 * reynolds**-0.13 * bore**-0.14


def altshul(reynolds: Values, relative_roughness: Values) -> Values:
    """λ = 0.11·(k/d + 68/Re)^0.25.

    >>> round(altshul(1e5, 1e-4), 5)
    0.01838
    """
    return 0.11 * (relative_roughness + 68 / reynolds) ** 0.25


def swamee_jain(reynolds: Values, relative_roughness: Values) -> Values:
    """λ = 0.25 / lg²(k/(3.7d) + 5.74/Re^0.9), an explicit form of Colebrook.

    >>> round(swamee_jain(1e5, 1e-4), 5)
    0.01845
    """
    # The formula has a pole near Re 7, far below its range.
    return 0.25 / log10(relative_roughness / 3.7 + 5.74 / clip(reynolds, 50, math.inf) ** 0.9) ** 2


def fully_rough(relative_roughness: Values) -> Values:
    """1/√λ = 1.14 + 2·lg(d/k).

    >>> round(fully_rough(0.01), 5)
    0.03785
    """
    return (1.14 - 2 * log10(relative_roughness)) ** -2


def hazen_williams(velocity: Values, bore: Values, coefficient: Values) -> Values:
    """The λ that gives i = 10.67·q^1.852 / (C^1.852·d^4.8704); q in m³/s, d in m.

    >>> round(hazen_williams(1.0, 0.1, 150), 3)
    0.018
    """
    gradient = 10.67 * (velocity * flow_area(bore) / coefficient) ** 1.852 / bore**4.8704
    return factor_of_gradient(gradient, velocity, bore)


def snip(velocity: Values, bore: Values, m: float, a0: float, a1: float, c: float) -> Values:
    """λ = A1·(A0 + C/v)^m / d^m; v in m/s, d in m. SNiP 2.04.02-84, appendix 10, formula (2)."""
    return a1 * ((a0 + c / velocity) / bore) ** m


def snip_power_law(velocity: Values, bore: Values, k: float, p: float, n: float) -> Values:
    """The λ that gives i = K·q^n / d^p. SNiP 2.04.02-84, appendix 10, formula (3).

    The source says that q is in l/s; its coefficients are for m³/s.
    """
    return factor_of_gradient(k * (velocity * flow_area(bore)) ** n / bore**p, velocity, bore)


def factor_of_gradient(gradient: Values, velocity: Values, bore: Values) -> Values:
    """The λ of a hydraulic gradient i = λ·v² / (2g·d), in metres of head per metre."""
    return gradient * 2 * GRAVITY * bore / velocity**2


def gost_laminar(reynolds: Values, relative_roughness: Values) -> Values:
    """The laminar branch of the GOST tables, λ = 64/Re·(1 + 4·(k/d)^0.8)."""
    return laminar(reynolds) * (1 + 4 * relative_roughness**0.8)


def gost_colebrook(reynolds: Values, relative_roughness: Values) -> Values:
    """The GOST tables' laminar branch and Colebrook, joined by a straight line in logarithms.

    The tables' own bridge between the two follows no known formula.
    """
    start = gost_laminar(GOST_LAMINAR_UP_TO, relative_roughness)
    end = colebrook(GOST_TURBULENT_FROM, relative_roughness)
    share = log(reynolds / GOST_LAMINAR_UP_TO) / math.log(GOST_TURBULENT_FROM / GOST_LAMINAR_UP_TO)
    return where(
        reynolds <= GOST_LAMINAR_UP_TO,
        gost_laminar(reynolds, relative_roughness),
        where(
            reynolds < GOST_TURBULENT_FROM,
            start * (end / start) ** share,
            colebrook(reynolds, relative_roughness),
        ),
    )


def gost_power_law(velocity: Values, bore_mm: Values) -> Values:
    """Loss in Pa/m of GOST 3262 pipe, R = 5·10⁴·w^1.9 / d^1.32; w in m/s, d in mm.

    >>> gost_power_law(1.0, 1.0)
    50000.0
    """
    return 5e4 * velocity**1.9 / bore_mm**1.32
