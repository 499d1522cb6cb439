"""A friction table written out in every layout and kind of file, for the readers to read back."""

import csv
import io
import math
from typing import NamedTuple

import xlsxwriter
from fluids import friction_factor
from scipy.optimize import brentq

from loaders.user_tables import read_user_table

BORES_MM = {"15": 15.7, "20": 21.2, "25": 27.1, "32": 35.9, "40": 41.0, "50": 53.0}
LOSSES = [20, 25, 30, 40, 50, 60, 80, 100, 120, 150, 200, 250, 300, 400]
FLOWS = [400, 450, 500, 600, 700, 800, 900, 1000, 1200, 1400, 1600, 1800]
TITLES = {"flow": "G, kg/h", "loss": "R, Pa/m", "velocity": "v, m/s"}
RUSSIAN = {"flow": "Расход, кг/ч", "loss": "Потери, Па/м", "velocity": "Скорость, м/с"}
FORMS = ("comma", "semicolon", "tab", "markdown", "aligned", "spaced", "xlsx")

_DENSITY, _VISCOSITY, _ROUGHNESS = 983.2, 0.474e-6, 0.2e-3  # water at 60 °C in steel


class Points(NamedTuple):
    heading: str  # flow or loss
    texts: dict  # by size, then by heading: the texts of the values, by quantity

    def expected(self):
        return {
            (size, *sorted({self.heading: float(heading)}.items() | _numbers(values).items()))
            for size, column in self.texts.items()
            for heading, values in column.items()
        }


def _numbers(values):
    return {name: float(text) for name, text in values.items()}


def velocity_of(flow, bore_mm):
    return flow / 3600 / _DENSITY / (math.pi / 4 * (bore_mm / 1000) ** 2)


def loss_of(flow, bore_mm):
    velocity, bore = velocity_of(flow, bore_mm), bore_mm / 1000
    factor = friction_factor(velocity * bore / _VISCOSITY, _ROUGHNESS / bore, Method="Colebrook")
    return factor / bore * _DENSITY * velocity**2 / 2


def steel_table(heading="loss", sizes=tuple(BORES_MM), rows=None, with_velocity=True):
    """By fluids' Colebrook, rounded as a handbook would."""
    texts = {}
    for size in sizes:
        bore = BORES_MM[size]
        for given in (LOSSES if heading == "loss" else FLOWS)[:rows]:
            flow = given
            if heading == "loss":
                flow = brentq(lambda x, d, r: loss_of(x, d) - r, 60, 1e6, args=(bore, given))
            values = {"flow": f"{flow:.0f}"}
            if heading == "flow":
                values = {"loss": f"{loss_of(flow, bore):.2f}"}
            if with_velocity:
                values["velocity"] = f"{velocity_of(flow, bore):.3f}"
            texts.setdefault(size, {})[str(given)] = values
    return Points(heading, texts)


def long_rows(points, titles=TITLES):
    names = list(next(iter(next(iter(points.texts.values())).values())))
    return [["DN", titles[points.heading], *(titles[name] for name in names)]] + [
        [size, heading, *values.values()]
        for size, column in points.texts.items()
        for heading, values in column.items()
    ]


def handbook_rows(points, *, across=True, stacked=False, labelled=True, titles=TITLES, prefix="DN"):
    """Sizes across or down; values side by side or stacked, with their labels or without."""
    sizes = list(points.texts)
    headings = sorted(
        {heading for column in points.texts.values() for heading in column}, key=float
    )
    names = list(next(iter(points.texts[sizes[0]].values())))
    top, side = (sizes, headings) if across else (headings, sizes)
    corner = titles[points.heading] if across else "DN"
    top_labels = [prefix + text for text in top] if across else top

    def value(row, column, name):
        size, heading = (column, row) if across else (row, column)
        return points.texts[size].get(heading, {}).get(name, "")

    stated = [titles[name] for name in ([] if labelled else names)]
    stated += [] if across else [titles[points.heading]]
    rows = [["; ".join(stated)]] if stated else []
    if stacked:
        rows.append([corner, *[""] * labelled, *top_labels])
        for row in side:
            for name in names:
                label = [row if name == names[0] else "", *[titles[name]] * labelled]
                rows.append([*label, *(value(row, column, name) for column in top)])
        return rows
    gaps = [""] * (len(names) - 1)
    rows.append([corner, *(text for label in top_labels for text in (label, *gaps))])
    if labelled:
        rows.append(["", *(titles[name] for _ in top for name in names)])
    return rows + [[row, *(value(row, c, name) for c in top for name in names)] for row in side]


def is_number(text):
    return text.replace(".", "", 1).isdigit()


def as_file(rows, form="comma", *, decimal_comma=False, encoding="utf-8"):
    if form == "xlsx":
        return _workbook(rows)
    if decimal_comma:
        rows = [[text.replace(".", ",") if is_number(text) else text for text in r] for r in rows]
    width = max(map(len, rows))
    table = [row for row in rows if len(row) > 1]
    widths = [max(len(row[n]) for row in table if n < len(row)) for n in range(width)]
    stream = io.StringIO()
    for row in rows:
        if form == "markdown" and len(row) > 1:
            stream.write(f"| {' | '.join(row)} |\n" + ("|---" * width + "|\n") * (row is table[0]))
        elif form == "aligned" and len(row) > 1:
            stream.write("  ".join(map(str.rjust, row, widths)) + "\n")
        elif form in ("spaced", "aligned", "markdown"):
            stream.write(" ".join(filter(None, row)) + "\n")
        else:
            delimiter = {"comma": ",", "semicolon": ";", "tab": "\t"}[form]
            csv.writer(stream, delimiter=delimiter).writerow(row)
    return stream.getvalue().encode(encoding)


def _workbook(rows):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Table")
        for line, row in enumerate(rows):
            for column, text in enumerate(row):
                if is_number(text):
                    places = len(text.partition(".")[2])
                    style = book.add_format({"num_format": "0." + "0" * places}) if places else None
                    sheet.write_number(line, column, float(text), style)
                elif text:
                    sheet.write_string(line, column, text)
    return stream.getvalue()


def read(content, manifest=None):
    return read_user_table(content.encode() if isinstance(content, str) else content, "t", manifest)


def points_of(table):
    """In the shape of `Points.expected`."""
    return {
        (
            record.labels["size"],
            *sorted(
                (cell.quantity.rpartition("_")[2], cell.value)
                for cell in record.cells
                if cell.quantity != "bore"
            ),
        )
        for record in table.records_of("friction")
    }
