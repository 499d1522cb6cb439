import pytest
from hypothesis import given
from hypothesis import strategies as st

from refdata import InputError
from refdata.units.numbers import format_number, format_range, read_number

magnitudes = st.floats(1e-12, 1e18)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0,5", 0.5),
        ("0,500", 0.5),
        ("1234,567", 1234.567),
        ("1.500", 1.5),
        ("1 234", 1234),
        ("1\u00a0234,5", 1234.5),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1,234,567", 1234567),
        ("1 1/2", 1.5),
        ("1-1/4", 1.25),
        ("1¾", 1.75),
        ("−2,5e3", -2500),
    ],
)
def test_reads(text, value):
    assert read_number(text) == value


def test_a_comma_before_three_digits_gives_both_readings():
    with pytest.raises(InputError, match=r"1500 or 1\.5\."):
        read_number("1,500")


@pytest.mark.parametrize("text", ["", "nan", "inf", "1e999", "1/0", "1 23", "1,2,3", "9**9", "1_0"])
def test_refuses(text):
    with pytest.raises(InputError):
        read_number(text)


@given(magnitudes)
def test_what_we_print_reads_back(value):
    assert read_number(format_number(value, 6)) == pytest.approx(value, rel=6e-6)


@given(st.integers(0, 10**12), st.integers(0, 99), st.sampled_from([" ,", ",.", ".,", "'."]))
def test_grouped_numbers_read_back(whole, hundredths, marks):
    text = f"{whole:_}".replace("_", marks[0]) + f"{marks[1]}{hundredths:02}"
    assert read_number(text) == float(f"{whole}.{hundredths:02}")


@given(st.floats(1e-8, 1e12), st.floats(1.01, 100))
def test_a_printed_range_lies_inside_the_true_one(low, ratio):
    shown_low, shown_high = map(read_number, format_range(low, low * ratio).split(" to "))
    assert low * (1 - 1e-12) <= shown_low <= shown_high <= low * ratio * (1 + 1e-12)
