"""Every catalog size. With SPLINECAT_FULL_SWEEP=1, as in CI, in every field; otherwise the fields take turns."""

import math
import os
import random

import numpy as np
import pytest

from calculations import STANDARDS, Kind, din5480, gbt3478, lookup
from tests.reference import constructed_pin_dimension

FULL = os.environ.get("SPLINECAT_FULL_SWEEP") == "1"
PARTS = 8


def members(standard, sizes, every_field=False):
    for index, size in enumerate(sizes):
        for kind in Kind:
            fields = standard.fields.all(kind)
            for tolerance in fields if every_field else [fields[7 * index % len(fields)]]:
                yield size.designation.with_members({kind: tolerance})


def pin_centre(member, sheet, dimension):
    chord = math.cos(math.pi / (2 * sheet.z)) if sheet.z % 2 else 1
    return (dimension + (member.pins.diameter if member.kind is Kind.INTERNAL else -member.pins.diameter)) / chord


def check(sheet):
    member = sheet.only_member()
    major, minor, actual, effective = (
        member.major_diameter,
        member.minor_diameter,
        member.actual_width,
        member.effective_width,
    )
    assert all(entry.value is None or math.isfinite(entry.value) for entry in member.entries)
    assert 0 < actual.min < actual.max
    assert minor.min < minor.max < member.form_diameter < major.min < major.max
    assert effective.min < actual.min if member.kind is Kind.INTERNAL else actual.max < effective.max
    if member.pins is None:
        assert "No standard pin" in " ".join(sheet.warnings)
        return
    assert member.pins.min < member.pins.max
    pin, base = member.pins.diameter, sheet.m * sheet.z * math.cos(math.radians(sheet.alpha))
    needs_deep_root = "need a flat" in " ".join(sheet.warnings)
    slack = 0.002
    for dimension in (member.pins.min, member.pins.max):
        centre = pin_centre(member, sheet, dimension)
        roll = math.sqrt(centre**2 - base**2)
        if member.kind is Kind.INTERNAL:
            assert minor.max - slack <= math.hypot(base, roll + pin) <= member.form_diameter + slack
            assert centre + pin <= (major.max if needs_deep_root else major.min) + slack
            assert centre - pin < minor.min + slack
        else:
            assert member.form_diameter - slack <= math.hypot(base, roll - pin) <= major.min + slack
            assert centre - pin >= (minor.min if needs_deep_root else minor.max) - slack
            assert centre + pin > major.max - slack


@pytest.mark.parametrize("part", range(PARTS))
@pytest.mark.parametrize("standard", STANDARDS.values(), ids=STANDARDS)
@pytest.mark.sweep
def test_limits_are_in_order_and_pins_touch_the_involute(standard, part):
    for designation in members(standard, standard.sizes[part::PARTS], FULL):
        check(lookup(designation))


def sample(standard, count):
    return list(members(standard, random.Random(5480).sample(standard.sizes, count)))


@pytest.mark.parametrize("standard", STANDARDS.values(), ids=STANDARDS)
def test_pin_dimensions_agree_with_a_geometric_construction(standard):
    sheets = [sheet for sheet in map(lookup, sample(standard, 60)) if sheet.only_member().pins]
    assert len(sheets) > 110
    for sheet in sheets:
        member = sheet.only_member()
        near = pin_centre(member, sheet, member.pins.min) / 2
        basics = sheet.m, sheet.z, sheet.alpha, member.shape.actual_width.min, member.pins.diameter
        assert member.pins.min == pytest.approx(
            constructed_pin_dimension(*basics, member.shape.internal, near), abs=0.00055
        )


def test_results_do_not_depend_on_the_order_of_calls():
    texts = [str(designation) for standard in STANDARDS.values() for designation in sample(standard, 50)]
    first = {text: lookup(text).as_dict() for text in texts}
    for text in reversed(texts):
        if "GB/T" in text:
            lookup(text, length=7, root_grade=14)
        assert lookup(text).as_dict() == first[text]


@pytest.mark.parametrize("standard", STANDARDS.values(), ids=STANDARDS)
def test_array_functions_agree_with_datasheets(standard):
    for designation in sample(standard, 25):
        sheet = lookup(designation)
        member = sheet.only_member()
        grade, letter = member.shape.tolerance
        pin = member.pins.diameter if member.pins else math.nan
        if standard.key == "din5480":
            found = din5480.limits(designation.reference_diameter, sheet.m, sheet.z, grade, letter, pin)
        else:
            found = gbt3478.limits(sheet.m, sheet.z, sheet.alpha, grade, letter, pin)
        limits = (member.actual_width, member.effective_width, member.pins)
        expected = np.array([getattr(item, end, None) for item in limits for end in ("min", "max")], dtype=float)
        np.testing.assert_allclose(np.array(found), expected, atol=0.000501, rtol=0)


def test_array_functions_give_nan_for_what_the_standards_do_not_allow():
    din = din5480.limits([45, 45, 45, 45, math.nan], [2, 2.2, 2, 2, 2], [21, 19, 25, 21, 21], [9, 9, 9, 13, 9], "g", 4)
    gbt = gbt3478.limits([1, 1.1, 4, 1, 1], [25, 25, 25, 5, 25], 45, [5, 5, 5, 5, 8], "h", 2.36)
    for result in (din, gbt):
        assert np.isnan(result.pins_min).tolist() == [False, True, True, True, True]


def test_tooth_counts_beyond_the_tables_can_exist():
    standard = STANDARDS["gbt3478"]
    sizes = [size for teeth in (6, 7, 8, 9, 101, 200) for size in standard.sizes_with_teeth(teeth)]
    for designation in members(standard, [size for size in sizes if size.major_diameter < 1000]):
        check(lookup(designation))
