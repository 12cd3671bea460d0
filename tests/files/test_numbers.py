"""Numbers as people write them."""

import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from opapr_core.formats.cells.numbers import read_numbers


@pytest.mark.parametrize(
    ("cells", "values", "unit"),
    [
        (["1.240,50", "950", "1.800"], [1240.5, 950, 1800], ""),
        (["€1,240", "€950.50", "1800"], [1240, 950.5, 1800], "€"),
        (["12 %", "7,5%", "%3", "n/a", "", None], [12, 7.5, 3, None, None, None], "%"),
        (["1\u202f240,5 €", "1.240,- €", "−3 €"], [1240.5, 1240, -3], "€"),
        (["CHF 1'240.50", "-CHF 5", "CHF -6", "(CHF 7)"], [1240.5, -5, -6, -7], "CHF"),
        (["Rs. 1,24,000", "Rs. 9,500"], [124000, 9500], "Rs."),
        (["0.125", "1.250", ".5", "1e3", 2, 2.5], [0.125, 1.25, 0.5, 1000, 2, 2.5], ""),
        (["2 years", "1 year", "3 Years"], [2, 1, 3], "years"),
        (["۱۲٫۵", "１２"], [12.5, 12], ""),
        (["5.1 l/100 km", "6 l/100km"], [5.1, 6], "l/100 km"),
        (["4.5/5", "3/5"], [4.5, 3], "/5"),
        (['13.3"', '14"'], [13.3, 14], '"'),
        (["80 m2", "95 m2"], [80, 95], "m2"),
    ],
)
def test_a_column_is_read_in_its_own_format(cells, values, unit):
    read = read_numbers(cells)
    assert (read.values, read.unit, read.problems, read.two_ways) == (values, unit, {}, {})


def test_a_number_that_reads_two_ways_waits_for_the_mark():
    cells = ["1,240", "950"]
    assert read_numbers(cells).values == [None, 950]
    assert read_numbers(cells).two_ways == {0: {".": 1240, ",": 1.24}}
    assert read_numbers(cells, ".").values == [1240, 950]
    assert read_numbers(cells, ",").values == [1.24, 950]
    assert list(read_numbers(["1.5", "2,5", "1,240"]).two_ways) == [2]


@pytest.mark.parametrize(
    "cell",
    [
        *["cheap", "5-7", "3 to 5", "1920x1080", "2 h 30", "i7", "RTX 4060", "1.2.3", "12,34,5", "1 2", "--1", "<5"],
        *["2024-01-05", "12:30", "1/2", "nan", "inf", "1e999", "5+", True, datetime.date(2024, 1, 5)],
    ],
)
def test_what_is_no_number_is_a_problem(cell):
    read = read_numbers([cell])
    assert read.values == [None] and list(read.problems) == [0]


@pytest.mark.parametrize(
    "cells",
    [
        ["512 GB", "256 GB", "1 TB"],
        ["€5", "€6", "$7"],
        ["1.2k", "1.5k", "950"],
        ["5 MW", "6 MW", "7 mW"],
        ["12%", "15%", "0.2"],
        ["€950", "€800", "€1.2k"],
    ],
)
def test_units_are_never_mixed(cells):
    assert list(read_numbers(cells).problems) == [2]


@given(st.integers(-(10**11), 10**11), st.sampled_from([",.", ".,", " ,", "'."]))
def test_a_price_reads_back_in_each_country(cents, marks):
    text = f"{cents / 100:,.2f} €".translate(str.maketrans(",.", marks))
    assert read_numbers([text]).values == [cents / 100]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["12½", "-1 ¼", "12²"], [12.5, -1.25, None]),
        (["50 MB", "60 mb", "100 Mb"], [50, 60, None]),
        (["£1,250 pcm", "£1,400 pcm"], [1250, 1400]),
        (["1.240 €", "950 €"], [1240, 950]),
        (["€1,459", "€2"], [None, 2]),
        (["€1,240", "€1,400"], [None, None]),
    ],
)
def test_a_column_is_read_only_where_it_leaves_no_doubt(cells, expected):
    assert read_numbers(cells).values == expected
