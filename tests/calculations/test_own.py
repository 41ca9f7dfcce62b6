"""Own splines, against the standard ones whose numbers they are given."""

import math
import random
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculations import ALL_STANDARDS, InputError, Kind, Limits, SplineError, lookup, own, parse
from calculations.fits import mate
from calculations.identify import Measured, identify
from calculations.inspection import inspect
from calculations.profile import assumptions, contour

# W 45 x 2 x 21 x 9g; the pin limits are from the standard's application note.
TEETH = {"teeth": 21, "module": 2, "pressure_angle": 30}
DIAMETERS = {"major_min": 44.44, "major_max": 44.6, "minor_min": 39.8, "minor_max": 40.6}
PINS = {"pin": 4, "pins_min": 48.818, "pins_max": 48.884}
COMPARED = ("major_diameter", "minor_diameter", "actual_width", "effective_width", "pins", "span")


def shaft(**numbers):
    return own.define("Test", "external", "D-1", **TEETH | DIAMETERS | PINS | numbers)


def standard_members():
    chance = random.Random(5482)
    for standard in ALL_STANDARDS.values():
        for size in chance.sample(standard.sizes, 50):
            for kind in Kind:
                yield chance.choice(list(standard.likely_shapes(size.designation, kind)))


def assert_same(entered, source, within=0.001):
    ours, theirs = (sheet.only_member().as_dict() for sheet in (entered, source))
    for key in COMPARED:
        for end in ("min", "max") if theirs[key] else ():
            assert ours[key][end] == (theirs[key][end] and pytest.approx(theirs[key][end], abs=within + 1e-9)), (
                source.designation,
                key,
            )


@pytest.mark.parametrize(
    "left_out", [(), ("width_min", "width_max"), ("pins_min", "pins_max")], ids=["both", "pins", "widths"]
)
@pytest.mark.sweep
def test_standard_splines_entered_by_their_numbers_give_their_datasheets_back(left_out):
    for designation in standard_members():
        source = lookup(designation)
        member, start = source.only_member(), own.start_from(source)
        # Unrounded where the start has rounded to 0.0001 in, or where pins would magnify the rounding of a width.
        numbers = start["numbers"] | {
            f"width_{end}": value for end, value in member.shape.actual_width.as_dict().items() if value
        }
        if member.shape.inch:
            exact = {"effective": member.effective_width, "pins": member.pins}
            numbers |= {
                f"{name}_{end}": getattr(ends, end) for name, ends in exact.items() if ends for end in ("min", "max")
            }
        if member.pins:
            numbers = {name: value for name, value in numbers.items() if name not in left_out}
        assert_same(lookup(own.checked(start | {"name": "Copy", "numbers": numbers})), source)


def test_starting_from_a_datasheet_repeats_it_as_printed():
    for designation in standard_members():
        source = lookup(designation)
        copy = own.checked(own.start_from(source) | {"name": "Copy"})
        assert_same(lookup(copy), source, within=0.004 if copy.inch else 0.001)
        assert own.from_definition(copy.definition()["own"]) == copy


def test_any_pin_span_and_backlash_follow_from_limits_over_one_pin():
    entered, hub = shaft(effective_max=3.593), parse("N45x2x21x9H").designation
    for options in ({"external_pin": 4.5}, {"k": 4}):
        ours, theirs = lookup(entered, **options).external, lookup("W45x2x21x9g", **options).external
        for name in ("pins", "span"):
            assert getattr(ours, name).min == pytest.approx(getattr(theirs, name).min, abs=0.00101)
    ours, theirs = mate(hub, entered).backlash, mate(hub, parse("W45x2x21x9g").designation).backlash
    assert (ours.actual_min, ours.actual_max) == (theirs.actual_min, theirs.actual_max)


def test_entered_limits_bind_and_name_their_drawing():
    sheet = lookup(shaft())
    result = inspect(sheet, [48.817, 48.818, 48.884, 48.885], major_diameter=[44.61])
    assert [reading.verdict for reading in result.readings] == ["fail", "pass", "pass", "fail", "fail"]
    assert {entry.source.citation for entry in sheet.external.entries if entry.key.startswith(("pins", "major"))} == {
        "entered from drawing D-1"
    }


def test_inch_drawing_with_one_limit_over_pins():
    numbers = {"teeth": 13, "diametral_pitch": 16, "pressure_angle": 30, "pin": 0.12, "pins_min": 0.985}
    sheet = lookup(own.define("Pump", "external", unit="in", effective_max=0.0982, **numbers))
    assert (sheet.m, sheet.external.pins.min, sheet.external.pins.max) == (1.5875, pytest.approx(25.019), None)
    readings = inspect(sheet, [round(25.4 * inches, 9) for inches in (0.9849, 0.985, 0.995)]).readings
    assert [reading.verdict for reading in readings] == ["fail", "pass", "fail"]
    hub = parse("INT 13T 16/32 FLAT ROOT SIDE FIT CLASS 5").designation
    play = mate(hub, sheet.parsed).backlash
    assert (play.actual_min, play.actual_max > 0, play.unconfirmed) == (None, True, True)


def test_what_is_not_entered_is_not_reported_and_the_contour_says_what_it_assumed():
    member = lookup(own.define("Bare", "external", **TEETH | PINS)).external
    values = member.as_dict()
    assert [values["form_diameter"], values["root_radius"], *values["nominal"].values()] == [None] * 7
    assert member.major_diameter == member.minor_diameter == Limits()
    assert "Major diameter" in assumptions(member.shape, contour(member.shape))[0]
    assert lookup(own.define("No width", "external", **TEETH | DIAMETERS)).external.pins is None


def test_name_alone_or_too_few_numbers():
    for numbers in ({}, {"teeth": 18, "major_nominal": 35}):
        sheet = lookup(own.define("B 35x31 DIN 5482", "external", **numbers))
        assert (sheet.members, [entry.value for entry in sheet.entries]) == ((), list(numbers.values()))
        assert "Module" in sheet.warnings[0]
        with pytest.raises(SplineError, match="do not determine"):
            mate(parse("N45x2x21x9H").designation, sheet.parsed)


@pytest.mark.parametrize(
    ("hub", "cause"),
    [
        ("N45x2x21x9H", None),
        ("N47x2x22x9H", "Number of teeth"),
        ("N46x2x21x9H", "wider than"),
        ("N44x2x21x9H", "too large"),
        ("6x23H7x26H10x6H9", "forms"),
    ],
)
def test_mating_is_judged_by_the_limits(hub, cause):
    result = mate(shaft(), parse(hub).designation)
    assert result.mates == (cause is None)
    assert cause is None or cause in " ".join(result.reasons)


def test_identify_finds_an_own_spline():
    entered = own.define("Odd", "external", teeth=19, module=1.9, pressure_angle=30, major_min=37.8, major_max=38)
    assert identify(Measured(Kind.EXTERNAL, 19, 37.9), [shaft(), entered]).candidates[0].designation == entered


@pytest.mark.parametrize(
    ("numbers", "field", "cause"),
    [
        ({"major_min": 44.7}, "major_max", "must lie above"),
        ({"minor_max": 44.5}, "major_min", "must lie above"),
        ({"major_max": 446}, "major_max", "too far apart"),
        ({"major_min": 50, "major_max": 50.1}, "major_min", "come to a point"),
        ({"module": 3}, "pins_min", "No tooth"),
        ({"module": 3, "pins_min": None, "pins_max": None}, "major_min", "base circle"),
        ({"width_min": 3.4}, "pins_min", "means a width of 3.521"),
        ({"pins_min": None, "pins_max": None, "width_min": 6.3}, "width_min", "less than the pitch"),
        ({"pins_min": None, "pins_max": None, "width_min": 3.5, "pin": 12}, "pin", "misses the involute"),
        ({"pin": None}, "pin", "needs the diameter"),
        ({"form_diameter": 45}, "form_diameter", "between root and tips"),
        ({"effective_max": 3.5}, "effective_max", "not the reverse"),
        ({"root_radius": 3}, "root_radius", "whole depth"),
        ({"k": 12}, "k", "miss the involute"),
        ({"teeth": 2}, "teeth", "whole number"),
        ({"pressure_angle": float("nan")}, "pressure_angle", "number from"),
        ({"diametral_pitch": 16}, "module", "contradict"),
        ({"flanks": "straight"}, "module", "no such number"),
        ({"colour": 1}, "colour", "Choose one of"),
    ],
)
def test_impossible_geometry_is_refused_at_its_field(numbers, field, cause):
    with pytest.raises(InputError, match=cause) as caught:
        shaft(**numbers)
    assert caught.value.field == field


@pytest.mark.parametrize("member", Kind)
def test_keys_that_leave_no_room_between_them_are_refused(member):
    with pytest.raises(InputError):
        own.define("Wide", member, flanks="straight", teeth=6, minor_nominal=23, major_nominal=26, width_nominal=12)


@given(st.data())
def test_any_damaged_drawing_is_refused_or_gives_finite_numbers(data):
    source = data.draw(
        st.sampled_from(["W45x2x21x9g", "N20x1x18x9H", "INT 9T 16/32 FLAT ROOT SIDE FIT CLASS 5", "6x23f7x26a11x6d10"])
    )
    start = own.start_from(lookup(source))
    numbers = {name: value for name, value in start["numbers"].items() if data.draw(st.integers(0, 3))}
    for name in data.draw(st.sets(st.sampled_from(sorted(start["numbers"].keys() - {"teeth", "k"})), max_size=2)):
        numbers[name] = start["numbers"][name] * data.draw(st.sampled_from([0.1, 0.8, 0.97, 1.03, 1.2, 25.4]))
    try:
        sheet = lookup(own.checked(start | {"name": "Damaged", "numbers": numbers}))
    except InputError:
        return
    assert "nan" not in str(sheet.as_dict()).replace("nominal", "")
    for member in sheet.members:
        with suppress(SplineError):
            assert all(math.isfinite(sum(vertex)) for vertex in contour(member.shape, chord_error=0.01).vertices)
