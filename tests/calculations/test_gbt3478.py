import math

import numpy as np
import pytest

from calculations import STANDARDS, InputError, Limits, lookup
from tests.reference import across, seat_pin


def details(text, **options):
    return lookup(text, **options).only_member().as_dict()["details"]


def test_catalog_has_every_profile_module_and_tooth_count():
    assert len(STANDARDS["gbt3478"].sizes) == (3 * 14 + 9) * 91


def test_other_tooth_counts_are_calculated_and_marked():
    sheet = lookup("EXT 120z x 2m x 30R x 5h GB/T 3478.1")
    assert (sheet.origin, sheet.external.major_diameter.max) == ("calculated", 242)
    assert "calculated" in sheet.warnings[0]


def test_iso_designation_says_which_rules_were_used():
    sheet = lookup("EXT 24z x 2,5m x 30R x 5f - ISO 4156")
    assert sheet.standard == "ISO 4156"
    assert "GB/T 3478.1-2008" in sheet.warnings[0]


def test_mixed_roots_and_classes():
    sheet = lookup("INT/EXT 24z×2.5m×30P/R×6H/5h GB/T 3478.1—2008")
    assert sheet.internal.designation == "INT 24z x 2.5m x 30P x 6H GB/T 3478.1-2008"
    assert (sheet.internal.major_diameter.min, sheet.external.minor_diameter.max) == (63.75, 55.5)


def test_verified_printed_tolerance_wins_over_the_rounded_formula():
    # The formula gives 19.5 for class 4 and 77.9 for class 7; table 7 prints 77.
    assert details("EXT 10z x 0.25m x 45 x 7h")["total_tolerance"] == 77


def test_swapped_columns_of_table_18_are_not_used():
    assert details("EXT 10z x 5m x 30R x 7h")["total_tolerance"] == 213
    assert details("EXT 10z x 5m x 30R x 6h")["total_profile"] == 48
    assert [cell.printed for cell in lookup("EXT 10z x 5m x 30R x 7h").discrepancies] == ["48"]


def test_table_23_misprint_is_not_used():
    assert details("EXT 35z x 10m x 30R x 5f")["deviation"] == -62


def test_length_changes_the_allowance_but_not_the_total():
    found = details("INT 25z x 1m x 30P x 5H", length="100")
    assert (found["total_helix"], found["total_tolerance"]) == (15, 55)
    assert found["allowance"] == round(0.6 * math.hypot(31.25, 19.28, 15))
    with pytest.raises(InputError, match="whole tolerance"):
        lookup("INT 25z x 1m x 30P x 5H", length=9000)


def test_root_tolerance_by_choice():
    assert lookup("INT 25z x 1m x 30P x 5H", root_grade=14).internal.major_diameter == Limits(26.5, 27.02)


def test_k_fit_moves_the_root_but_not_the_tip():
    shaft = lookup("EXT 25z x 1m x 30P x 5k").external
    assert (shaft.actual_width.min, shaft.effective_width.max) == (1.571, 1.626)
    assert (shaft.major_diameter.max, shaft.minor_diameter.max) == (26, 23.595)


def test_runout_series_and_a_cell_out_of_order():
    assert [details("EXT 25z x 1m x 30P x 5h")[f"runout_{series}"] for series in "abcd"] == [16, 25, 36, 45]
    assert "runout_a" not in details("EXT 25z x 1m x 30P x 5h", runout="C")
    assert details("EXT 25z x 1m x 30P x 4h")["runout_a"] is None


@pytest.mark.parametrize(
    ("method", "hub", "shaft"),
    [
        ("basic", "effective.min actual.max", "effective.max actual.min"),
        ("A", "effective.min effective.max actual.max", "effective.max effective.min actual.min"),
        ("B", "effective.min effective.max", "effective.min effective.max"),
        ("single", "actual.min actual.max", "actual.min actual.max"),
    ],
)
def test_inspection_method_decides_what_binds(method, hub, shaft):
    sheet = lookup("INT/EXT 24z x 2.5m x 30R x 5H/5h", inspection=method)
    for member, expected in ((sheet.internal, hub), (sheet.external, shaft)):
        marked = {entry.key for entry in member.entries if entry.role == "binding" and "width" in entry.key}
        assert marked == set(expected.replace(".", "_width.").split())


def test_straight_flanks_warn_above_40_microns():
    assert details("INT 10z x 1m x 45ST x 6H")["departure_1"] == 46
    assert "46 µm" in lookup("INT 10z x 1m x 45ST x 6H GB/T 3478.1").warnings[0]
    assert lookup("INT 24z x 1.5m x 45ST x 6H GB/T 3478.1").warnings == ()


def test_pins_lie_against_the_straight_flanks_not_the_involute():
    hub = lookup("INT 25z x 1.5m x 45ST x 6H").internal
    half_angle = math.radians(90 - 180 / 25) / 2
    on_pitch_circle = 18.75 * np.exp(1j * hub.actual_width.max / 37.5)
    ends = on_pitch_circle + np.array([-3, 3]) * np.exp(-1j * half_angle)
    centre, _ = seat_pin(np.column_stack([ends.real, ends.imag]), hub.pins.diameter, 16.5, 19)
    assert hub.pins.max == pytest.approx(across(centre, hub.pins.diameter, 25, internal=True), abs=0.001)


def test_diameters_beyond_iso_286_have_no_invented_tolerance():
    sheet = lookup("EXT 200z x 10m x 30R x 5h GB/T 3478.1")
    assert sheet.external.major_diameter == Limits(None, 2010)
    assert "1250" in sheet.warnings[-1]


def test_interference_fit_that_lifts_the_form_circle_past_the_hubs_tips_is_flagged():
    # es_v = 77 µm raises the form diameter by more than the 50 µm of two form clearances.
    assert "fillets" in " ".join(lookup("EXT 10z x 0.25m x 45 x 7k").warnings)
    assert "fillets" not in " ".join(lookup("EXT 10z x 0.25m x 45 x 7h").warnings)
