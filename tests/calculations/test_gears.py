import math

import pytest

from calculations import InputError
from calculations.gears import Gear, System, centre_distance, clearance


def test_spur_pair():
    pinion, wheel = Gear(2.5, 15), Gear(2.5, 30)
    assert (pinion.tip_diameter, wheel.tip_diameter, pinion.root_diameter, wheel.root_diameter) == (
        42.5,
        80,
        31.25,
        68.75,
    )
    assert (centre_distance(pinion, wheel), clearance(pinion, wheel), pinion.depth) == (56.25, 0.625, 5.625)


def test_helical_systems():
    assert Gear(2, 30, 15).pitch_diameter == pytest.approx(62.117, abs=0.0005)
    transverse = Gear(2, 30, 15, System.TRANSVERSE)
    assert (transverse.pitch_diameter, transverse.tip_diameter) == pytest.approx((60, 64))


@pytest.mark.parametrize("values", [(0, 20), (math.inf, 20), (2, 2), (2, 20.5), (2, 20, 90)])
def test_impossible_gear(values):
    with pytest.raises(InputError):
        Gear(*values)


def test_different_modules_do_not_mesh():
    with pytest.raises(InputError, match="same module"):
        centre_distance(Gear(2, 20), Gear(2.5, 20))
