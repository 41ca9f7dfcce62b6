"""Width and pin limits of many flank-centred DIN 5480 splines at once."""

from functools import cache, partial

import numpy as np

from .. import involute
from ..batches import ArrayLimits, in_blocks, is_internal
from ..numeric import EPSILON, Real
from ..shape import Kind
from . import formulas, sizes, tables, tolerances


def limits(reference_diameter: Real, module: Real, teeth: Real, grade: Real, letter: str, pin: Real) -> ArrayLimits:
    """Limits for one deviation letter; a capital means hubs. The other arguments broadcast.

    Whether a pin clears the root and the tips is not checked; `lookup` does that.

    >>> result = limits([120, 45], [3, 2], [38, 21], [8, 9], "f", [6, 4])
    >>> result.actual_min.round(3).tolist()
    [6.18, 3.51]
    """
    letters = tolerances.FIELDS.letters
    internal = is_internal(letter, letters[Kind.INTERNAL], letters[Kind.EXTERNAL])
    row = tolerances.deviation_row(letter)
    deviations = np.array([row[f"step_{step}"] for step in range(9)]) / 1000
    return in_blocks(partial(_block, deviations, internal), reference_diameter, module, teeth, grade, pin)


@cache
def _tolerances() -> tuple[Real, Real]:
    rows = [tolerances.checked_tolerance_row(index) for index in range(tables.TOLERANCES.row_count)]
    return np.array([row["T_G"] for row in rows]) / 1000, np.array([row["T_eff"] for row in rows]) / 1000


@cache
def _diameter_ranges() -> tuple[Real, Real, Real]:
    """By twentieths of a module: the module itself, and the diameters that table 4 combines with it."""
    modules, over, up_to = np.full((3, 202), np.nan)
    for module in sizes.MODULES:
        column = tables.MODULE_GROUP_COLUMNS[formulas.module_group(module)]
        bands = [row for row in tables.FORM_CLEARANCE.rows if row[column] is not None]
        slot = round(module * 20)
        modules[slot], over[slot] = module, bands[0]["d_B_over"]
        up_to[slot] = bands[-1]["d_B_to"] or sizes.GREATEST_DIAMETER
    return modules, over, up_to


def _is_allowed(diameter: Real, module: Real, teeth: Real, grade: Real) -> Real:
    slot = (module * 20 + 0.5).astype(np.intp)
    listed, over, up_to = (values.take(slot, mode="clip") for values in _diameter_ranges())
    shift = formulas.profile_shift(diameter, module, teeth) / module
    allowed = (module == listed) & (diameter > over) & (diameter <= up_to)
    allowed &= (shift >= sizes.LEAST_SHIFT - EPSILON) & (shift <= sizes.GREATEST_SHIFT)
    for count, possible in ((teeth, sizes.POSSIBLE_TEETH), (grade, tolerances.FIELDS.grades)):
        allowed &= (count >= possible[0]) & (count <= possible[-1]) & (count == np.floor(count))
    return allowed


def _block(
    deviations: Real, internal: bool, diameter: Real, module: Real, teeth: Real, grade: Real, pin: Real
) -> ArrayLimits:
    step = formulas.tolerance_step(diameter, module).astype(np.intp)
    row = formulas.tolerance_row(step, grade.astype(np.intp))
    total, effective = (values.take(row, mode="clip") for values in _tolerances())
    width = np.where(
        _is_allowed(diameter, module, teeth, grade), formulas.nominal_width(diameter, module, teeth), np.nan
    )
    limit, low, high = formulas.width_limits(width, deviations.take(step), total, effective, internal)
    pins = involute.pin_dimension(np.stack((low, high)), pin, module, teeth, formulas.ALPHA, internal)
    return ArrayLimits(low, high, limit if internal else np.nan, np.nan if internal else limit, pins[0], pins[1])
