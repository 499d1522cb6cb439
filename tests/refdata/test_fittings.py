"""ζ lookups. Expected values are those of the printed tables and the worked examples."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from refdata.catalogue import rows
from refdata.errors import InputError, OutOfRangeError, RefdataError, UnknownNameError
from refdata.fittings import search_fittings, zeta


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("радиатор РСВ", {"size": 15, "series": "gost3262-light"}, 0.75),
        ("трехходовой кран на проходе", {"size": "Ду15", "wall": "лёгкая"}, 4.4),
        ("кран двойной регулировки", {"size": 15, "table": "p2.2"}, 14.0),
        ("кран пробочный проходной", {"size": 25, "wall": "light"}, 1.7),
        ("ОТВОДЫ 90°", {"size": '1/2"'}, 0.8),
        ("задвижка параллельная", {"size": 40}, 0.5),
        ("котлы чугунные", {}, 2.5),
        ("“Универсал–С” КН20—к", {"size": 20, "length": "longest"}, 16.4),
        ("Globe_Valve", {"size": 100}, 7),
        ("check valves", {"size": "22x1"}, 2),
        ("check-valve", {"size": "54x1.5", "series": "copper"}, 1),
        ("butterfly valve", {"size": "58x2"}, 1.5),
        ("butterfly valve", {"size": 65}, 1),
        ("Globe valve", {"size": 20, "table": "46-2"}, 8),
        ("globe-valve", {"size": "1/2", "series": "steel-inch"}, 10),
        ("dirt separator", {"size": 200}, 10),
    ],
)
def test_printed_values(name, options, expected):
    answer = zeta(name, **options)
    assert (answer.zeta, answer.basis) == (expected, "printed")
    assert {cell.value for cell in answer.cells} == {expected}


def test_every_row_is_found_by_its_id_and_by_both_names():
    for row in rows("zeta"):
        options = {
            "size": f"DN{row['dn_from']}",
            "wall": row["wall_class"],
            "length": row["length"],
            "table": row["table_id"],
        }
        if row.get("zeta") is None:
            with pytest.raises(OutOfRangeError, match="no value"):
                zeta(row["fitting"], **options)
            continue
        for name in (row["fitting"], row["name"], row["name_ru"]):
            answer = zeta(name, **options)
            assert (answer.fitting, answer.zeta) == (row["fitting"], row["zeta"])
            assert answer.cells == row["cells"]


def test_other_tables_stand_beside_the_answer():
    answer = zeta("globe-valve", size=20)
    assert [value.zeta for value in (answer, *answer.others)] == [10.5, 10, 8]
    assert "light 12.4" in answer.warnings[0]
    assert zeta("globe-valve", size=20, table="46-2").zeta == 8
    assert zeta("globe-valve", size=20, wall="ordinary").warnings == ()


def test_a_dash_passes_to_the_next_table_and_says_so():
    answer = zeta("globe-valve", size=10)
    assert (answer.zeta, answer.others[0].zeta) == (20, None)
    assert "П2.2 has no value for DN10" in answer.warnings[0]


def test_a_table_for_ordinary_pipe_only_warns_on_light_pipe():
    assert "ordinary" in zeta("convector-ritm-137-end", size=15, wall="light").warnings[0]


def test_a_gap_between_bands_takes_the_larger_value_and_warns():
    answer = zeta("elbow-90-normal", size="25x4.2")
    assert (answer.zeta, answer.basis, len(answer.cells)) == (1.5, "extrapolated", 2)
    assert "16.6 mm lies between" in answer.warnings[0]
    assert zeta("elbow-90-normal", size=15, series="gost3262-light").warnings == ()


def test_errata_are_used_and_named():
    options = {"size": 10, "wall": "light"}
    answer = zeta("convector-ritm-island", **options)
    assert (answer.zeta, answer.basis, answer.cells[0].printed) == (0.46, "corrected", "46")
    assert zeta("convector-ritm-island", as_printed=True, **options).zeta == 46
    assert zeta("convector-accord-end", size=10, length="middle").zeta == 0.6
    with pytest.raises(OutOfRangeError):
        zeta("convector-accord-end", size=10, table="П2.1", as_printed=True)


def test_a_middle_length_that_slipped_a_row_is_that_of_the_other_table():
    """П2.1 prints 0,6 between 0,2 and 0,7, and П2.2 prints 0,5."""
    answer = zeta("convector-accord-through", size=10, length="middle")
    assert (answer.zeta, answer.basis) == (0.5, "corrected")


def test_the_velocity_is_named():
    assert zeta("sudden contraction").velocity_in == "the narrower pipe"
    assert "smaller flow" in zeta("tee-run").velocity_in


@pytest.mark.parametrize(
    ("name", "flow_ratio", "printed"),
    [
        ("тройник на проходе", 0.36, 4.8),
        ("тройник на проходе", 1, 0.7),
        ("тройник на противотоке", "0,38", 7.8),
        ("тройник на растекании", 0.38, 10.1),
        ("тройник на ответвлении при делении потока", 0.5, 5.4),
        ("tee branch dividing", 0.33, 11.1),
    ],
)
def test_tees_are_within_the_stated_accuracy_of_the_worked_examples(name, flow_ratio, printed):
    answer = zeta(name, flow_ratio=flow_ratio, bore_ratio=1)
    assert answer.zeta == pytest.approx(printed, rel=0.1)
    assert (answer.basis, answer.table, answer.cells) == ("computed", None, ())


@pytest.mark.parametrize(
    ("name", "flow_ratio", "bore_ratio", "expected"),
    [
        ("tee-branch-merging", 0.5, 1, 1.3),
        ("tee-branch-merging", 0.33, 1, -0.9),
        ("tee-branch-merging", 0.8, 0.512, 2.25 * 0.64),
        ("tee-branch-dividing", 0.8, 0.5, 2.1 / 4),
        ("tee-spreading", 0.95, None, 2.3),
        ("tee-counterflow", 0.95, None, 2.3),
    ],
)
def test_tees_when_merging_and_above_their_limits(name, flow_ratio, bore_ratio, expected):
    found = zeta(name, flow_ratio=flow_ratio, bore_ratio=bore_ratio).zeta
    assert found == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize(
    ("name", "options", "error", "message"),
    [
        ("грязевк", {}, UnknownNameError, "dirt-separator"),
        ("butterfl", {}, UnknownNameError, "butterfly-valve"),
        ("", {}, UnknownNameError, "lists them"),
        ("задвижка", {"size": 40}, InputError, "fits 3 fittings"),
        ("Универсал концевой", {"size": 20}, InputError, "convector-universal-s-end"),
        ("expansion-loop", {}, InputError, "needs a size; it gives 5.2 for DN10"),
        ("check-valve", {"size": 22}, InputError, "no nominal size"),
        ("check-valve", {"size": "8x1"}, OutOfRangeError, "bore of 6 mm"),
        ("radiator-rsv", {"size": "20x3.4", "series": "pp-pn20"}, OutOfRangeError, "not bore"),
        ("check-valve", {"size": 20, "table": "П2.2"}, UnknownNameError, "It is in 46-2"),
        ("check-valve", {"table": "П3.1"}, InputError, "not a table of ζ"),
        ("globe-valve", {"series": "gost3262", "wall": "light"}, InputError, "not light"),
        ("globe-valve", {"size": 20, "wall": "heavy"}, UnknownNameError, "wall class"),
        ("globe-valve", {"size": 20, "length": "longest"}, InputError, "not given by length"),
        ("globe-valve", {"flow_ratio": 0.5}, InputError, "takes no ratios"),
        ("tee-run", {"flow_ratio": 0.05}, OutOfRangeError, "0.1 to 1"),
        ("tee-run", {"flow_ratio": float("nan")}, InputError, "finite"),
        ("tee-run", {"flow_ratio": 0.5, "table": "П2.3"}, InputError, "not both"),
        ("tee-branch-merging", {"flow_ratio": 0.5}, InputError, "bore ratio"),
        ("tee-branch-merging", {"flow_ratio": 0.5, "bore_ratio": 2}, OutOfRangeError, "0.3 to 1"),
    ],
)
def test_refusals(name, options, error, message):
    with pytest.raises(error, match=message):
        zeta(name, **options)


def test_search_takes_the_beginnings_of_words():
    assert [found["fitting"] for found in search_fittings("butterfl")] == ["butterfly-valve"]
    assert search_fittings("???") == []
    assert {found["fitting"] for found in search_fittings()} == {r["fitting"] for r in rows("zeta")}


@given(
    st.sampled_from([found["fitting"] for found in search_fittings()]) | st.text(max_size=12),
    st.none() | st.sampled_from(["0", "DN0", "20", "20x2", "2x1", "1 1/4"]) | st.text(max_size=5),
    st.sampled_from([None, "gost3262-light", "gost10704", "steel-inch", "pex"]),
)
def test_any_question_gets_an_answer_or_a_message(name, size, series):
    try:
        answer = zeta(name, size=size, series=series)
    except RefdataError as error:
        assert str(error)
    else:
        assert json.loads(json.dumps(answer.to_dict()))["zeta"] > 0
