"""The forms of flank, behind the same questions, for measuring and for drawing.

Angles are in radians from the middle of a tooth space. `width` is the space width of a hub or the tooth
thickness of a shaft, on the pitch circle.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from . import involute
from .laziness import kept
from .numeric import Real, maths


@dataclass(frozen=True)
class Flanks(ABC):
    module: float
    teeth: int
    alpha: float
    internal: bool

    is_parallel: ClassVar[bool] = False

    @property
    def pitch_diameter(self) -> float:
        return self.module * self.teeth

    @kept
    def base_diameter(self) -> float:
        return float(involute.base_diameter(self.module, self.teeth, self.alpha))

    @abstractmethod
    def circle_angle(self, width: Real, centre_diameter: Real, circle: Real) -> Real:
        """Angle to the centre of a circle (a pin or a fillet, by diameter) that touches the flank."""

    @abstractmethod
    def contact_diameter(self, width: Real, centre_diameter: Real, circle: Real) -> Real:
        """Diameter at which such a circle touches the flank."""

    @abstractmethod
    def pin_centre_diameter(self, width: Real, pin: Real) -> Real:
        """Diameter through the centre of a pin that touches both flanks of a space."""

    @abstractmethod
    def width_from_pin_centre(self, centre_diameter: float, pin: float) -> float:
        """The inverse of `pin_centre_diameter`."""

    @abstractmethod
    def chord_diameters(self, start: float, end: float, deviation: float) -> Real:
        """Diameters from `start` to `end` at which chords stay within `deviation` of the flank."""

    def half_space(self, width: Real, diameter: Real) -> Real:
        """Angle to the flank on a circle."""
        return self.circle_angle(width, diameter, 0.0)


class InvoluteFlanks(Flanks):
    def circle_angle(self, width: Real, centre_diameter: Real, circle: Real) -> Real:
        tangent = involute.roll_tangent(centre_diameter, self.base_diameter)
        turn = tangent - maths(tangent).arctan(tangent)
        at_base = involute.half_space_at_base(width, self.module, self.teeth, self.alpha, self.internal)
        return at_base + (-turn if self.internal else turn) - circle / self.base_diameter

    def contact_diameter(self, width: Real, centre_diameter: Real, circle: Real) -> Real:
        base = self.base_diameter
        roll = base * involute.roll_tangent(centre_diameter, base) + (circle if self.internal else -circle)
        use = maths(roll)
        return use.hypot(base, use.where(roll >= 0, roll, np.nan))

    def pin_centre_diameter(self, width: Real, pin: Real) -> Real:
        return involute.pin_centre_diameter(width, pin, self.module, self.teeth, self.alpha, self.internal)

    def width_from_pin_centre(self, centre_diameter: float, pin: float) -> float:
        angle = float(self.circle_angle(0.0, centre_diameter, pin))
        return self.pitch_diameter * (-angle if self.internal else angle)

    def chord_diameters(self, start: float, end: float, deviation: float) -> Real:
        base = self.base_diameter
        rolls = involute.chord_rolls(involute.roll_tangent(np.array([start, end]), base), base, deviation)
        return base * np.hypot(1, rolls)


@dataclass(frozen=True)
class StraightFlanks(Flanks):
    """Flanks of a hub that enclose `space_angle` degrees and pass through the involute's pitch points."""

    space_angle: float

    @property
    def _half_angle(self) -> float:
        return math.radians(self.space_angle) / 2

    def _tangent_circle(self, width: Real) -> Real:
        """Diameter of the circle about the axis that the prolonged flank touches."""
        return self.pitch_diameter * np.sin(width / self.pitch_diameter + self._half_angle)

    def circle_angle(self, width: Real, centre_diameter: Real, circle: Real) -> Real:
        sine = (self._tangent_circle(width) - circle) / centre_diameter
        return np.arcsin(np.where(np.abs(sine) <= 1, sine, np.nan)) - self._half_angle

    def contact_diameter(self, width: Real, centre_diameter: Real, circle: Real) -> Real:
        along = centre_diameter * np.cos(self.circle_angle(width, centre_diameter, circle) + self._half_angle)
        return np.hypot(self._tangent_circle(width), along)

    def pin_centre_diameter(self, width: Real, pin: Real) -> Real:
        centre = (self._tangent_circle(width) - pin) / math.sin(self._half_angle)
        return np.where(centre > 0, centre, np.nan)

    def width_from_pin_centre(self, centre_diameter: float, pin: float) -> float:
        sine = (centre_diameter * math.sin(self._half_angle) + pin) / self.pitch_diameter
        return self.pitch_diameter * (math.asin(sine) - self._half_angle) if abs(sine) <= 1 else math.nan

    def chord_diameters(self, start: float, end: float, deviation: float) -> Real:
        return np.array([start, end])


class ParallelFlanks(Flanks):
    """A straight-sided spline: `width` is the same from root to tip.

    It has no module or pressure angle. The circle at mid-height serves as pitch circle, and so sets the scale.
    """

    is_parallel = True

    @classmethod
    def between(cls, teeth: int, minor: float, major: float, internal: bool) -> "ParallelFlanks":
        return cls((minor + major) / 2 / teeth, teeth, 0.0, internal)

    @kept
    def base_diameter(self) -> float:
        return 0.0

    def _offset(self, width: Real, circle: Real) -> Real:
        """Twice the distance from the middle of the key or groove to the circle's centre."""
        return width - circle if self.internal else width + circle

    def circle_angle(self, width: Real, centre_diameter: Real, circle: Real) -> Real:
        sine = self._offset(width, circle) / centre_diameter
        angle = np.arcsin(np.where(np.abs(sine) <= 1, sine, np.nan))
        return angle if self.internal else math.pi / self.teeth - angle

    def contact_diameter(self, width: Real, centre_diameter: Real, circle: Real) -> Real:
        square = centre_diameter**2 - self._offset(width, circle) ** 2 + width**2
        return np.sqrt(np.where(square >= 0, square, np.nan))

    def pin_centre_diameter(self, width: Real, pin: Real) -> Real:
        return math.nan if self.internal else (width + pin) / math.sin(math.pi / self.teeth)

    def width_from_pin_centre(self, centre_diameter: float, pin: float) -> float:
        return math.nan if self.internal else centre_diameter * math.sin(math.pi / self.teeth) - pin

    def chord_diameters(self, start: float, end: float, deviation: float) -> Real:
        return np.array([start, end])
