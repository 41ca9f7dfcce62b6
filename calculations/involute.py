"""Involute geometry common to all standards. Lengths in mm, `alpha` in degrees; scalars or arrays.

A result that does not exist (a pin that cannot touch the flanks) is NaN.
"""

import math
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np

from .numeric import Real, maths

# The table that long arrays use spans pressure angles from 6.6° to 71°.
_FIRST_ROOT, _STEPS, _STEPS_A_UNIT = 0.15, 2048, 2048.0
_MOST_TABULATED_SPACES = 255


def involute(angle: Real) -> Real:
    """inv α = tan α − α, for an angle in radians.

    >>> print(f"{involute(np.radians(30)):.6f}")
    0.053751
    """
    return maths(angle).tan(angle) - angle


class Functions(NamedTuple):
    sine: Real
    cosine: Real
    tangent: Real
    involute: Real


def of_angle(alpha: Real) -> Functions:
    """Of a pressure angle in degrees. There are few of those, so a single one is worked out only once."""
    return _of_single_angle(alpha) if isinstance(alpha, (float, int)) else _functions(np.radians(alpha))


def _functions(angle: Real) -> Functions:
    use = maths(angle)
    return Functions(use.sin(angle), use.cos(angle), use.tan(angle), involute(angle))


@lru_cache(maxsize=64)
def _of_single_angle(alpha: float) -> Functions:
    return _functions(math.radians(alpha))


def tangent_from_involute(value: Real) -> Real:
    """tan α of the angle whose involute is `value`: a series, then two steps of Halley's method.

    >>> print(f"{tangent_from_involute(1 - np.pi / 4):.12f}")
    1.000000000000
    """
    use = maths(value)
    return _interpolated(np.asarray(value)) if use is np and np.size(value) >= _STEPS else _solved(value, use)


def _solved(value: Real, use: Any) -> Real:
    value = use.where(value > 0, value, np.nan)
    root = use.cbrt(3 * value)
    square = root * root
    tangent = use.minimum(root * (1 + square * (1 / 5 + square * (3 / 175))), value + np.pi / 2)
    for _ in range(2):
        # t −= f·t·(1 + t²)/(t³ − f), in place: for large arrays, new memory costs more than the arithmetic.
        step = tangent - use.arctan(tangent)
        step -= value
        cube = tangent * tangent
        cube *= tangent
        divisor = cube - step
        cube += tangent
        step *= cube
        step /= divisor
        tangent -= step
    return tangent


@cache
def _cubics() -> Real:
    """For each step of the fourth root of the involute, the cubic with the tangent's values and slopes at its ends."""
    roots = _FIRST_ROOT + np.arange(_STEPS + 1) / _STEPS_A_UNIT
    tangents = _solved(roots**4, np)
    slopes = 4 * roots**3 * (1 + tangents**-2) / _STEPS_A_UNIT
    rise, first, last = np.diff(tangents), slopes[:-1], slopes[1:]
    return np.array([first + last - 2 * rise, 3 * rise - 2 * first - last, first, tangents[:-1]])


def _interpolated(value: Real) -> Real:
    """Within 10⁻¹² of `_solved`. On most processors NumPy takes cube roots and arc tangents one number at a time."""
    with np.errstate(invalid="ignore"):
        place = np.sqrt(np.sqrt(value, dtype=float))
        place -= _FIRST_ROOT
        place *= _STEPS_A_UNIT
        beyond = (place < 0) | (place >= _STEPS)
        step = place.astype(np.intp)
    place -= step
    tangent, *lower = (terms.take(step, mode="clip") for terms in _cubics())
    for term in lower:
        tangent *= place
        tangent += term
    if beyond.any():
        tangent[beyond] = _solved(value[beyond], np)
    return tangent


def base_diameter(module: Real, teeth: Real, alpha: Real) -> Real:
    """d_b = m·z·cos α.

    >>> print(f"{base_diameter(1, 25, 30):.5f}")
    21.65064
    """
    return module * teeth * of_angle(alpha).cosine


def roll_tangent(diameter: Real, base: Real) -> Real:
    """tan of the pressure angle on a circle; NaN inside the base circle."""
    excess = (diameter / base) ** 2 - 1
    use = maths(excess)
    return use.sqrt(use.where(excess >= 0, excess, np.nan))


def chord_rolls(ends: Real, base: float, deviation: float) -> Real:
    """Roll angles from one of two `ends` to the other, at which chords stay within `deviation` of the involute."""
    # A chord's error is ρ·Δθ²/8, so equal errors need equal steps of (roll angle)^1.5.
    first, last = ends**1.5
    step = 1.5 * math.sqrt(16 * deviation / base)
    return np.linspace(first, last, math.ceil(abs(last - first) / step) + 2) ** (2 / 3)


def chord_factor(spaces: Real) -> Real:
    """Distance of two pins over the diameter of their circle: with an odd count they are not opposite.

    >>> print(f"{chord_factor(24):.4f} {chord_factor(25):.4f}")
    1.0000 0.9980
    """
    if isinstance(spaces, int):
        return math.cos(math.pi / 2 * (spaces & 1) / spaces)
    whole = np.asarray(spaces, dtype=np.int64)
    if whole.size >= _STEPS and whole.min() > 0 and whole.max() <= _MOST_TABULATED_SPACES:
        return _chord_factors().take(whole, mode="clip")
    return np.cos(np.pi / 2 * (whole & 1) / spaces)


@cache
def _chord_factors() -> Real:
    return np.append(np.nan, chord_factor(np.arange(1, _MOST_TABULATED_SPACES + 1)))


def half_space_at_base(width: Real, module: Real, teeth: Real, alpha: Real, internal: bool) -> Real:
    """Angle from the middle of a tooth space to where its flank leaves the base circle, in radians.

    `width` is the space width of a hub or the tooth thickness of a shaft, on the pitch circle.
    """
    half_width = width / (module * teeth) + of_angle(alpha).involute
    return half_width if internal else np.pi / teeth - half_width


def pin_centre_diameter(width: Real, pin: Real, module: Real, teeth: Real, alpha: Real, internal: bool) -> Real:
    """Diameter of the circle through the centres of pins that lie in the tooth spaces."""
    base = base_diameter(module, teeth, alpha)
    gap = half_space_at_base(width, module, teeth, alpha, internal) - pin / base
    tangent = tangent_from_involute(gap if internal else -gap)
    return base * maths(tangent).sqrt(1 + tangent * tangent)


def across_pins(centre_diameter: Real, pin: Real, spaces: Real, internal: bool) -> Real:
    """Dimension between (hub) or over (shaft) two pins whose centres lie on a circle."""
    return chord_factor(spaces) * centre_diameter + (-pin if internal else pin)


def pin_dimension(width: Real, pin: Real, module: Real, teeth: Real, alpha: Real, internal: bool) -> Real:
    """Dimension between or over two pins (GB/T 3478.1 annex C, DIN 5480-2).

    >>> print(f"{pin_dimension(1.555, 2, 1, 25, 30, internal=False):.3f}")
    28.124
    """
    return across_pins(pin_centre_diameter(width, pin, module, teeth, alpha, internal), pin, teeth, internal)


def deviation_factor(width: Real, pin: Real, module: Real, teeth: Real, alpha: Real, internal: bool) -> Real:
    """A*: change of the pin dimension for each unit of width (DIN 5480-1 clause 10.12).

    >>> print(f"{deviation_factor(6.271, 6, 3, 38, 30, internal=False):.2f}")
    1.52
    """
    cosine = base_diameter(module, teeth, alpha) / pin_centre_diameter(width, pin, module, teeth, alpha, internal)
    return chord_factor(teeth) * of_angle(alpha).cosine / maths(cosine).sqrt(1 - cosine**2)


def pin_touching_at(diameter: Real, width: Real, module: Real, teeth: Real, alpha: Real, internal: bool) -> Real:
    """Diameter of the pin that touches both flanks on a given circle (GB/T 3478.1 annex C).

    >>> print(f"{pin_touching_at(25.045, 1.709, 1, 25, 30, internal=True):.2f}")
    1.88
    """
    base = base_diameter(module, teeth, alpha)
    tangent = roll_tangent(diameter, base)
    side = -1 if internal else 1
    half_space = half_space_at_base(width, module, teeth, alpha, internal)
    turn = tangent + side * half_space
    return side * base * (maths(turn).tan(turn) - tangent)


def span(thickness: Real, spanned: Real, module: Real, teeth: Real, alpha: Real) -> Real:
    """Base tangent length over `spanned` teeth of a shaft.

    >>> print(f"{span(1.445, 5, 1, 25, 30):.3f}")
    13.298
    """
    angle = of_angle(alpha)
    return angle.cosine * ((spanned - 1) * np.pi * module + thickness + module * teeth * angle.involute)
