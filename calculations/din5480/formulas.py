"""The formulas of DIN 5480-1. Lengths in mm; scalars or arrays; hub values are absolute."""

import math
from bisect import bisect_left
from typing import NamedTuple

import numpy as np

from ..numeric import Real

ALPHA = 30.0
_TAN_ALPHA = math.tan(math.radians(ALPHA))
_DIAMETER_BANDS = (12, 25, 50, 100, 200, 400)


class Diameters(NamedTuple):
    hub_root: Real
    hub_tip: Real
    shaft_tip: Real
    shaft_root: Real


def profile_shift(reference_diameter: Real, module: Real, teeth: Real) -> Real:
    """x₁·m (table 3).

    >>> round(profile_shift(120, 3, 38), 3)
    1.35
    """
    return (reference_diameter - module * (teeth + 1.1)) / 2


def nominal_width(reference_diameter: Real, module: Real, teeth: Real) -> Real:
    """e₂ = s₁ (table 3).

    >>> round(nominal_width(120, 3, 38), 3)
    6.271
    """
    return math.pi / 2 * module + 2 * _TAN_ALPHA * profile_shift(reference_diameter, module, teeth)


def diameters(reference_diameter: Real, module: Real) -> Diameters:
    """Nominal tip and theoretical root diameters of a flank-centred connection (table 3).

    >>> diameters(120, 3)
    Diameters(hub_root=120, hub_tip=114, shaft_tip=119.4, shaft_root=113.4)
    """
    d_B = reference_diameter
    return Diameters(d_B, d_B - 2 * module, d_B - 0.2 * module, d_B - 2.2 * module)


def form_diameter(mating_tip: Real, form_clearance: Real, internal: bool) -> Real:
    """The involute must pass the end of the mating flank by the form clearance (table 3).

    >>> round(form_diameter(114, 0.045, internal=False), 2)
    113.91
    """
    return mating_tip + (2 if internal else -2) * form_clearance


def root_deviation(module: Real, width_deviation: Real) -> Real:
    """Size of A_df for the width deviation of field 9H (hub) or 11a (shaft) at least material (table 5).

    >>> round(root_deviation(3, 0.090), 2)
    0.76
    """
    return 0.2 * module + 1.73 * width_deviation


def width_limits(width: Real, deviation: Real, total: Real, effective: Real, internal: bool) -> tuple[Real, Real, Real]:
    """The effective limit, then the minimum and maximum actual width (table 6).

    >>> [round(limit, 3) for limit in width_limits(6.271, -0.028, 0.063, 0.023, internal=False)]
    [6.243, 6.18, 6.22]
    """
    limit = width + deviation
    if internal:
        return limit, limit + effective, limit + total
    return limit, limit - total, limit - effective


def module_group(module: Real) -> Real:
    """0, 1 or 2 for the modules 0.5–1.5, 1.75–4 and 5–10 (tables 4 and 7)."""
    if isinstance(module, (float, int)):
        return int(module > 1.5) + int(module > 4)
    return np.add(module > 1.5, module > 4, dtype=np.int8)


def diameter_band(reference_diameter: Real) -> Real:
    """0 to 6 for reference diameters up to 12, 25, 50, 100, 200, 400 and above (tables 4 and 7)."""
    if isinstance(reference_diameter, (float, int)):
        return bisect_left(_DIAMETER_BANDS, reference_diameter)
    band = np.zeros(np.shape(reference_diameter), dtype=np.int8)
    for limit in _DIAMETER_BANDS:
        band += reference_diameter > limit
    return band


def tolerance_step(reference_diameter: Real, module: Real) -> Real:
    """The column of deviations that the nomogram of table 7 leads to.

    >>> int(tolerance_step(120, 3))
    5
    """
    return diameter_band(reference_diameter) + module_group(module)


def tolerance_row(step: Real, grade: Real) -> Real:
    """The row of tolerances that the nomogram of table 7 leads to.

    >>> tolerance_row(5, 9)
    17
    """
    return step + 3 * (grade - 5)
