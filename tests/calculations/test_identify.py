import math
import random

import pytest

from calculations import STANDARDS, InputError, Kind, lookup
from calculations.identify import Measured, identify


def common_field(standard, kind, chance):
    if standard.key == "din5480":
        names = "9H 8H 7H" if kind is Kind.INTERNAL else "9g 8f 7h 9e 8h 7g"
    else:
        names = "4H 5H 6H 7H" if kind is Kind.INTERNAL else "4h 5h 6h 7h 5f 6f 6e 5js 7d"
    return standard.fields.find(kind, chance.choice(names.split()))


@pytest.mark.parametrize("kind", Kind)
@pytest.mark.parametrize("standard", STANDARDS.values(), ids=STANDARDS)
@pytest.mark.sweep
def test_true_size_is_always_listed_and_nearly_always_in_the_top_three(standard, kind):
    chance, ranks = random.Random(4156), []
    for size in standard.printed_sizes():
        member = lookup(size.designation.with_members({kind: common_field(standard, kind, chance)})).only_member()
        tip = member.minor_diameter if kind is Kind.INTERNAL else member.major_diameter
        measured = Measured(
            kind,
            size.designation.teeth,
            chance.uniform(tip.min, tip.max),
            pin=member.pins.diameter,
            pin_dimension=chance.uniform(member.pins.min, member.pins.max) + chance.gauss(0, 0.02),
        )
        # 30P and 30R share a mating key, so they count as one.
        keys = list(dict.fromkeys(found.designation.mating_key for found in identify(measured).candidates))
        ranks.append(keys.index(size.designation.mating_key))
    rate = sum(rank < 3 for rank in ranks) / len(ranks)
    print(f"{standard.name} {kind}: {len(ranks)} sizes, first {ranks.count(0) / len(ranks):.2%}, top three {rate:.2%}")
    assert rate >= 0.99


def test_root_diameter_is_advised_and_tells_flat_from_fillet():
    known = {"kind": Kind.EXTERNAL, "teeth": 24, "tip_diameter": 124.9, "k": 5, "span": 66.73}
    assert "root diameter" in identify(Measured(**known)).advice
    assert "30R" in str(identify(Measured(**known, root_diameter=110.9)).candidates[0].designation)


def test_worn_shaft_is_still_found_and_shows_its_residual():
    best = identify(Measured(Kind.EXTERNAL, 21, 44.35, pin=4, pin_dimension=48.6)).candidates[0]
    assert str(best.designation) == "DIN 5480 - W 45 x 2 x 21"
    assert best.residuals[0].residual == pytest.approx(44.35 - 44.44)


def test_inch_spline_is_found_and_one_beyond_the_standard_gets_a_diametral_pitch_hint():
    found = identify(Measured(Kind.EXTERNAL, 14, 31.75, pin=4.064, pin_dimension=35.85)).candidates[0]
    assert (str(found.designation), found.unconfirmed) == ("ANSI B92.1 EXT 14T 12/24 30°", True)
    result = identify(Measured(Kind.EXTERNAL, 251, 533.4))
    assert (result.candidates, result.diametral_pitch) == ((), 12)
    assert "12/24" in result.advice


@pytest.mark.parametrize(
    ("values", "field"),
    [
        ({"tip_diameter": math.inf}, "tip_diameter"),
        ({"teeth": 0}, "teeth"),
        ({"pin": 4}, "pin_dimension"),
        ({"span": 21}, "k"),
        ({"root_diameter": 50}, "root_diameter"),
    ],
)
def test_impossible_measurement_names_its_field(values, field):
    with pytest.raises(InputError) as caught:
        Measured(**{"kind": Kind.EXTERNAL, "teeth": 21, "tip_diameter": 44.6} | values)
    assert caught.value.field == field
