"""Which combinations of reference diameter, module and tooth count DIN 5480 allows."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from .. import involute
from ..datasheet import Origin
from ..errors import DesignationError
from ..messages import Message
from ..numeric import EPSILON, rounded
from ..standard import Size
from . import formulas, tables, tolerances
from .designation import DinDesignation

MODULES = (0.5, 0.6, 0.75, 0.8, 1.0, 1.25, 1.5, 1.75, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0)
LEAST_SHIFT, NORMAL_SHIFT, GREATEST_SHIFT = -0.05, 0.45, 0.879
NORMAL_TEETH = range(6, 83)
POSSIBLE_TEETH = range(6, 201)
NORMAL_DIAMETERS = range(6, 501)
GREATEST_DIAMETER = 1250


def is_tabulated(size: DinDesignation) -> bool:
    return tables.NOMINAL_DIMENSIONS.get(size.module, size.reference_diameter, size.teeth) is not None


def shift_coefficient(size: DinDesignation) -> float:
    return formulas.profile_shift(size.reference_diameter, size.module, size.teeth) / size.module


def normal_teeth(reference_diameter: float, module: float) -> list[int]:
    """The one or two tooth counts that keep the profile shift in its normal range."""
    unshifted = reference_diameter / module - 1.1
    fewest = math.ceil(unshifted - 2 * NORMAL_SHIFT - EPSILON)
    most = math.floor(unshifted - 2 * LEAST_SHIFT + EPSILON)
    return [teeth for teeth in range(fewest, most + 1) if teeth in POSSIBLE_TEETH]


def tabulated_teeth(reference_diameter: float, module: float) -> list[int]:
    most = math.floor(reference_diameter / module)
    return [
        teeth for teeth in range(most - 3, most + 1) if tables.NOMINAL_DIMENSIONS.get(module, reference_diameter, teeth)
    ]


def fitting_teeth(reference_diameter: float, module: float) -> list[int]:
    """The tooth counts to assume or suggest: the tabulated ones, or else the normal ones."""
    return tabulated_teeth(reference_diameter, module) or normal_teeth(reference_diameter, module)


def problem(size: DinDesignation) -> Message | None:
    """Why the size cannot be made to the standard, or None."""
    return _problem(size.module, size.reference_diameter, size.teeth)


@lru_cache(maxsize=1024)
def _problem(module: float, diameter: float, teeth: int) -> Message | None:
    if module not in MODULES:
        return Message("DIN 5480 has no module %(module)s; its modules are %(all)s.", module=module, all=MODULES)
    clearance = tolerances.form_clearance(diameter, module)
    if clearance is None or diameter > GREATEST_DIAMETER or not normal_teeth(diameter, module):
        listed = [row["d_B"] for row in tables.NOMINAL_DIMENSIONS.rows if row["m"] == module]
        return Message(
            "DIN 5480 has no reference diameter %(diameter)s with module %(module)s; "
            "it lists that module from %(low)s to %(high)s mm.",
            diameter=diameter,
            module=module,
            low=min(listed),
            high=max(listed),
        )
    shift = formulas.profile_shift(diameter, module, teeth) / module
    if teeth not in POSSIBLE_TEETH or not LEAST_SHIFT - EPSILON <= shift <= GREATEST_SHIFT:
        return Message(
            "%(teeth)s teeth do not fit %(diameter)s x %(module)s; tooth counts that fit: %(fitting)s.",
            teeth=teeth,
            diameter=diameter,
            module=module,
            fitting=sorted({*tabulated_teeth(diameter, module), *normal_teeth(diameter, module)}),
        )
    form = formulas.form_diameter(formulas.diameters(diameter, module).hub_tip, clearance, internal=False)
    if form <= involute.base_diameter(module, teeth, formulas.ALPHA):
        return Message("The form diameter would lie inside the base circle, where there is no involute.")
    return None


def check(designation: DinDesignation) -> None:
    if found := problem(designation):
        raise DesignationError(found, nearest(designation))


def nearest(designation: DinDesignation) -> list[DinDesignation]:
    """Valid designations close to an invalid one: other tooth counts first, then tabulated neighbours."""
    diameter, module = designation.reference_diameter, designation.module

    def distance(size: tuple[float, float, int]) -> float:
        wrong_teeth = 0.2 * (size[2] != designation.teeth)
        return 3 * abs(size[1] - diameter) / size[1] + abs(size[0] - module) / size[0] + wrong_teeth

    same_size = [(module, diameter, teeth) for teeth in fitting_teeth(diameter, module)] if module in MODULES else []
    neighbours = sorted((row.key for row in tables.NOMINAL_DIMENSIONS.rows), key=distance)[:3]
    candidates = (
        replace(
            designation, module=m, reference_diameter=d_B, teeth=z, double_teeth=designation.double_teeth and z % 2 == 0
        )
        for m, d_B, z in dict.fromkeys(same_size + neighbours)
    )
    return [candidate for candidate in candidates if problem(candidate) is None][:4]


def range_warnings(size: DinDesignation) -> Iterator[Message]:
    if is_tabulated(size):
        return
    yield Message("This size is not in the tables of DIN 5480-2; its values are calculated.")
    if (shift := shift_coefficient(size)) > NORMAL_SHIFT + EPSILON:
        yield Message(
            "The profile shift coefficient %(shift)s is above the normal 0.45; the usual tooth count is %(teeth)s.",
            shift=rounded(shift),
            teeth=fitting_teeth(size.reference_diameter, size.module),
        )
    if size.teeth not in NORMAL_TEETH or not NORMAL_DIAMETERS[0] <= size.reference_diameter <= NORMAL_DIAMETERS[-1]:
        yield Message("The size is outside the normal range of 6 to 82 teeth and 6 to 500 mm.")


def printed() -> list[Size]:
    return [_size(designation_of(*row.key), Origin.PRINTED) for row in tables.NOMINAL_DIMENSIONS.rows]


def calculated() -> list[Size]:
    """Every untabulated size in the normal range with a whole-number reference diameter."""
    candidates = (
        designation_of(module, float(diameter), teeth)
        for module in MODULES
        for diameter in NORMAL_DIAMETERS
        for teeth in normal_teeth(diameter, module)
        if teeth in NORMAL_TEETH
    )
    return [_size(size, Origin.CALCULATED) for size in candidates if not is_tabulated(size) and problem(size) is None]


def designation_of(module: float, reference_diameter: float, teeth: int) -> DinDesignation:
    return DinDesignation(module=module, reference_diameter=reference_diameter, teeth=teeth)


def _size(size: DinDesignation, origin: Origin) -> Size:
    diameters = formulas.diameters(size.reference_diameter, size.module)
    tips = rounded(diameters.shaft_tip), rounded(diameters.hub_tip)
    return Size(size, formulas.ALPHA, size.reference_diameter, *tips, origin, preferred=origin is Origin.PRINTED)
