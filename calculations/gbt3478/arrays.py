"""Width and pin limits of many GB/T 3478.1 splines at once."""

from functools import cache, partial

import numpy as np

from .. import involute
from ..batches import ArrayLimits, in_blocks, is_internal
from ..errors import InputError
from ..messages import Message
from ..numeric import Real
from ..shape import Kind, Tolerance
from . import formulas, sizes, tables, tolerances

_GRADES = tolerances.FIELDS.grades
# One slot for each quarter of a module, tooth count and class; the last of each axis stays NaN.
_SLOTS = (42, sizes.POSSIBLE_TEETH[-1] + 2, _GRADES[-1] + 2)


def limits(module: Real, teeth: Real, alpha: float, grade: Real, letter: str, pin: Real) -> ArrayLimits:
    """Limits for one pressure angle and deviation letter; H means hubs. The other arguments broadcast.

    λ is for a length of half the pitch diameter. Whether a pin clears the root and the tips is not checked.

    >>> limits(1, 25, 30, [5, 7], "H", [1.8, 1.9]).pins_max.round(3).tolist()
    [22.324, 22.161]
    """
    letters = tolerances.FIELDS.letters
    internal = is_internal(letter, letters[Kind.INTERNAL], letters[Kind.EXTERNAL])
    if alpha not in tables.ANGLE_SUFFIXES:
        raise InputError(Message("Choose one of %(choices)s.", choices=list(tables.ANGLE_SUFFIXES)), "alpha")
    return in_blocks(partial(_block, _widths(alpha, letter), alpha, internal), module, teeth, grade, pin)


@cache
def _widths(alpha: float, letter: str) -> Real:
    """The four limits of every size. They rest on printed cells, so they are looked up, not recalculated."""
    values = np.full((4, *_SLOTS), np.nan)
    profile = next(row["profile"] for row in tables.BASIC_PROFILES.rows if row["alpha"] == alpha)
    for module in sizes.modules(profile):
        for teeth in sizes.POSSIBLE_TEETH:
            for grade in () if tolerances.missing_deviation(module * teeth, letter) else _GRADES:
                deviation = tolerances.width_deviation(module, teeth, Tolerance(grade, letter))
                found = tolerances.class_values(module, teeth, grade)
                values[:, round(4 * module), teeth, grade] = module, deviation, found.total, found.allowance
    modules, deviations, totals, allowances = values.reshape(4, -1)
    return np.array(formulas.width_limits(modules, deviations, totals, allowances, letter.isupper()))


def _block(
    widths: Real, alpha: float, internal: bool, module: Real, teeth: Real, grade: Real, pin: Real
) -> ArrayLimits:
    slot = np.zeros(module.shape, dtype=np.intp)
    for value, count in zip((4 * module, teeth, grade), _SLOTS, strict=True):
        whole = value.astype(np.intp)
        slot = slot * count + np.where((whole == value) & (whole >= 0) & (whole < count), whole, count - 1)
    found = widths.take(slot, axis=1)
    pins = involute.pin_dimension(found[:2], pin, module, teeth, alpha, internal)
    return ArrayLimits(found[0], found[1], found[2], found[3], pins[0], pins[1])
