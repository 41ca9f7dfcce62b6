"""The exact pieces of an outline. A point is a complex number in mm, and a `fraction` runs from 0 to 1 along a piece.

`shifted` gives the parallel curve at a distance to the left, which for each of these is of the same kind.
`fraction_at` finds a distance from the axis, on a piece that leads steadily towards the axis or away from it.
"""

import cmath
import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from .. import involute

# In mm. Points that are closer are one point.
SAME_POINT = 5e-7


class Segment(ABC):
    @abstractmethod
    def point(self, fraction: float) -> complex: ...

    @abstractmethod
    def direction(self, fraction: float) -> complex:
        """The tangent, of length 1."""

    @abstractmethod
    def part(self, first: float, last: float) -> Self:
        """The piece between two fractions, backwards if `last` is the smaller."""

    @abstractmethod
    def turned(self, angle: float) -> Self:
        """About the axis, anticlockwise, in radians."""

    @abstractmethod
    def mirrored(self) -> Self:
        """In the x axis."""

    @abstractmethod
    def shifted(self, left: float) -> Self: ...

    @abstractmethod
    def fraction_at(self, radius: float) -> float: ...

    @abstractmethod
    def chord_fractions(self, deviation: float) -> list[float]:
        """From 0 to 1, so that chords between them stay within `deviation` of the piece."""

    @cached_property
    def start(self) -> complex:
        return self.point(0)

    @cached_property
    def end(self) -> complex:
        return self.point(1)

    @property
    def chord(self) -> float:
        return abs(self.end - self.start)

    def reversed(self) -> Self:
        return self.part(1, 0)

    def angle_at(self, radius: float) -> float:
        return cmath.phase(self.point(self.fraction_at(radius)))

    def outermost_points(self) -> list[complex]:
        """Among these are the points with the least and the greatest polar angle."""
        return [self.start, self.end]


@dataclass(frozen=True)
class Line(Segment):
    origin: complex
    step: complex

    @classmethod
    def between(cls, start: complex, end: complex) -> Self:
        return cls(start, end - start)

    def point(self, fraction: float) -> complex:
        return self.origin + fraction * self.step

    def direction(self, fraction: float) -> complex:
        return self.step / abs(self.step)

    def part(self, first: float, last: float) -> Self:
        return replace(self, origin=self.point(first), step=(last - first) * self.step)

    def turned(self, angle: float) -> Self:
        turn = cmath.rect(1, angle)
        return replace(self, origin=self.origin * turn, step=self.step * turn)

    def mirrored(self) -> Self:
        return replace(self, origin=self.origin.conjugate(), step=self.step.conjugate())

    def shifted(self, left: float) -> Self:
        return replace(self, origin=self.origin + 1j * left * self.direction(0))

    def fraction_at(self, radius: float) -> float:
        local = self.origin / self.direction(0)
        along = math.copysign(math.sqrt(max(radius**2 - local.imag**2, 0)), abs(self.end) - abs(self.start))
        return (along - local.real) / abs(self.step)

    def chord_fractions(self, deviation: float) -> list[float]:
        return [0.0, 1.0]


@dataclass(frozen=True)
class Arc(Segment):
    """`angle` is that of its start, seen from the centre; `sweep` is positive anticlockwise. Both are in radians."""

    centre: complex
    radius: float
    angle: float
    sweep: float

    @classmethod
    def between(cls, start: complex, end: complex, sweep: float) -> Self:
        """
        >>> arc = Arc.between(3, 1 + 2j, math.pi / 2)
        >>> print(f"{arc.centre.real:.3f} {arc.radius:.3f}")
        1.000 2.000
        """
        spoke = (end - start) / (2j * math.sin(sweep / 2) * cmath.rect(1, sweep / 2))
        return cls(start - spoke, abs(spoke), cmath.phase(spoke), sweep)

    @property
    def sense(self) -> float:
        return math.copysign(1, self.sweep)

    def point(self, fraction: float) -> complex:
        return self.centre + cmath.rect(self.radius, self.angle + fraction * self.sweep)

    def direction(self, fraction: float) -> complex:
        return 1j * cmath.rect(self.sense, self.angle + fraction * self.sweep)

    def part(self, first: float, last: float) -> Self:
        return replace(self, angle=self.angle + first * self.sweep, sweep=(last - first) * self.sweep)

    def turned(self, angle: float) -> Self:
        return replace(self, centre=self.centre * cmath.rect(1, angle), angle=self.angle + angle)

    def mirrored(self) -> Self:
        return replace(self, centre=self.centre.conjugate(), angle=-self.angle, sweep=-self.sweep)

    def shifted(self, left: float) -> Self:
        """Beyond the centre, the radius is negative."""
        return replace(self, radius=self.radius - self.sense * left)

    def fraction_at(self, radius: float) -> float:
        distance, middle = abs(self.centre), cmath.phase((self.point(0.5) - self.centre) / self.centre)
        cosine = (radius**2 - distance**2 - self.radius**2) / (2 * distance * self.radius)
        return 0.5 + (math.copysign(math.acos(min(max(cosine, -1), 1)), middle) - middle) / self.sweep

    def chord_fractions(self, deviation: float) -> list[float]:
        chords = math.ceil(abs(self.sweep) * math.sqrt(self.radius / (8 * deviation)))
        return np.linspace(0, 1, chords + 1).tolist()

    def outermost_points(self) -> list[complex]:
        # Where a ray from the axis touches the circle.
        touching = math.sqrt(max(abs(self.centre) ** 2 - self.radius**2, 0))
        low, high = sorted((abs(self.start), abs(self.end)))
        return [self.start, self.end, *([self.point(self.fraction_at(touching))] if low < touching < high else [])]


@dataclass(frozen=True)
class Involute(Segment):
    """It leaves the circle of radius `base` at the polar angle `angle`, and is taken between two roll angles.

    These are positive if it unwinds anticlockwise, and negative if clockwise.
    """

    base: float
    angle: float
    first_roll: float
    last_roll: float

    @classmethod
    def between(cls, start: complex, end: complex, base: float, hand: int) -> Self:
        """`hand` is the sign of the roll angles."""
        first, last = (hand * _roll_at(abs(point), base) for point in (start, end))
        return cls(base, cmath.phase(start) - first + math.atan(first), first, last)

    @property
    def _hand(self) -> float:
        return math.copysign(1, self.first_roll + self.last_roll)

    @property
    def _outward(self) -> float:
        return math.copysign(1, abs(self.last_roll) - abs(self.first_roll))

    @property
    def sweep(self) -> float:
        """The angle through which the tangent turns."""
        return self.last_roll - self.first_roll

    def roll(self, fraction: float) -> float:
        return self.first_roll + fraction * self.sweep

    def point(self, fraction: float) -> complex:
        roll = self.roll(fraction)
        return cmath.rect(self.base, self.angle + roll) * (1 - 1j * roll)

    def direction(self, fraction: float) -> complex:
        return cmath.rect(self._outward, self.angle + self.roll(fraction))

    def part(self, first: float, last: float) -> Self:
        return replace(self, first_roll=self.roll(first), last_roll=self.roll(last))

    def turned(self, angle: float) -> Self:
        return replace(self, angle=self.angle + angle)

    def mirrored(self) -> Self:
        return replace(self, angle=-self.angle, first_roll=-self.first_roll, last_roll=-self.last_roll)

    def shifted(self, left: float) -> Self:
        """The string gets longer or shorter. What would then lie beyond the cusp on the base circle is left out."""
        change, hand = -self._outward * left / self.base, self._hand
        first, last = (hand * max(hand * (roll + change), 0) for roll in (self.first_roll, self.last_roll))
        return replace(self, angle=self.angle - change, first_roll=first, last_roll=last)

    def fraction_at(self, radius: float) -> float:
        return (self._hand * _roll_at(radius, self.base) - self.first_roll) / self.sweep

    def chord_fractions(self, deviation: float) -> list[float]:
        rolls = involute.chord_rolls(np.abs([self.first_roll, self.last_roll]), 2 * self.base, deviation)
        return [0.0, *((self._hand * rolls[1:-1] - self.first_roll) / self.sweep).tolist(), 1.0]


def _roll_at(radius: float, base: float) -> float:
    return float(involute.roll_tangent(max(radius, base), base))
