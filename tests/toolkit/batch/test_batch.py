import csv
import io
import json
import random

import openpyxl
import pytest

import refdata
from toolkit.batch import chunks
from toolkit.batch.columns import VOCABULARY

HEADER = "tag,series,size,flow [kg/h]\n"


@pytest.fixture
def batch(run):
    def answer(content, *options, output_format="csv"):
        result = run("lookup", "--input", "-", "--format", output_format, *options, input=content)
        text = io.StringIO(result.stdout)
        return result, json.load(text) if output_format == "json" else list(csv.DictReader(text))

    return answer


@pytest.fixture
def small_blocks(monkeypatch):
    monkeypatch.setattr(chunks, "HEAD_BYTES", 300)
    monkeypatch.setattr(chunks, "_BLOCK_BYTES", 301)


def mixed_rows(count):
    choose = random.Random(5).choice
    pipes = [("gost3262", "20"), ("gost3262-light", "10"), ("pp-pn20", "90"), ("copper", "15x1")]
    questions = [
        *({"flow": text} for text in ("499kg/h", "60 kg/h", "0.15 l/s", "2gpm", "0 l/h", "-1 l/h")),
        *({"loss": text} for text in ("55 Pa/m", "57Pa/m", "1 bar/m", "55")),
        {"velocity": "0.3"},
        {"load": "2 kW", "delta_t": "20"},
        {"load": "2 kW"},
        {"flow": "1,500 kg/h"},
        {"flow": "1 l/s", "loss": "5 Pa/m"},
    ]
    conditions = [
        {},
        {},
        {"temp": "90"},
        {"glycol": "30"},
        {"deposits": "0.5"},
        {"method": "altshul"},
    ]
    for _ in range(count):
        series, size = choose(pipes)
        yield {"series": series, "size": size, **choose(questions), **choose(conditions)}


@pytest.mark.parametrize("as_printed", [False, True])
def test_every_row_gets_the_answer_or_the_error_of_a_single_lookup(batch, small_blocks, as_printed):
    rows, text = list(mixed_rows(600)), io.StringIO()
    names = ["series", "size", "flow", "loss", "velocity", "load", "delta_t", "temp", "glycol"]
    writer = csv.DictWriter(text, [*names, "deposits", "method"])
    writer.writeheader()
    writer.writerows(rows)
    options = ["--as-printed"] * as_printed
    result, objects = batch(text.getvalue(), *options, output_format="json")
    _, lines = batch(text.getvalue(), *options)
    assert result.exit_code == 1
    for row, answered, line in zip(rows, objects, lines, strict=True):
        try:
            expected = refdata.lookup(**row, as_printed=as_printed).to_dict() | {"error": None}
        except refdata.RefdataError as error:
            expected = {"error": str(error), "loss_pa_m": None, "size": row["size"]}
        for name, value in expected.items():
            if isinstance(value, float):
                assert answered[name] == float(line[name]) == pytest.approx(value, rel=1e-10), row
                continue
            assert answered[name] == value, row
            listed = [cell["id"] for cell in value] if name == "cells" else value
            assert line[name] == ("; ".join(listed) if isinstance(value, list) else value or "")


def test_order_and_the_users_columns_survive_chunks_and_ragged_rows(batch, small_blocks):
    tags = [f'room {n}, "east"\nwing' if n % 17 == 0 else f"room {n}" for n in range(400)]
    text = io.StringIO()
    csv.writer(text).writerows(
        [tag, "gost3262", 20, *[499][: n != 90]] for n, tag in enumerate(tags)
    )
    result, rows = batch(HEADER + text.getvalue())
    assert [row["tag"] for row in rows] == tags
    assert [n for n, row in enumerate(rows) if row["loss_pa_m"] != "150"] == [90]
    assert "line 98: Give one of flow" in result.stderr


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1251", "cp866"])
def test_russian_files(batch, encoding):
    text = "Стояк 1\n\nУчасток;Серия;Ду;Расход, т/ч\r\nподача;гост3262;20;0,499\r\n;;;\r\n"
    result, [row] = batch(text.encode(encoding))
    assert (result.exit_code, row["Участок"], row["loss_pa_m"]) == (0, "подача", "150")


def test_a_code_page_that_shows_only_late_in_the_file(batch, small_blocks):
    text = HEADER + "a,gost3262,20,499\n" * 100 + "обратная магистраль,gost3262,20,499\n"
    assert batch(text.encode("cp1251"))[1][-1]["tag"] == "обратная магистраль"


def test_a_workbook_with_a_size_that_became_a_date(batch):
    import datetime

    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Series", "Size", "Flow, l/h"])
    book.active.append(["steel-inch", 2, 7767])
    book.active.append(["steel-inch", datetime.date(2026, 3, 4), 712])
    book.create_sheet("Notes").append(["Job 12"])
    book.save(content)
    result, (good, bad) = batch(content.getvalue())
    assert "Only the worksheet 'Sheet'" in result.stderr
    assert (good["basis"], good["loss_pa_m"]) == ("printed", "196.133")
    assert "date" in bad["error"]


def test_thousands_are_decided_by_column_and_never_guessed(batch):
    _, rows = batch(f'{HEADER}a,gost3262,20,"1,500"\nb,gost3262,20,"1,200.5"\nc,gost3262,20,99.5\n')
    assert [row["mass_flow_kg_h"] for row in rows] == ["1500", "1200.5", "99.5"]
    assert "1500 or 1.5" in batch(f'{HEADER}a,gost3262,20,"1,500"\n')[1][0]["error"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1251"])
@pytest.mark.parametrize(
    "content",
    [
        "flow [l/s]\n0,5\n0,25\n",
        "flow [l/s]\n0.5\n0.25\n",
        "flow [l/h]\n1 800\n900\n",
        "flow\n1800 l/h\n900 l/h\n",
        "flow\n0,5 l/s\n0,25 l/s",
        "flow\nl/s\n0,5\n0,25\n",
        "flow [l/h],\n1800,\n900,\n",
        "Расход, л/ч\r\n1800\r\n900\r\n",
        "Стояки, корпус А\n\nРасход воды, л/с\n0,5\n0,25\n",
        '"flow, l/s"\n"0,5"\n"0,25"\n',
    ],
)
def test_one_column_is_not_cut_at_its_commas_or_spaces(batch, content, encoding):
    _, rows = batch(content.encode(encoding), "gost3262", 20)
    assert [row["volume_flow_l_h"] for row in rows] == ["1800", "900"]


@pytest.mark.parametrize(
    "content",
    [
        "No,flow [l/h]\n1,500\n2,600\n",
        "water,flow [l/h]\n1,500\n2,600\n",
        ",flow [l/h]\n1,500\n2,600\n",
        "flow [l/h],floor\n500,1\n600,2\n",
        "flow [l/h], floor\n500,1\n600,2\n",
        "size flow[l/h]\n20 500\n20 600\n",
    ],
)
def test_two_columns_are_not_taken_for_one_number(batch, content):
    _, rows = batch(content, "gost3262", 20)
    assert [row["volume_flow_l_h"] for row in rows] == ["500", "600"]


def test_one_column_streams(small_blocks):
    stream = io.BytesIO(b"flow [kg/h]\n" + b"500\n" * 1000)
    opened = chunks.open_chunks(stream, "flows", VOCABULARY)
    assert stream.tell() < 1000
    assert sum(len(chunk.lines) for chunk in opened.chunks) == 1000


def test_the_command_line_fills_in_what_rows_leave_out(batch):
    _, rows = batch(
        "load [kW],temp\n11.6,\n11.6,60\n", "gost3262", 20, "--delta-t", 20, "--temp", 90
    )
    assert [(row["temperature_c"], row["basis"]) for row in rows] == [
        ("90.0", "scaled"),
        ("60.0", "interpolated"),
    ]


def test_the_users_text_stays_text_and_no_column_is_lost(batch):
    _, [row] = batch("basis,series,size,flow [kg/h]\n=1+1,@x,3/4,499\n")
    assert (row["basis_input"], row["series"], row["size"]) == ("'=1+1", "'@x", "'3/4")


@pytest.mark.parametrize(
    ("content", "words"),
    [("", "no header"), ("size,flow [l/s]\n20,1\n", "series"), ("series,size,flow [x]\n", "'x'")],
)
def test_a_file_that_cannot_be_a_batch_is_bad_input(batch, content, words):
    result, rows = batch(content)
    assert (result.exit_code, rows) == (2, [])
    assert words in result.stderr


def test_no_rows_is_an_empty_list(batch):
    assert batch(HEADER, output_format="json")[1] == []


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("Труба;Диаметр;Расход, кг/ч\nВГП;20;499\n", []),
        ("Pipe,series,DN,flow [kg/h]\nP-101,gost3262,20,499\n", []),
        ("Pipe,DN,flow [kg/h]\nP-101,20,499\n", ["gost3262"]),
    ],
)
def test_a_column_of_pipes_is_the_series_only_if_nothing_else_is(batch, content, options):
    assert batch(content, *options)[1][0]["loss_pa_m"] == "150"


def test_sizes_under_a_heading_in_inches_are_inches(batch):
    _, rows = batch("series,size [in],flow [kg/h]\ngost3262,0.75,499\ngost3262,20,499\n")
    assert [row["loss_pa_m"] for row in rows] == ["150", ""]


def test_options_settle_what_the_file_leaves_open(batch):
    content = "метка;series;size;flow [kg/h]\nя;gost3262;25;1,230\n".encode("koi8-r")
    _, rows = batch(content, "--encoding", "koi8-r", "--decimal-mark", ".")
    assert (rows[0]["метка"], float(rows[0]["loss_pa_m"])) == ("я", 240)
    for option, value in (("--encoding", "no-such"), ("--decimal-mark", ";")):
        result, _ = batch(content, option, value)
        assert (result.exit_code, value in result.stderr) == (2, True)


@pytest.mark.parametrize("saved_as", ["utf-16", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_a_stated_encoding_needs_no_byte_order_mark(batch, saved_as):
    content = f"{HEADER}стояк,gost3262,20,500\n".encode(saved_as)
    _, [row] = batch(content, "--encoding", saved_as[:6])
    assert (row["tag"], row["mass_flow_kg_h"]) == ("стояк", "500")


@pytest.mark.parametrize("codec", ["hex", "idna", "punycode", "unicode_escape", "undefined"])
def test_a_codec_that_no_file_is_saved_in_is_unknown(batch, codec):
    result, _ = batch(f"{HEADER}a,gost3262,20,500\n", "--encoding", codec)
    assert (result.exit_code, "Unknown encoding" in result.stderr) == (2, True)


def test_a_worksheet_is_chosen_by_name(batch):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for sheet, flow in ((book.active, 516), (book.create_sheet("Second"), 499)):
        sheet.append(["series", "size", "flow [kg/h]"])
        sheet.append(["gost3262", 20, flow])
    book.save(content)
    result, rows = batch(content.getvalue(), "--sheet", "Second")
    assert (float(rows[0]["loss_pa_m"]), result.stderr) == (150, "")
