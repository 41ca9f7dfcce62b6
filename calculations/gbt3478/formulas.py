"""The formulas of GB/T 3478.1. Lengths in mm, tolerances in µm, angles in degrees; scalars or arrays."""

import numpy as np

from .. import involute
from ..numeric import Real, maths

FORM_CLEARANCE = 0.1
FIRST_GRADE = 4

# By class, 4 to 7: the factor of T+λ, and factor and constant of F_p, F_α and F_β (clauses 8.1 and 8.4 to 8.6).
TOTAL_FACTORS = np.array([10, 16, 25, 40])
PITCH_TERMS = np.array([[2.5, 3.55, 5, 7.1], [6.3, 9, 12.5, 18]])
PROFILE_TERMS = np.array([[1.6, 2.5, 4, 6.3], [10, 16, 25, 40]])
HELIX_TERMS = np.array([[0.8, 1, 1.25, 2], [4, 5, 6.3, 10]])


def basic_width(module: Real) -> Real:
    """E = S = π·m/2 (table 3)."""
    return np.pi / 2 * module


def tolerance_unit(length: Real) -> Real:
    """i of clause 8.1.

    >>> print(f"{tolerance_unit(25):.4f}")
    1.3408
    """
    use = maths(length)
    return use.where(length <= 500, 0.45 * use.cbrt(length) + 0.001 * length, 0.004 * length + 2.1)


def total_tolerance(module: Real, teeth: Real, grade: Real) -> Real:
    """T+λ (clause 8.1).

    >>> round(float(total_tolerance(1, 25, 5)))
    55
    """
    units = tolerance_unit(module * teeth) + 4 * tolerance_unit(basic_width(module))
    return _of_class(TOTAL_FACTORS, grade) * units


def pitch_tolerance(module: Real, teeth: Real, grade: Real) -> Real:
    """F_p (clause 8.4)."""
    return _linear(PITCH_TERMS, grade, _root(np.pi * module * teeth / 2))


def profile_tolerance(module: Real, teeth: Real, grade: Real) -> Real:
    """F_α (clause 8.5)."""
    return _linear(PROFILE_TERMS, grade, module + 0.0125 * module * teeth)


def helix_tolerance(length: Real, grade: Real) -> Real:
    """F_β (clause 8.6)."""
    return _linear(HELIX_TERMS, grade, _root(length))


def allowance(module: Real, teeth: Real, grade: Real, length: Real) -> Real:
    """λ (clause 8.2).

    >>> round(float(allowance(1, 25, 7, 12.5)))
    48
    """
    pitch, profile = pitch_tolerance(module, teeth, grade), profile_tolerance(module, teeth, grade)
    return allowance_for(pitch, profile, helix_tolerance(length, grade))


def allowance_for(pitch: Real, profile: Real, helix: Real) -> Real:
    """λ from F_p, F_α and F_β."""
    return 0.6 * _root(pitch**2 + profile**2 + helix**2)


def _linear(terms: Real, grade: Real, value: Real) -> Real:
    index = grade - FIRST_GRADE
    factor, constant = (terms.item(0, index), terms.item(1, index)) if isinstance(index, int) else terms[:, index]
    return factor * value + constant


def _of_class(values: Real, grade: Real) -> Real:
    """For one class a plain number, with which sums are quicker than with NumPy's."""
    return values.item(grade - FIRST_GRADE) if isinstance(grade, int) else values[grade - FIRST_GRADE]


def _root(value: Real) -> Real:
    return maths(value).sqrt(value)


def width_limits(module: Real, deviation: Real, total: Real, margin: Real, internal: bool) -> tuple[Real, ...]:
    """Minimum and maximum actual, then effective width in mm, from es_v, T+λ and λ in µm (table 3).

    >>> [round(limit, 3) for limit in width_limits(1, 0, 55, 23, internal=True)]
    [1.594, 1.626, 1.571, 1.603]
    """
    start = basic_width(module) + deviation / 1000
    total, margin = total / 1000, margin / 1000
    if internal:
        return start + margin, start + total, start, start + total - margin
    return start - total, start - margin, start - total + margin, start


def diameter_deviation(deviation: Real, alpha: Real) -> Real:
    """es_v/tan α: what a thinner tooth takes off the diameters (table 24)."""
    return deviation / involute.of_angle(alpha).tangent


def external_form_diameter(module: Real, teeth: Real, alpha: Real, form_depth: Real, deviation: Real = 0) -> Real:
    """D_Fe for a rack-shaped tool (table 3); NaN where that tool would undercut. `form_depth` is h_s/m.

    >>> print(f"{external_form_diameter(1, 25, 30, 0.6):.2f}")
    23.89
    """
    sine = involute.of_angle(alpha).sine
    depth = form_depth * module - diameter_deviation(deviation / 1000, alpha) / 2
    roll = module * teeth / 2 * sine - depth / sine
    use = maths(roll)
    return use.hypot(involute.base_diameter(module, teeth, alpha), 2 * use.where(roll >= 0, roll, np.nan))


def external_major_diameter(module: Real, teeth: Real, factor: Real) -> Real:
    """D_ee, basic (table 3)."""
    return module * (teeth + factor)


def external_minor_diameter(module: Real, teeth: Real, factor: Real) -> Real:
    """D_ie, basic (table 3)."""
    return module * (teeth - factor)


def internal_minor_diameter(module: Real, basic_form_diameter: Real) -> Real:
    """D_ii, basic, from the D_Fe of a shaft without deviation (table 3)."""
    return basic_form_diameter + 2 * (FORM_CLEARANCE * module)


def teeth_spanned(teeth: Real, alpha: Real) -> Real:
    """K = z·α/180° + 0.5, rounded half up (annex C).

    >>> int(teeth_spanned(25, 30)), int(teeth_spanned(24, 30))
    (5, 5)
    """
    return (teeth * alpha / 180 + 1) // 1


def space_angle(teeth: Real) -> Real:
    """β of a straight-flanked hub (annex A).

    >>> space_angle(10)
    72.0
    """
    return 90 - 180 / teeth


def straight_flank_departure(module: Real, teeth: Real, diameter: Real) -> Real:
    """Distance in µm between a 45° involute and its tangent at the pitch circle, on another circle.

    This is Δ₁ of annex A on the shaft's major diameter, and Δ₂ on the hub's minor diameter.

    >>> round(float(straight_flank_departure(1, 10, 10.8)))
    46
    """
    base = involute.base_diameter(module, teeth, 45)
    turn = involute.roll_tangent(diameter, base) - 1
    return 500 * base * (np.sin(turn) + 1 - (turn + 1) * np.cos(turn))
