"""Basics of full-depth spur and helical gears without profile shift. Lengths in mm, angles in degrees."""

import math
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from .errors import InputError
from .messages import Message
from .numeric import Real, require_between, require_count

INCH = 25.4
ADDENDUM, DEDENDUM = 1.0, 1.25


class System(StrEnum):
    """The plane in which a helical gear has its nominal module and tooth depth."""

    NORMAL = "normal"
    TRANSVERSE = "transverse"


def circular_pitch(module: Real) -> Real:
    """p = π·m.

    >>> round(circular_pitch(3), 4)
    9.4248
    """
    return math.pi * module


def diametral_pitch(module: Real) -> Real:
    """Teeth for each inch of pitch diameter.

    >>> diametral_pitch(3.175)
    8.0
    """
    return INCH / module


def module_from_circular_pitch(pitch: Real) -> Real:
    """m = CP/π.

    >>> round(module_from_circular_pitch(10), 4)
    3.1831
    """
    return pitch / math.pi


def module_from_diametral_pitch(pitch: Real) -> Real:
    """m = 25.4/DP.

    >>> module_from_diametral_pitch(8)
    3.175
    """
    return INCH / pitch


@dataclass(frozen=True)
class Gear:
    """A spur gear or, with a helix angle, a helical one.

    >>> round(Gear(2, 30, helix_angle=15).pitch_diameter, 3)
    62.117
    """

    module: float
    teeth: int
    helix_angle: float = 0.0
    system: System = System.NORMAL

    def __post_init__(self) -> None:
        require_between(self.module, 0.01, 100, "module")
        require_count(self.teeth, 3, 10_000, "teeth")
        require_between(self.helix_angle, 0, 60, "helix_angle")

    @property
    def normal_module(self) -> float:
        return self.module if self.system == System.NORMAL else self.module * math.cos(math.radians(self.helix_angle))

    @property
    def transverse_module(self) -> float:
        return self.normal_module / math.cos(math.radians(self.helix_angle))

    @property
    def addendum(self) -> float:
        return ADDENDUM * self.module

    @property
    def dedendum(self) -> float:
        return DEDENDUM * self.module

    @property
    def depth(self) -> float:
        return self.addendum + self.dedendum

    @property
    def tooth_thickness(self) -> float:
        """On the pitch circle, in the plane of the system."""
        return circular_pitch(self.module) / 2

    @property
    def pitch_diameter(self) -> float:
        return self.teeth * self.transverse_module

    @property
    def tip_diameter(self) -> float:
        return self.pitch_diameter + 2 * self.addendum

    @property
    def root_diameter(self) -> float:
        return self.pitch_diameter - 2 * self.dedendum


def centre_distance(one: Gear, other: Gear) -> float:
    """a = (d₁ + d₂)/2.

    >>> centre_distance(Gear(2.5, 15), Gear(2.5, 30))
    56.25
    """
    if not math.isclose(one.normal_module, other.normal_module) or one.helix_angle != other.helix_angle:
        raise InputError(Message("Gears mesh only with the same module and helix angle."), "module")
    return (one.pitch_diameter + other.pitch_diameter) / 2


def clearance(one: Gear, other: Gear) -> float:
    """The gap between the tips of `one` and the roots of `other`.

    >>> clearance(Gear(2, 20), Gear(2, 40))
    0.5
    """
    return centre_distance(one, other) - (one.tip_diameter + other.root_diameter) / 2


def summary(
    module: float,
    unit: str = "module",
    teeth: int | None = None,
    mating_teeth: int | None = None,
    helix_angle: float = 0.0,
    system: str = System.NORMAL,
) -> dict[str, Any]:
    """Conversions, gears and pair in one. With `unit` "circular" or "diametral", `module` is that pitch.

    >>> summary(8, "diametral", 20, 40)["centre_distance"]
    95.25
    """
    require_between(module, 0.01, 2540, "module")
    convert = {"module": float, "circular": module_from_circular_pitch, "diametral": module_from_diametral_pitch}[unit]
    module = convert(module)
    pair = [Gear(module, count, helix_angle, System(system)) for count in (teeth, mating_teeth) if count is not None]
    diameters = "pitch_diameter", "tip_diameter", "root_diameter"
    names = (
        "teeth",
        "normal_module",
        "transverse_module",
        *diameters,
        "addendum",
        "dedendum",
        "depth",
        "tooth_thickness",
    )
    return {
        "module": module,
        "circular_pitch": circular_pitch(module),
        "diametral_pitch": diametral_pitch(module),
        "gears": [{name: getattr(gear, name) for name in names} for gear in pair],
        "centre_distance": centre_distance(*pair) if len(pair) == 2 else None,
        "clearance": clearance(*pair) if len(pair) == 2 else None,
    }
