import math
from fractions import Fraction

import pytest

from calculations import STANDARDS, InputError, Kind, Limits, lookup
from calculations.options import read_options
from tests.reference import read_csv

DIN = STANDARDS["din5480"]
INSPECTION = read_csv("fixtures/din5480/inspection_dimensions.csv")


def test_public_json_of_figure_6():
    sheet = lookup("DIN 5480 – W 120 × 3 × 38 × 8f").as_dict()
    assert (
        sheet.items()
        >= {"standard": "DIN 5480", "m": 3, "z": 38, "alpha": 30, "warnings": [], "internal": None}.items()
    )
    assert sheet["external"]["effective_width"] == {"min": None, "max": 6.243}
    assert sheet["external"]["pins"] == {"diameter": 6, "min": 125.956, "max": 126.017}
    assert sheet["external"]["span"].items() >= {"k": 7, "reliable": False}.items()


def test_sign_of_the_deviation_that_the_application_note_gets_wrong():
    shaft = lookup("W45x2x30x21x9g").external
    assert (shaft.pins.min, shaft.pins.max) == pytest.approx((48.938 - 0.120, 48.938 - 0.054))


def test_size_without_tolerance_has_nominal_values_and_no_width_limits():
    hub = lookup("N 45x2x21").internal
    assert (hub.tolerance, hub.actual_width, hub.pins.min, hub.pins.nominal) == (None, Limits(), None, 37.603)


def test_tabulated_sizes_use_the_printed_pins_in_the_usual_fit():
    for row in INSPECTION:
        sheet = lookup(f"DIN 5480 - {row['d_B']} x {row['m']} x {row['z']} x 9H 9g")
        shaft_pin = 25 if (row["d_B"], row["m"]) == ("85", "10") else float(row["D_M1"])
        assert (sheet.internal.pins.diameter, sheet.external.pins.diameter) == (float(row["D_M2"]), shaft_pin)


def test_printed_pin_that_needs_a_deep_root_says_so():
    # The 1.5 mm pin is in the table, but reaches past the theoretical root of 27 mm.
    assert "need a flat" in " ".join(lookup("N 27x1x26x9H").warnings)


@pytest.mark.parametrize(
    ("text", "read", "expected"),
    [
        ("W 45x2x21", lambda sheet: (sheet.external.span.k, sheet.external.span.nominal), (4, 21.400)),
        ("W 85x10x7", lambda sheet: (sheet.external.pins.diameter, sheet.external.pins.nominal), (25, 113.476)),
        ("W 500x10x48", lambda sheet: sheet.external.major_diameter.max, 498),
        ("N 500x10x48", lambda sheet: sheet.internal.form_diameter, 498.13),
        ("W 260x8x31", lambda sheet: sheet.external.pins.nominal, 276.23),
    ],
)
def test_misprints_are_marked_and_never_reach_a_limit(text, read, expected):
    sheet = lookup(text)
    assert read(sheet) == expected
    assert sheet.discrepancies


@pytest.mark.parametrize(
    ("option", "method", "limits"),
    [
        ("shaft_method", "broaching", (113.4 - 1.15, 113.4)),
        ("shaft_method", "hobbing", (113.4 - 1.15, 113.1)),
        ("shaft_method", "shaping", (113.4 - 1.15, 112.8)),
        ("shaft_method", "cold_rolling", (113.4 - 2.28, 113.4 - 1.74)),
        ("hub_method", "shaping", (120.6, 120.76)),
    ],
)
def test_root_by_method(option, method, limits):
    sheet = lookup("120x3x38x9H8f", **{option: method})
    root = sheet.external.minor_diameter if option == "shaft_method" else sheet.internal.major_diameter
    assert (root.min, root.max) == pytest.approx(limits)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("W 50x5x8", {"shaft_method": "cold_rolling"}),
        ("WA 120x3x38xh6x9e", {"shaft_method": "hobbing"}),
        ("N 120x3x38", {"k": 7}),
        ("W 120x3x38", {"external_pin": math.nan}),
    ],
)
def test_option_that_does_not_apply_is_refused(text, options):
    with pytest.raises(InputError) as caught:
        lookup(text, **options)
    assert caught.value.field in options


def test_external_diameter_centring():
    sheet = lookup("A 120x3x38xH7h6x9H9e")
    assert sheet.internal.major_diameter == Limits(120, 120.035)
    assert sheet.external.major_diameter == Limits(119.978, 120)
    assert sheet.internal.minor_diameter == Limits(114, 114.22)
    assert sheet.external.minor_diameter == Limits(112.53, 113.4)
    assert (sheet.internal.shape.chamfer, sheet.external.shape.chamfer) == pytest.approx((0, 0.3))
    assert sheet.internal.form_diameter == 119.49


def test_internal_diameter_centring():
    sheet = lookup("I 120x3x38xH7h6x9H9e")
    assert sheet.internal.minor_diameter == Limits(114, 114.035)
    assert sheet.external.minor_diameter == Limits(113.978, 114)
    assert sheet.internal.major_diameter == Limits(120, 120.87)
    assert sheet.external.form_diameter == 114.51


def test_diameter_fit_that_is_not_held_has_no_limits():
    sheet = lookup("WA 120x3x38xv6x9e")
    assert sheet.external.major_diameter == Limits()
    assert "v6 are not available" in sheet.warnings[0]


def test_double_teeth():
    sheet = lookup("A 120x3x19(38)")
    assert sheet.external.pins.nominal == pytest.approx((126.095 - 6) * math.cos(math.pi / 38) + 6, abs=0.001)
    assert sheet.external.span is None  # The table's k = 7 is odd, and 6 or 8 miss the flanks.
    assert sheet.internal.pins is None
    assert "Double spaces" in " ".join(sheet.warnings)


def test_double_teeth_in_a_hub_move_the_pins_closer():
    sheet = lookup("I 120x3x19(38)")
    assert sheet.internal.pins.nominal == pytest.approx((109.110 + 5.25) * math.cos(math.pi / 38) - 5.25, abs=0.001)
    assert sheet.external.pins is None
    assert sheet.external.span.k % 2 == 1


def test_untabulated_sizes_are_marked():
    assert lookup("W 25x1.25x19").origin == "calculated"
    assert len(lookup("W 25x1.25x19").warnings) == 1
    assert "above the normal 0.45" in lookup("W 45x2x20").warnings[1]
    assert "outside the normal range" in lookup("W 100x1x98").warnings[1]


def test_guide_values_and_runout():
    details = lookup("W 120x3x38x8f").external.as_dict()["details"]
    assert details.items() >= {"deviation": -28, "total_tolerance": 63, "total_pitch": 40, "runout": 60}.items()


def test_table_7_lookup_names_its_cells():
    inputs = read_options(DIN.tolerance_inputs(), {"module": "2", "diameter": "45", "grade": "9", "letter": "g"})
    values = DIN.tolerance_values(inputs)
    assert [cell.row[cell.column] for cell in values.cells[:4]] == [-11, 71, 45, 26]


def test_all_letters_and_classes():
    assert [len(DIN.fields.all(kind)) for kind in Kind] == [6 * 8, 18 * 8]


def test_extension_is_every_untabulated_size_in_the_normal_range():
    tabulated = {(Fraction(row["m"]), int(row["d_B"]), int(row["z"])) for row in INSPECTION}
    expected = {
        (m, d_B, z)
        for m in {m for m, _, _ in tabulated}
        for z in range(6, 83)
        for d_B in range(math.ceil(m * (z + 1)), math.floor(m * (z + 2)) + 1)
        if 6 <= d_B <= 500 and (d_B <= 200 if m <= 1.5 else 12 < d_B <= 400 if m <= 4 else d_B > 25)
    }
    # With six teeth and little shift the form circle falls inside the base circle.
    without_involute = {size for size in expected if size[1] - 2 * size[0] - 0.056 < size[0] * size[2] * 0.8661}
    found = {
        (Fraction(str(size.designation.module)), size.reference_diameter, size.designation.teeth)
        for size in DIN.calculated_sizes()
    }
    assert found == expected - tabulated - without_involute


@pytest.mark.sweep
def test_every_calculated_size_has_usable_pins():
    for size in DIN.calculated_sizes():
        assert all(member.pins and member.pins.nominal for member in lookup(size.designation).members)
