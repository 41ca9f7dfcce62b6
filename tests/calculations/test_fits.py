import math

import pytest

from calculations import InputError, parse
from calculations.fits import find_fits, mate
from tests.reference import read_csv


def read(text):
    return parse(text).designation


def test_backlash_of_the_standards_example():
    play = mate(read("W 120x3x38x8f"), read("N 120x3x38x9H")).backlash
    assert (play.effective_min, play.actual_min, play.actual_max) == (0.028, 0.085, 0.181)
    assert play.angle(0.181) == pytest.approx(math.degrees(0.181 / 57), abs=1e-4)
    assert not play.effective_max_is_limit


def test_gbt_backlash_from_annex_c():
    play = mate(read("INT 25z x 1m x 30P x 5H"), read("EXT 25z x 1m x 30R x 6e")).backlash
    assert (play.effective_min, play.effective_max) == pytest.approx((1.571 - 1.531, 1.603 - 1.478))
    assert (play.actual_min, play.actual_max) == pytest.approx((1.594 - 1.498, 1.626 - 1.445))


@pytest.mark.parametrize("row", read_csv("fixtures/din5480/fit_types.csv"), ids=lambda row: row["fit"] + row["grade"])
def test_type_of_fit_agrees_with_table_9(row):
    types = {
        mate(read(f"120x3x38x{hub} {shaft}")).backlash.type
        for hub, shaft in zip(row["hubs"].split() * 5, row["shafts"].split(), strict=False)
    }
    assert types == {row["fit"]}


@pytest.mark.parametrize(
    ("one", "other", "reason"),
    [
        ("N 45x2x21x9H", "EXT 21z x 2m x 30R x 5f", "never mates"),
        ("N 45x2x21x9H", "W 44x2x21x9g", "Reference diameter differs: hub 45, shaft 44"),
        ("N 120x3x38x9H", "WA 120x3x38xh6x9e", "Centring differs"),
        ("NA 120x3x38xH7x9H", "WA 120x3x19(38)xh6x9e", "Double teeth differs"),
        ("INT 24z x 2m x 45 x 5H", "EXT 24z x 2m x 30R x 5f", "Pressure angle differs"),
        ("W 45x2x21x9g", "W 45x2x21x8f", "Both are shafts"),
    ],
)
def test_reason_for_not_mating(one, other, reason):
    result = mate(read(one), read(other))
    assert (result.mates, result.backlash) == (False, None)
    assert reason in result.reasons[0]


def test_iso_and_gbt_spellings_of_one_size_mate():
    assert mate(read("INT 24z x 1.5m x 45ST x 6H"), read("EXT 24z x 1.5m x 45 x 7h ISO 4156")).mates


def test_fit_finder_keeps_to_the_range_and_ranks():
    approved = {"DIN 5480 - N 120 x 3 x 38 x 6H", "DIN 5480 - W 120 x 3 x 38 x 6e"}
    fits = find_fits(read("120x3x38"), 0.025, 0.185, approved)
    assert all(fit.backlash.effective_min >= 0.025 and fit.backlash.actual_max <= 0.185 for fit in fits)
    assert [str(fit.designation)[-5:] for fit in fits[:3]] == ["6H 6e", "8H 8f", "7H 8f"]
    grades = [sum(field.grade for _, field in fit.designation.members) for fit in fits[3:]]
    assert grades == sorted(grades, reverse=True)
    assert "DIN 5480 - 120 x 3 x 38 x 9H 8f" in [str(fit.designation) for fit in fits]


@pytest.mark.parametrize(("least", "greatest"), [(0.2, 0.1), (0, math.inf), (math.nan, 1)])
def test_fit_finder_refuses_impossible_ranges(least, greatest):
    with pytest.raises(InputError):
        find_fits(read("120x3x38"), least, greatest)
