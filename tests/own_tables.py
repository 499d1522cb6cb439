"""Tables such as users import, computed with fluids and iapws."""

import math
from functools import cache

from fluids import Colebrook
from iapws import IAPWS97

BORES_MM = {"15": 16.0, "20": 21.6, "25": 27.2}
FLOWS_L_H = (400, 500, 600, 700, 800, 900, 1000, 1200, 1400, 1600, 1800, 2000)
ROUGHNESS_MM = 0.05
HEADINGS = {
    "series": "series",
    "size": "size",
    "bore": "bore [mm]",
    "temperature": "temperature [°C]",
    "flow": "flow [l/h]",
    "velocity": "velocity [m/s]",
    "loss": "loss [Pa/m]",
}


@cache
def water(temperature_c):
    return IAPWS97(T=273.15 + temperature_c, P=0.3)


def velocity(bore_mm, flow_l_h):
    return flow_l_h / 3.6e6 / (math.pi / 4 * (bore_mm / 1000) ** 2)


def true_loss(bore_mm, flow_l_h, temperature_c=60):
    speed, bore, fluid = velocity(bore_mm, flow_l_h), bore_mm / 1000, water(temperature_c)
    factor = Colebrook(speed * bore / fluid.nu, ROUGHNESS_MM / bore_mm)
    return float(factor / bore * fluid.rho * speed**2 / 2)


def points(temperature_c=60, series="", bores=BORES_MM):
    return [
        {
            "series": series,
            "size": size,
            "bore": f"{bore}",
            "temperature": f"{temperature_c}",
            "flow": f"{flow}",
            "velocity": f"{velocity(bore, flow):.3f}",
            "loss": f"{true_loss(bore, flow, temperature_c):.1f}",
        }
        for size, bore in bores.items()
        for flow in FLOWS_L_H
    ]


def misprinted():
    """The loss of size 20 at 800 l/h, on line 18, has lost its decimal point."""
    rows = points()
    rows[16]["loss"] = rows[16]["loss"].replace(".", "")
    return rows


def write_table(path, rows=None, columns="size bore temperature flow velocity loss"):
    names = columns.split()
    lines = [",".join(row[name] for name in names) for row in [HEADINGS, *(rows or points())]]
    path.write_text("\n".join(lines) + "\n", "utf-8")
    return path


def caleffi_page(outer_and_bore, temperature_c):
    """A page in Caleffi's layout, by Blasius. Gives its text, and the flows by size and loss."""
    fluid, flows = water(temperature_c), {}
    lines = [
        "\t".join(["r", "Øe", *(f"{outer}" for outer, _ in outer_and_bore), "Øe", "r"]),
        "\t".join(["", "Øi", *(f"{bore}".replace(".", ",") for _, bore in outer_and_bore), "Øi"]),
    ]
    for loss in (10, 14, 18, 22, 26, 30, 40, 50, 60, 80, 100):
        speeds = []
        for outer, bore in outer_and_bore:
            at_1_m_s = 0.316 * (bore / 1000 / fluid.nu) ** -0.25 / (bore / 1000) * fluid.rho / 2
            speeds.append((loss * 9.80665 / at_1_m_s) ** (1 / 1.75))
            flows[outer, loss] = round(speeds[-1] / velocity(bore, 1))
        printed = [f"{flows[outer, loss]:,}".replace(",", ".") for outer, _ in outer_and_bore]
        lines.append("\t".join([f"{loss}", "G", *printed, "G", f"{loss}"]))
        lines.append("\t".join(["", "v", *(f"{v:.2f}".replace(".", ",") for v in speeds), "v"]))
    return "\n".join(lines) + "\n", flows
