"""A series' diagram, as described and as `refdata plot` draws it."""

import math
from itertools import pairwise
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.image import imread

import refdata
from refdata.catalogue import packaged
from tests.own_tables import true_loss, velocity, water, write_table
from toolkit.charts.diagram import series_diagram
from toolkit.charts.labels import LETTER_WIDTH, level_ticks, place_labels
from toolkit.charts.plot import Axis, Line, Plot
from toolkit.charts.svg import plot_svg


def line_of(plot, label):
    return next(line for line in plot.lines if line.label == label)


def height_at(line, x):
    return math.exp(np.interp(math.log(x), *np.log(line.points).T))


def texts(svg):
    return [text.text for text in ElementTree.fromstring(svg).findall(".//{*}text")]


def test_lines_pass_through_a_printed_point():
    """In table П3.1, DN20 has 150 Pa/m at 499 kg/h and 0.4 m/s; its rows span 0.5 to 2400 Pa/m."""
    line = line_of(series_diagram("gost3262", {}), "20")
    assert height_at(line, 499) == pytest.approx(150, rel=0.005)
    assert (line.points[0][1], line.points[-1][1]) == pytest.approx((0.5, 2400))
    assert not line.is_dashed


def test_an_import_and_its_line_of_equal_velocity(run, tmp_path):
    run("import", write_table(tmp_path / "mine.csv"), "--name", "mine")
    crossings = line_of(series_diagram("mine", {}), "0.7 m/s").points
    for (flow, loss), bore in zip(crossings, (16.0, 21.6, 27.2), strict=True):
        volume_flow = 1000 * flow / water(60).rho
        assert velocity(bore, volume_flow) == pytest.approx(0.7, rel=0.001)
        assert loss == pytest.approx(true_loss(bore, volume_flow), rel=0.003)
    assert run("plot", "mine", "--out", tmp_path / "mine.svg").exit_code == 0
    assert {"15", "20", "25", "0.7 m/s"} <= set(texts((tmp_path / "mine.svg").read_bytes()))


@pytest.mark.parametrize("series", packaged().series.values(), ids=lambda series: series.name)
def test_every_size_is_labelled_and_what_is_computed_is_marked(series):
    plot, sizes = series_diagram(series.name, {}), {p.size for p in refdata.pipes(series.name)}
    is_computed = series.basis == "computed"
    assert {line.is_dashed for line in plot.lines if line.label in sizes} == {is_computed}
    assert ("computed" in plot.notes[0]) == is_computed
    assert {label.text for label in place_labels(plot, 890, 580)} >= sizes


@pytest.mark.parametrize(
    ("series", "conditions", "words"),
    [
        ("gost3262", {"temp": "90"}, "water at 90 °C. Scaled from table П3.1"),
        ("gost3262", {"method": "colebrook"}, "computed (colebrook)"),
        ("gost3262", {"glycol": "30"}, "30 % glycol by volume"),
        ("gost3262", {"as_printed": True}, "Errata not applied"),
        ("steel-inch", {"temp": "50"}, "computed"),
    ],
)
def test_the_note_says_what_the_lines_rest_on(series, conditions, words):
    assert words in series_diagram(series, conditions).notes[0]


def test_a_point_beyond_the_table_is_reached_by_a_dashed_stretch():
    point = refdata.lookup("gost3262", 20, flow="9000 kg/h", extrapolate=True)
    plot = series_diagram("gost3262", {"extrapolate": True}, marked=point)
    [stretch] = [line for line in plot.lines if line.is_dashed]
    assert stretch.points[0] == pytest.approx(line_of(plot, "20").points[-1])
    assert stretch.points[-1] == pytest.approx(plot.rings[0].point)
    assert "extrapolated" in plot.notes[0]


def test_zero_flow_has_no_place_in_logarithms():
    still = refdata.lookup("pex", "16x2.2", flow="0 kg/h")
    assert series_diagram("pex", {}, marked=still).rings == []


def test_close_lines_differ_in_colour():
    plot = series_diagram("copper", {})
    assert len({line_of(plot, size).colour for size in ("22x1.5", "22x1", "22x0.9")}) == 3


@pytest.mark.parametrize("width", [220, 500, 890])
@pytest.mark.parametrize(("low", "high"), [(18, 1.1e6), (360, 2200), (990, 1010), (1e-3, 1e8)])
def test_ticks_never_touch(width, low, high):
    axis = Axis("", low, high)
    ticks = level_ticks(axis, width)
    assert len(ticks) >= 2
    for (left, left_text), (right, right_text) in pairwise(ticks):
        gap = math.log(right / left) / math.log(high / low) * width
        assert gap > LETTER_WIDTH * (len(left_text) + len(right_text)) / 2


def test_names_stay_text_in_svg():
    name = "<script>&\"'"
    line = Line([(1, 1), (10, 10)], name)
    plot = Plot(f"{name}\x01", Axis(name, 1, 10), Axis(name, 1, 10), [line], notes=[name])
    assert [text.strip() for text in texts(plot_svg(plot, 600, 400))].count(name) == 5


def test_the_command_writes_svg_by_default_and_the_same_each_time(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    written = []
    for _ in range(2):
        assert run("plot", "copper-l", "--units", "us", "--language", "ru").exit_code == 0
        written.append((tmp_path / "copper-l.svg").read_bytes())
    assert written[0] == written[1]
    assert {"расход, US gpm", "2 ft/s", '3/4"'} <= set(texts(written[0]))
    assert any("вычислены по формуле" in text for text in texts(written[0]))
    assert [path.name for path in tmp_path.iterdir()] == ["copper-l.svg"]


def test_the_command_writes_png(run, tmp_path):
    assert run("plot", "pp-pn20", "--out", tmp_path / "pp.PNG").exit_code == 0
    red, _, blue = imread(tmp_path / "pp.PNG", "png")[..., :3].T
    assert (blue - red > 0.3).sum() > 5000  # the sizes' lines
    assert (red - blue > 0.3).sum() > 1000  # the velocities'


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("coper", "Did you mean copper"),
        ("pex --out pex.pdf", "must end in .svg or .png"),
        ("pex --temp 200", "150"),
        ("pex --deposits 0.5", "smooth"),
        ("pex --units furlongs", "furlongs"),
    ],
)
def test_refusals_write_nothing(run, tmp_path, monkeypatch, arguments, words):
    monkeypatch.chdir(tmp_path)
    result = run("plot", *arguments.split())
    assert (result.exit_code, words in result.stderr) == (2, True), result.stderr
    assert list(tmp_path.iterdir()) == []
