"""Load capacity: the published examples, the tables, and what is solved for."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calculations import STANDARDS, InputError, SplineError, lookup, own
from calculations.capacity import Duty, factors, formulas, gaps, rate
from calculations.capacity.checks import evaluate, long_term_limit
from calculations.capacity.choosing import CHOOSABLE, tabulated
from calculations.capacity.geometry import dimensions_of
from calculations.connection import Dimensions
from tests.reference import bisect, read_csv

EXAMPLES = read_csv("tests/data/capacity_examples.csv")
PAIR, SHAFT = "INT/EXT 44z x 2m x 30R x 5H/5h", "W45x2x21x9g"
INCH = "EXT 21T 16/32 30° FLAT ROOT SIDE FIT CLASS 5"
STEEL = {"yield_strength": 835, "tensile_strength": 980}
PRINTED = {"k1": 1.25, "k2": 1.1, "k3": 1.1, "k4": 1.5, "s_h": 1.25, "s_f": 1}
TEMPERED = {"treatment": "quenched_and_tempered", "hardness_hrc": 28, "hardness_hb": 293}
CHECKS = {
    "sigma_H": "flank_pressure",
    "sigma_F": "root_bending",
    "tau_Fmax": "root_shear",
    "sigma_v": "combined_stress",
}


def rated(text=PAIR, options=None, entered=None, **duty):
    duty = {"torque": 100, "length": 32} | STEEL | duty
    return rate(lookup(text, **options or {}), Duty(**duty), **entered or {})


def by_name(items):
    return {getattr(item, "name", None) or item.key: item for item in items}


def values(entries):
    return {entry.key: entry.value for entry in entries}


def replayed(case):
    """With the printed dimensions, which are not quite those of GB/T 3478.1."""
    given = {row["name"]: float(row["value"]) for row in EXAMPLES if (row["case"], row["kind"]) == (case, "input")}
    m, z, alpha, length = (given[name] for name in ("m", "z", "alpha", "l"))
    if "D_ee" not in given:
        force = formulas.tangential_force(given["T"], m * z)
        return {"F_t": force, "W": formulas.load_per_length(force, z, length, alpha)}
    names = {"torque": "T", "power": "P", "speed": "n", "length": "l", "bending_moment": "M_b", "diameter_factor": "K"}
    names |= {"yield_strength": "sigma_02", "tensile_strength": "sigma_b"} | {name: name.upper() for name in PRINTED}
    duty = Duty(**{name: given.get(symbol) for name, symbol in names.items()})
    sizes = Dimensions(m, z, alpha, math.pi * m / 2, *(given[name] for name in ("D_ee", "D_ie", "D_ii", "D_Fe", "rho")))
    found = evaluate(sizes, duty, factors.common_factors(duty), length)
    checks = {symbol: by_name(found.checks)[name] for symbol, name in CHECKS.items()}
    return {
        **{symbol: check.stress for symbol, check in checks.items()},
        **{f"{symbol.removesuffix('max')}_allowed": check.allowed for symbol, check in checks.items()},
        **{"T": duty.acting_torque, "F_t": found.force, "W": found.load, "S_Fn": found.root_chord},
        **{"h_w": found.working_height, "h": found.tooth_height, "d_h": found.effective_diameter},
        **{"tau_tn": found.nominal_shear, "alpha_tn": found.notch_factor},
        "sigma_H2_allowed": long_term_limit("quenched_and_tempered", given.get("HB", 0)),
    }


@pytest.mark.parametrize(
    "row",
    [row for row in EXAMPLES if row["kind"] == "result" and "WRONG" not in row["source"]],
    ids=lambda row: f"{row['case']}-{row['name']}",
)
def test_published_result(row):
    # G1 prints 4.2977 and 2.238 where G2, with the same inputs, has 4.297 and 2.239.
    is_loose = (row["source"], row["name"]) in (("G1", "S_Fn"), ("G1", "alpha_tn"))
    half_a_digit = 0.001 if is_loose else 0.51 * 10 ** -len(row["value"].partition(".")[2])
    assert replayed(row["case"])[row["name"]] == pytest.approx(float(row["value"]), abs=half_a_digit)


def test_the_two_wrong_results_come_from_the_thickness_of_another_module():
    wrong = {row["name"]: float(row["value"]) for row in EXAMPLES if "WRONG" in row["source"]}
    found = replayed("gb_24z_sheet")
    assert {name: found[name] for name in wrong} == pytest.approx({"S_Fn": 2.0597, "sigma_F": 78.93}, rel=1e-4)
    assert formulas.root_chord(math.pi, 1, 24, 30, 22.89) == pytest.approx(wrong["S_Fn"], abs=1e-6)


def test_the_standards_example_from_its_designation_has_the_true_minor_diameter():
    result = rated(torque=None, power=1500, speed=1250, **PRINTED, **TEMPERED)
    assert {check.name: (round(check.stress, 1), round(check.allowed, 1)) for check in result.checks} == {
        "flank_pressure": (109.6, 294.4),
        "root_bending": (168.3, 432.0),
        "root_shear": (211.3, 216.0),
        "combined_stress": (163.5, 368.0),
        "wear": (109.6, 110),
        "long_term_wear": (109.6, 9.4),
    }
    assert (result.passes, result.governing.name, result.is_extension) == (True, "wear", False)
    # 11458.8 · 110/109.55 and 32 · 109.55/110, to the safe side.
    assert (result.largest_torque, result.shortest_length) == (11500, 31.9)


def test_long_term_wear_fails_only_a_design_that_must_not_wear():
    result = rated(torque=11458.8, wear_free=True, **PRINTED, **TEMPERED)
    assert (result.passes, result.governing.name) == (False, "long_term_wear")
    assert result.largest_torque == pytest.approx(11458.8 * 0.032 * 293 / 109.55, rel=1e-3)


@pytest.mark.parametrize(
    ("treatment", "hardness", "limits"),
    [
        ("untreated", {"hardness_hrc": 20}, {"wear": 95}),
        ("untreated", {"hardness_hrc": 45, "hardness_hb": 200}, {"wear": 95, "long_term_wear": 5.6}),
        ("quenched_and_tempered", {"hardness_hrc": 27.9}, {"wear": 95}),
        ("quenched_and_tempered", {"hardness_hb": 250}, {"long_term_wear": 8}),
        ("hardened", {"hardness_hrc": 49}, {"wear": 170, "long_term_wear": 14.7}),
        ("carburized_or_nitrided", {"hardness_hrc": 60}, {"wear": 205, "long_term_wear": 24}),
    ],
)
def test_wear_limits_are_those_of_the_next_lower_hardness(treatment, hardness, limits):
    result = rated(treatment=treatment, **hardness)
    assert {check.name: check.allowed for check in result.checks[4:]} == pytest.approx(limits)
    assert result.not_checked.keys() == {"wear", "long_term_wear"} - limits.keys()


def test_what_is_not_stated_is_taken_at_its_worst():
    result = rated("EXT 44z x 2m x 30R x 5h")
    used = {"k1": 2.25, "k2": 3, "k3": 1.6, "k4": 1.9, "s_h": 1.5, "s_f": 1.5, "diameter_factor": 0.15}
    assert {factor.name: factor.value for factor in result.factors} == used
    assert result.checks[0].allowed == pytest.approx(835 / (1.5 * 2.25 * 3 * 1.6 * 1.9))
    assert [factor.name for factor in result.factors if factor.one_source] == ["k1", "k2", "k3", "s_f"]
    assert "worst service conditions are taken for K_1, K_2." in result.cautions[0]


@pytest.mark.parametrize(
    ("text", "duty", "name", "expected"),
    [
        (PAIR, {"driver": "light_shock", "driven": "moderate_shock"}, "k1", (1.5, 1.5, 1.5)),
        (PAIR, {"driven": "uniform"}, "k1", (1.5, 1, 1.5)),
        (PAIR, {"driver": "uniform"}, "k1", (1.75, 1, None)),
        (PAIR, {"transverse_force": "small"}, "k2", (1.5, 1.1, 1.5)),
        (PAIR, {}, "k3", (1.2, 1.1, 1.2)),
        ("INT/EXT 44z x 2m x 30R x 6H/5h", {}, "k3", (1.6, 1.3, 1.6)),
        ("45x2x21x5H5h", {}, "k3", (1.6, 1.3, 1.6)),
        (SHAFT, {"run_in": True}, "k3", (1, 1, 1)),
    ],
)
def test_factors_follow_the_conditions(text, duty, name, expected):
    factor = by_name(rated(text, **duty).factors)[name]
    assert (factor.value, factor.low, factor.high) == expected


@pytest.mark.parametrize(
    ("duty", "words"),
    [
        ({"driver": "uniform", "driven": "heavy_shock"}, "K_1 as 1.75 or more"),
        ({"k4": 1.39}, "K_4 is set below"),
        ({"bending_moment": 10}, "on D_ie"),
        ({"torque": 1e5}, "No length up to 2 pitch diameters"),
    ],
)
def test_cautions(duty, words):
    assert words in " ".join(rated(**duty).cautions)
    assert words not in " ".join(rated(k1=2).cautions)


@pytest.mark.parametrize(
    "row", read_csv("calculations/capacity/data/k4.csv"), ids=lambda row: ",".join([*row.values()][:6])
)
def test_each_cell_of_k4_holds_its_upper_ends_and_not_its_lower(row):
    def cell(end, nudge):
        m, diameter, ratio = (
            float(row[f"{band}_{end}"] or 900) + nudge for band in ("module", "diameter", "length_ratio")
        )
        return factors.k4_cells(Dimensions(m, diameter / m, *[0] * 7), ratio * diameter)

    assert cell("to", 0) == cell("over", 0.001)
    factor = factors.k4_factor(Duty(torque=1, length=1, **STEEL), cell("to", 0))
    assert (factor.low, factor.value) == (float(row["min"]), float(row["max"]))
    assert (factor.one_source, "misprinted" in str(factor.caution)) == (row["sources"] == "G1", bool(row["remark"]))


def test_bending_is_taken_on_the_minor_diameter():
    result = rated(torque=11458.8, bending_moment=5000, **PRINTED)
    bending = 5e6 / (math.pi * 84.4**3 / 32)
    assert by_name(result.checks)["combined_stress"].stress == pytest.approx(math.hypot(bending, 163.508), abs=0.001)
    broken = rated(bending_moment=30_000, **PRINTED)
    assert (broken.passes, broken.largest_torque, broken.shortest_length) == (False, None, None)


def test_a_longer_spline_can_fail_where_a_shorter_one_passes():
    # Root shear is 211.3 MPa at 11458.8 N·m, and 490/K4 are allowed: enough with 1.9, not with 2.8.
    easy = {"torque": 11458.8, "k1": 1, "k2": 1, "k3": 1, "s_f": 1}
    result = rated(length=89, **easy)
    assert (result.passes, result.lengths[-1][1], rated(length=88, **easy).passes) == (False, 88, True)
    assert "A shorter spline carries" in result.cautions[-1]


def test_lengths_that_pass_can_have_a_gap():
    # The flanks need 32 mm · 109.55/(79/K4): 84.31 mm with a K4 of 1.9, 124.25 with 2.8, and 155.31 with 3.5.
    duty = {"torque": 11458.8, "yield_strength": 790, "tensile_strength": 2000, "s_h": 10}
    result = rated(**duty, k1=1, k2=1, k3=1, s_f=1)
    assert result.lengths == ((84.4, 88), (124.3, 132), (155.4, 176))


SIZES = [size.designation for standard in STANDARDS.values() for size in standard.printed_sizes()]


@settings(max_examples=150)
@given(
    st.sampled_from(SIZES),
    st.floats(0.05, 2),
    st.floats(0.05, 1.3),
    st.sampled_from([{}, TEMPERED, PRINTED, {"s_h": 9}, TEMPERED | {"wear_free": True}]),
    st.sampled_from([0, 0.5]),
)
def test_solved_values_pass_as_shown_and_are_the_limit(size, ratio, share, extra, bending):
    sheet, diameter = lookup(size), size.module * size.teeth
    duty = Duty(torque=1, length=max(ratio * diameter, 0.1), **STEEL, **extra)
    torque = max(share * (rate(sheet, duty).largest_torque or 0), 0.001)
    result = rate(sheet, duty := replace(duty, torque=torque, bending_moment=bending * torque))

    def passes(**changes):
        return rate(sheet, replace(duty, **changes)).passes

    if largest := result.largest_torque:
        assert (passes(torque=largest), passes(torque=largest * 1.011)) == (True, False)
    for low, high in result.lengths:
        assert (passes(length=low), passes(length=high)) == (True, True)
    tried = np.linspace(0.1, 2 * diameter, 300)
    dimensions = dimensions_of(size, {}, {})
    margins = evaluate(dimensions, duty, factors.common_factors(duty), tried).margin
    for length, margin in zip(tried, margins, strict=True):
        reach = 0.1 if margin >= 1 else 0
        assert any(low - reach <= length <= high + reach for low, high in result.lengths) == (margin >= 1)


@pytest.mark.parametrize("text", [SHAFT, "W120x3x38x8f", "W8x1x6", "EXT 20z x 1m x 45 x 6h"])
def test_root_chord_against_an_unwound_string(text):
    shape = lookup(text).external.shape
    base = shape.flanks.base_diameter / 2

    def polar_angle(radius):
        turn = bisect(lambda turn: abs(base * (1 - 1j * turn)) - radius, 0, 2)
        return np.angle(np.exp(1j * turn) * (1 - 1j * turn))

    pitch, form = shape.flanks.pitch_diameter, shape.form_diameter
    half = shape.nominal_width / pitch + polar_angle(pitch / 2) - polar_angle(form / 2)
    assert values(rated(text, length=5).steps)["root_chord"] == pytest.approx(form * math.sin(half), abs=1e-6)


@pytest.mark.parametrize("text", ["120x3x38", "W120x3x38x8f", "N120x3x38x9H", "120x3x38x9H8f"])
def test_din_5480_has_the_dimensions_of_its_worked_example_whatever_is_named(text):
    result = rated(text)
    expected = {"tooth_thickness": 6.271, "shaft_major_diameter": 119.4, "shaft_minor_diameter": 113.4}
    expected |= {"hub_minor_diameter": 114, "form_diameter": 113.91, "root_radius": 0.48}
    assert {key: round(values(result.dimensions)[key], 3) for key in expected} == expected
    assert result.is_extension


@pytest.mark.parametrize(
    ("method", "root", "radius"), [("hobbing", 40.4, 0.32), ("shaping", 40.2, 0.32), ("cold_rolling", 39.44, 1.08)]
)
def test_the_method_gives_the_root(method, root, radius):
    found = values(rated(SHAFT, {"shaft_method": method}).dimensions)
    assert (found["shaft_minor_diameter"], found["root_radius"]) == pytest.approx((root, radius))


@pytest.mark.parametrize(
    ("text", "entered", "height"),
    [
        ("WA45x2x21xh6x9e", {}, (45 - 41) / 2 - 0.2),
        ("WI45x2x21xh6x9e", {}, (44.6 - 41) / 2 - 0.2),
        # The hub's flank ends at (N + 0.8)/P, and its tip is at (N − 1)/P.
        ("EXT 21T 16/32 FLAT ROOT MAJOR DIA FIT CLASS 5", {"root_radius": 0.2}, 0.9 * 25.4 / 16),
    ],
)
def test_a_centring_tip_does_not_carry(text, entered, height):
    assert values(rated(text, entered=entered).steps)["working_height"] == pytest.approx(height)


@pytest.mark.parametrize("key", CHOOSABLE)
def test_arrays_hold_the_dimensions_of_every_tabulated_size(key):
    designations, arrays = tabulated(key)
    assert set(designations) == {size.designation for size in STANDARDS[key].printed_sizes()}
    one_by_one = Dimensions.joined(dimensions_of(size, {}, {}) for size in designations)
    np.testing.assert_allclose(Dimensions.joined([arrays]), one_by_one, rtol=1e-13)


def test_inch_spline_needs_its_root_radius_and_says_what_is_unconfirmed():
    assert gaps(lookup(INCH).parsed) == ["root_radius"]
    assert gaps(lookup(INCH.replace("21T", "9T")).parsed) == ["form_diameter", "hub_minor_diameter", "root_radius"]
    assert gaps(lookup("21T 16/32").parsed) == ["shaft_minor_diameter", "root_radius"]
    flat = rated(INCH, entered={"root_radius": 0.2})
    assert values(flat.dimensions)["shaft_minor_diameter"] == pytest.approx(25.4 * (21 - 1.35) / 16)
    assert by_name(flat.dimensions)["root_radius"].source.citation == "entered for this calculation"
    for member in ("INT", "EXT"):
        answer = rated(f"{member} 21T 16/32 FILLET ROOT SIDE FIT CLASS 5", entered={"root_radius": 0.5}).as_dict()
        assert "unconfirmed" in answer["dimensions"]["shaft_minor_diameter"]["source"]
        assert sum("fillet root shaft is unconfirmed" in warning for warning in answer["warnings"]) == 1


TEETH = {"teeth": 44, "module": 2, "pressure_angle": 30, "width_nominal": math.pi, "drawing": "D-7"}
OWN_SHAFT = {"major_nominal": 90, "minor_nominal": 84.4, "form_diameter": 85.7, "root_radius": 0.8}
ITS_SHAFT = {"shaft_major_diameter": 90, "shaft_minor_diameter": 84.4, "form_diameter": 85.7, "root_radius": 0.8}
OWN_HUB = own.define("Hub 7", "internal", **TEETH, minor_nominal=86)


@pytest.mark.parametrize(
    ("spline", "entered"),
    [(own.define("Shaft 7", "external", **TEETH, **OWN_SHAFT), {"hub_minor_diameter": 86}), (OWN_HUB, ITS_SHAFT)],
)
def test_own_spline_with_the_numbers_of_the_example(spline, entered):
    assert gaps(spline) == list(entered)
    result = rated(spline, entered=entered, torque=11458.8)
    assert [round(check.stress, 3) for check in result.checks] == [106.788, 168.267, 211.337, 163.508]
    assert by_name(result.dimensions)["tooth_thickness"].source.citation == "entered from drawing D-7"


@pytest.mark.parametrize(
    ("text", "entered", "field", "words"),
    [
        ("6x23f7x26a11x6d10", {}, "designation", "involute splines only"),
        ("A 17x1.25x6(12)", {}, "designation", "double teeth"),
        ("EXT 20T 2.5/5 FILLET ROOT SIDE FIT CLASS 5", {"root_radius": 3}, "designation", "end at module 10"),
        ("W8x1x6", {}, "length", "here 12 mm"),
        (INCH, {}, "root_radius", "not known of this spline: Root radius"),
        (INCH, {"root_radius": math.nan}, "root_radius", "Enter a number"),
        (INCH, {"root_radius": 5}, "root_radius", "above the tooth height"),
        (SHAFT, {"root_radius": 1}, "root_radius", "already"),
        (SHAFT, {"radius": 1}, "radius", "Choose one"),
        (
            own.define("Bare", "external", **TEETH),
            {},
            "shaft_major_diameter",
            "Major diameter, shaft · .* · Root radius",
        ),
        (own.define("Name", "external"), {}, None, "do not determine"),
        (OWN_HUB, ITS_SHAFT | {"form_diameter": 87}, "form_diameter", "must rise"),
        (OWN_HUB, ITS_SHAFT | {"shaft_minor_diameter": 85.8}, "form_diameter", "must rise"),
        (OWN_HUB, ITS_SHAFT | {"shaft_major_diameter": 86}, "shaft_major_diameter", "must rise"),
        (OWN_HUB, ITS_SHAFT | {"shaft_major_diameter": 99}, "shaft_major_diameter", "pointed"),
        (OWN_HUB, ITS_SHAFT | {"shaft_minor_diameter": 70, "form_diameter": 75}, "form_diameter", "base circle"),
    ],
)
def test_refused_spline(text, entered, field, words):
    with pytest.raises(SplineError, match=words) as refusal:
        rated(text, entered=entered, k4=2)
    assert getattr(refusal.value, "field", None) == field


@pytest.mark.parametrize(
    ("duty", "field"),
    [
        *(
            ({name: value}, name)
            for name in ("torque", "length", *STEEL, *PRINTED, "diameter_factor", "hardness_hrc", "hardness_hb")
            for value in (math.nan, math.inf, -1, 0, 1e300)
        ),
        ({"bending_moment": -1}, "bending_moment"),
        ({"k2": 0.99}, "k2"),
        ({"diameter_factor": 0.31}, "diameter_factor"),
        ({"yield_strength": 981}, "yield_strength"),
        ({"torque": None}, "torque"),
        ({"power": 1, "speed": 1}, "power"),
        ({"speed": 1}, "speed"),
        ({"torque": None, "power": 1}, "speed"),
        ({"torque": None, "power": 1e6, "speed": 0.001}, "power"),
        ({"driver": "heavy_shock"}, "driver"),
        ({"treatment": "untreated", "hardness_hrc": 19.9}, "hardness_hrc"),
        ({"treatment": "hardened"}, "hardness_hrc"),
        ({"treatment": "hardened", "hardness_hb": 400}, "hardness_hb"),
        ({"hardness_hrc": 40}, "treatment"),
        ({"wear_free": True}, "treatment"),
        ({"treatment": "untreated", "hardness_hrc": 20, "wear_free": True}, "hardness_hb"),
    ],
)
def test_refused_duty(duty, field):
    with pytest.raises(InputError) as refusal:
        rated(**duty)
    assert refusal.value.field == field
