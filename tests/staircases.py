"""Wide tables with blank corners, from the benchmarks' generator, as a user's rows of text."""

import random
from dataclasses import replace
from itertools import chain

from benchmarks.generated_tables import generate, random_recipe
from benchmarks.planted_faults import plant
from loaders.cells import Cell

# By the number of columns left of the values.
LAYOUTS = {"across": 1, "across-stacked": 2, "down": 1, "down-stacked": 2}
_NAMES = {"flow": "Flow", "loss": "Loss", "velocity": "Velocity"}


def staircase(seed, layout, misprinted=0.0):
    """Two rows of header, then the values; and the table that they print."""
    draw = random.Random(seed)
    recipe = random_recipe(draw)
    while len(recipe.pipes) == 1 or recipe.axis == "velocity":
        recipe = random_recipe(draw)
    table = generate(replace(recipe, is_wide=True))
    if misprinted:
        table, _ = plant(table, misprinted, draw)
    units = zip(_NAMES.items(), recipe.units, strict=True)
    titles = {name: f"{title} ({unit})" for (name, title), unit in units}
    corner = titles.pop(recipe.axis)
    shown = list(titles.values())[: 1 + recipe.has_velocity]
    sizes = [f"DN{size}" for size, *_ in recipe.pipes]
    body = [[item.text if isinstance(item, Cell) else item for item in row] for row in table.grid]
    span, headings = len(shown), [row[0] for row in body]
    groups = [[row[at : at + span] for at in range(1, len(row), span)] for row in body]
    top, side = sizes, headings
    if layout.startswith("down"):
        top, side, groups = headings, sizes, list(zip(*groups, strict=True))
    if layout.endswith("stacked"):
        rows = [[corner], [corner if side is headings else "Size", "", *top]]
        for label, own in zip(side, groups, strict=True):
            rows += [["" if n else label, shown[n], *(g[n] for g in own)] for n in range(span)]
        return rows, table
    name = corner if side is headings else "Size"
    labels = top if side is headings else [f"{h} {corner.partition('(')[2][:-1]}" for h in top]
    rows = [[name, *_spanning(labels, span)], ["", *shown * len(top)]]
    return rows + [[label, *chain(*own)] for label, own in zip(side, groups, strict=True)], table


def _spanning(labels, span):
    return [text for label in labels for text in (label, *[""] * (span - 1))]


def shift(row, side, draw):
    """Move a row's values a column either way, from the first or from one amid them."""
    filled = [column for column in range(side, len(row)) if row[column]]
    start = draw.choice([filled[0], draw.choice(filled)])
    if draw.random() < 0.5 or start == side:
        row.insert(start, "")
    else:
        del row[start - 1]
        row.append("")
