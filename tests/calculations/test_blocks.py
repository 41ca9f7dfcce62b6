"""Rows with both limits, inches, and the neighbouring pins."""

import random
from decimal import Decimal

import pytest

from calculations import InputError, lookup
from calculations.blocks import in_unit, neighbouring_pins, rows_of, shown_unit
from calculations.registry import STANDARDS
from tests.reference import constructed_pin_dimension

KINDS = [
    "120x3x38x9H8f",
    "45x2x21",
    "A 17x1.25x6(12)",
    "INT/EXT 10z x 1m x 45ST x 4H/4k",
    "13T 16/32 FLAT ROOT SIDE FIT CLASS 5",
    "9T 16/32",
    "6x23H7/f7x26H10/a11x6H9/d10",
]


def sample_sheets(count):
    generator = random.Random(15)
    for standard in STANDARDS.values():
        for size in generator.sample(standard.printed_sizes(), count):
            plain = size.designation
            members = {
                kind: generator.choice(standard.recommended_fits(plain))[index]
                for index, kind in enumerate(plain.kinds)
            }
            yield lookup(plain.with_members(members))


@pytest.mark.parametrize("text", KINDS)
def test_every_entry_is_in_one_row_and_limits_are_in_their_columns(text):
    for member in lookup(text).members:
        rows = rows_of(member.entries)
        assert sorted(entry.key for row in rows for entry in row.entries) == sorted(e.key for e in member.entries)
        assert len({row.label for row in rows}) == len(rows)
        columns = {entry.key: end for row in rows for end in ("min", "max") if (entry := getattr(row, end))}
        limits = [entry.key for entry in member.entries if entry.key.endswith((".min", ".max"))]
        assert [columns[key] for key in limits] == [key[-3:] for key in limits]
        assert columns.get("form_diameter") in (None, "min" if member.shape.internal else "max")


def test_converted_limits_lie_within_the_metric_ones_by_less_than_a_step():
    for sheet in sample_sheets(30):
        for metric, inch in zip(sheet.members, in_unit(sheet, "in").members, strict=True):
            assert [entry.text for entry in inch.entries] == [entry.text for entry in metric.entries]
            assert inch.as_dict() == metric.as_dict()
            for row in rows_of(inch.entries):
                for entry, inward in ((row.min, 1), (row.max, -1)):
                    if entry:
                        gap = inward * (Decimal(entry.inch_text) * Decimal("25.4") - Decimal(entry.text))
                        assert 0 <= gap < Decimal("0.000254"), (sheet.designation, entry.key)


def test_a_module_stays_in_mm_and_an_inch_spline_can_be_shown_in_mm():
    sizes = {entry.key: entry.inch_text for entry in in_unit(lookup("EXT 20z x 2.5m x 30R"), "in").entries}
    assert (sizes["module"], sizes["pitch_diameter"]) == ("", f"{50 / 25.4:.5f}")
    inch = lookup("EXT 16T 16/32")
    assert [shown_unit(sheet) for sheet in (inch, in_unit(inch, "mm"))] == ["in", "mm"]
    assert in_unit(inch, "in") == in_unit(inch, None) == inch
    with pytest.raises(InputError, match="mm, in"):
        in_unit(inch, "cm")


def test_neighbouring_pins_agree_with_a_construction_and_can_be_chosen():
    checked = 0
    for sheet in sample_sheets(6):
        for member in sheet.members:
            lines, shape = neighbouring_pins(sheet, member), member.shape
            assert member.pins.diameter not in [line.pins.diameter for line in lines]
            for pins, _diameter, row in lines:
                assert lookup(member.designation, **{f"{member.kind}_pin": pins.diameter}).only_member().pins == pins
                for entry, width in ((row.min, shape.actual_width.min), (row.max, shape.actual_width.max)):
                    near = float(shape.flanks.pin_centre_diameter(width, pins.diameter)) / 2
                    teeth = sheet.m, sheet.z, sheet.alpha
                    built = constructed_pin_dimension(*teeth, width, pins.diameter, shape.internal, near)
                    assert float(entry.text) == pytest.approx(built, abs=0.0006)
                    checked += 1
    assert checked > 100


def test_a_pin_that_rests_on_the_root_is_not_offered():
    sheet = lookup("N 45x2x21x9H")
    with pytest.raises(InputError, match="too small"):
        lookup("N 45x2x21x9H", internal_pin=3.25)
    assert min(line.pins.diameter for line in neighbouring_pins(sheet, sheet.internal)) > 3.25


def test_neighbours_are_as_unconfirmed_as_the_datasheet_and_straight_sides_have_none():
    inch, straight = lookup("EXT 13T 16/32 FLAT ROOT SIDE FIT CLASS 5"), lookup("6x23f7x26a11x6d10")
    lines = neighbouring_pins(inch, inch.external)
    assert [(line.diameter.inch_text, line.row.unconfirmed) for line in lines] == [
        (pin, True) for pin in ("0.1120", "0.1180", "0.1250", "0.1320")
    ]
    assert neighbouring_pins(straight, straight.external) == []
