import math

import pytest

from calculations import DesignationError, InputError, lookup
from calculations.inspection import inspect
from tests.reference import constructed_pin_dimension


def test_limits_for_the_shops_own_pin():
    pins = lookup("W 45x2x21x9g", external_pin="4,5").external.pins
    assert pins.min == pytest.approx(constructed_pin_dimension(2, 21, 30, 3.52147, 4.5, False, 22.9), abs=0.001)


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("W 45x2x21x9g", {"external_pin": 9}, "misses the involute"),
        ("W 45x2x21x9g", {"external_pin": 3}, "rests on the root"),
        ("W 45x2x21x9g", {"external_pin": 2.4, "shaft_method": "cold_rolling"}, "sinks"),
        ("N 45x2x21x9H", {"internal_pin": 6}, "misses the involute"),
        ("W 45x2x21x9g", {"k": 6}, "miss the involute"),
    ],
)
def test_unusable_pin_or_k_is_refused(text, options, cause):
    with pytest.raises(InputError, match=cause):
        lookup(text, **options)


@pytest.mark.parametrize(
    ("text", "measured", "width", "verdict"),
    [
        ("W 120x3x38x8f", 125.956, 6.180, "pass"),
        ("W 120x3x38x8f", 125.955, 6.179, "fail"),
        ("W 120x3x38x8f", 126.030, 6.228, "undecided"),
        ("W 120x3x38x8f", 126.095, 6.271, "fail"),
        ("N 120x3x38x9H", 109.169, 6.305, "pass"),
        ("N 120x3x38x9H", 109.300, 6.381, "fail"),
        ("N 120x3x38x9H", 109.140, 6.288, "undecided"),
        ("N 120x3x38x9H", 109.100, 6.265, "fail"),
        ("EXT 25z x 1m x 30R x 6e", 28.036, 1.498, "pass"),
    ],
)
def test_width_and_verdict_from_pins(text, measured, width, verdict):
    result = inspect(lookup(text), pins=[measured])
    assert result.readings[0].width == pytest.approx(width, abs=0.0011)
    assert result.verdict == verdict


@pytest.mark.parametrize(
    ("method", "verdicts"),
    [("basic", "fail pass undecided"), ("B", "undecided undecided undecided"), ("single", "fail pass fail")],
)
def test_inspection_method_decides_the_verdict(method, verdicts):
    result = inspect(lookup("EXT 25z x 1m x 30R x 6e", inspection=method), spans=[13.29, 13.32, 13.35])
    assert [reading.verdict for reading in result.readings] == verdicts.split()


def test_fields_that_the_part_would_meet():
    met = inspect(lookup("W 120x3x38x8f"), pins=[125.96, 126.01]).fields_met
    assert {"8f", "9g"} <= set(met)
    assert not {"8h", "5f"} & set(met)


@pytest.mark.parametrize("value", [0, -1, math.inf, math.nan, 12.6, 300])
def test_impossible_reading_is_refused(value):
    with pytest.raises(InputError):
        inspect(lookup("W 120x3x38x8f"), pins=[value])


def test_a_pair_must_be_split_first():
    with pytest.raises(DesignationError) as caught:
        inspect(lookup("120x3x38x9H8f"))
    assert len(caught.value.suggestions) == 2
