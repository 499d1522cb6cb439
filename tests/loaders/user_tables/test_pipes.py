"""Which pipe each value belongs to, and what the titles say of it."""

import pytest

from loaders.manifest import Manifest, PipeSpec
from refdata.errors import InputError
from tests.books import american, guide, metric
from tests.user_files import read


def pipes_of(table):
    counts = {(pipe.series, pipe.size): 0 for pipe in table.pipes}
    for record in table.records_of("friction"):
        counts[record.labels["series"], record.labels["size"]] += 1
    return counts


@pytest.mark.parametrize(
    "walls", [["K", "L", "M"], ["Type L", "Type M"], ["Sch 40", "Sch 80"], ["лёгкие", "обыкн."]]
)
def test_columns_under_one_size_are_pipes_and_not_a_loss_and_a_velocity(walls):
    book = american(sizes=("15", "20"))
    head = "Loss in ft/100 ft, velocity in ft/s\n" + f'GPM,1/2"{"," * len(walls)}3/4"\n'
    table = read(f"{head},{','.join(walls * 2)}\n" + book.across("{q}§" + ",{r}" * len(walls)))
    names = [f"Type {wall}" if len(wall) == 1 else wall for wall in walls]
    assert pipes_of(table) == {(name, size): 8 for size in ('1/2"', '3/4"') for name in names}


def test_a_second_table_under_the_same_header_is_of_other_pipes():
    page = "Q l/s,DN15,DN20\n" + metric().across("{q}§,{r}", sizes=["15", "20"])
    table = read(f"Light, Pa/m\n{page}\nHeavy, Pa/m\n{page}")
    assert pipes_of(table) == {
        (series, size): 8 for series in ("", "group-2") for size in ("15", "20")
    }


def test_a_second_table_that_shares_some_sizes_is_of_other_pipes():
    book = metric()
    first = "Q l/s,DN15,DN20\n" + book.across("{q}§,{r}", sizes=["15", "20"])
    second = "Q l/s,DN15,DN20,DN25\n" + book.across("{q}§,{r}")
    assert set(pipes_of(read(f"Pa/m\n{first}Heavy\n{second}")).values()) == {8}


def test_a_table_of_velocities_under_one_of_losses_is_not_read_as_losses():
    book, head = metric(), "Q l/s,DN15,DN20,DN25\n"
    table = read(
        f"Pa/m\n{head}{book.across('{q}§,{r}')}Velocity, m/s\n{head}{book.across('{q}§,{v}')}"
    )
    assert list(pipes_of(table).values()) == [8, 8, 8]
    assert any("velocities from line 11 on is left alone" in said for said in table.understood)


def test_one_size_that_a_long_table_has_twice_is_two_pipes():
    book = metric()
    rows = book.long("{size},{q},{r}") + book.long("{size},{q},{r}", sizes=["20"])
    assert list(pipes_of(read(f"DN,Q l/s,R Pa/m\n{rows}")).values()) == [8, 8, 8, 8]


@pytest.mark.parametrize(
    ("head", "rows"),
    [
        ("Q l/s,DN15,DN20,DN25\n", metric().across("{q}§,{r}")),
        ("DN,Q l/s,R Pa/m\n", metric().long("{size},{q},{r}")),
    ],
)
def test_a_table_for_a_second_temperature_is_refused(head, rows):
    line = 3 + rows.count("\n")
    with pytest.raises(InputError, match=f"line {line}: a table for another temperature"):
        read(f"Pa/m at 60 °C\n{head}{rows}Pa/m at 10 °C\n{head}{rows}")


@pytest.mark.parametrize(
    ("title", "temperature", "roughness"),
    [
        ("Water at 140 °F; roughness 0.0018 in", 60, 0.04572),
        ("при t = 80 °С и kэ = 0,5 мм", 80, 0.5),
        ("Теплоноситель 95–70 °С", None, None),
        ("Temperature, °C: 10", 10, None),
    ],
)
def test_conditions_in_a_title(title, temperature, roughness):
    table = read(f"{title}\nДу;G, кг/ч;R, Па/м\n" + guide().long("{size};{q};{r}"))
    conditions = table.manifest.conditions
    assert (conditions.temperature_c, conditions.roughness_mm) == (temperature, roughness)


def test_each_block_takes_its_bore_from_the_note_above_it():
    book = metric()
    blocks = (
        f"DN{size} (ID = {bore} mm)\nQ l/s,R Pa/m\n" + book.long("{q},{r}", sizes=[size])
        for size, bore in (("15", 15.7), ("20", 21.2))
    )
    assert [(p.size, p.bore_mm) for p in read("".join(blocks)).pipes] == [
        ("15", 15.7),
        ("20", 21.2),
    ]


def test_diameters_with_no_unit_are_inches_beside_gallons():
    table = read("Size,ID,GPM,ft/100ft\n" + american().long("{size},{bore},{q},{r}"))
    assert [pipe.bore_mm for pipe in table.pipes] == pytest.approx([15.7, 21.2, 27.1], abs=0.02)
    assert "No unit is stated for bore: inch is taken." in table.understood


def test_a_manifest_gives_bores_by_size_however_it_spells_inches():
    given = Manifest(pipes=(PipeSpec(size="1", bore_mm=26.6),))
    table = read("Size,GPM,ft/100ft\n" + american().long("{size},{q},{r}"), given)
    assert [(p.size, p.bore_mm) for p in table.pipes] == [
        ('1/2"', None),
        ('3/4"', None),
        ('1"', 26.6),
    ]
