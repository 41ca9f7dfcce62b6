"""The largest torque, and the lengths that carry a torque. Both are rounded to the safe side, so they pass as shown."""

import math
from collections.abc import Mapping
from itertools import pairwise

from ..connection import Dimensions
from . import factors, formulas
from .checks import OF_THE_SHAFT, Working, evaluate
from .duty import GREATEST_TORQUE, LEAST_TORQUE, Duty
from .factors import Factor

# Far above the noise of floats, and far below what is shown.
_SLACK = 1e-12


def largest_torque(working: Working, duty: Duty) -> float | None:
    """In N·m, at the duty's length and bending moment; None if no torque can be carried."""
    scales = (
        formulas.shear_beside(working.shaft_bending, check.allowed) / working.nominal_shear
        if check.name == "combined_stress"
        else check.margin
        for check in working.checks
        if check.counts
    )
    torque = min(duty.acting_torque * min(scales) * (1 - _SLACK), GREATEST_TORQUE)
    if torque < LEAST_TORQUE:
        return None
    # Four digits, but never one before the mark and three behind it, which could be read as thousands.
    decimals = 2 if 1 <= torque < 10 else min(3 - math.floor(math.log10(torque)), 6)
    return float(round(math.floor(torque * 10**decimals) / 10**decimals, decimals))


def passing_lengths(dimensions: Dimensions, duty: Duty, common: Mapping[str, Factor]) -> list[tuple[float, float]]:
    """The stretches of length in mm, ends included, over which every check passes.

    K4 rises in steps with l/D, so a length just beyond a step can fail where a shorter one passes.
    """
    stretches: list[tuple[float, float]] = []
    for start, end in pairwise(ratio * dimensions.pitch_diameter for ratio in (0, *factors.length_ratios())):
        checks = [check for check in evaluate(dimensions, duty, common, end).checks if check.counts]
        if not all(check.passes for check in checks):
            continue
        needed = end / min(check.margin for check in checks if check.name not in OF_THE_SHAFT)
        if stretches and needed <= start:
            needed = stretches.pop()[0]
        stretches.append((needed, end))
    return [shown for stretch in stretches if (shown := _rounded_inwards(*stretch))]


def _rounded_inwards(shortest: float, longest: float) -> tuple[float, float] | None:
    """To tenths, or more finely where the stretch holds no tenth."""
    for scale in (10, 100, 1000):
        low, high = math.ceil(shortest * scale * (1 + _SLACK)), math.floor(longest * scale * (1 + _SLACK))
        if low <= high:
            return low / scale, high / scale
    return None
