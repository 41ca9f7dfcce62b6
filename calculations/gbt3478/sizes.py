"""Which sizes GB/T 3478.1 lists, and which others can exist."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import cache

from ..datasheet import Origin
from ..errors import DesignationError
from ..messages import Message
from ..numeric import rounded
from ..shape import Kind, Tolerance
from ..standard import Size
from . import shapes, tables, tolerances
from .designation import GbtDesignation, designation_of

TABULATED_TEETH = range(10, 101)
POSSIBLE_TEETH = range(6, 201)
FIRST_CHOICE = (0.25, 0.5, 1, 1.5, 2, 2.5, 3, 5, 10)


def modules(profile: str) -> list[float]:
    return list(_modules(profile))


@cache
def _modules(profile: str) -> list[float]:
    factors = tables.BASIC_PROFILES.row(profile)
    return [row["m"] for row in tables.ROOT_RADII.rows if factors["m_from"] <= row["m"] <= factors["m_to"]]


def check(designation: GbtDesignation) -> None:
    """Raise unless the standard has this module and tolerance, and the teeth can exist."""
    if found := problem(designation):
        near = nearest_listed(designation)
        plain = {kind: Tolerance(5, "H" if kind is Kind.INTERNAL else "h") for kind in designation.kinds}
        raise DesignationError(found, [designation.with_members(plain)] if near == [designation] else near)


def problem(designation: GbtDesignation) -> Message | None:
    listed = _modules(designation.shaft_profile)
    if designation.module not in listed:
        return Message(
            "There is no module %(module)s at %(alpha)s°; the modules are %(all)s.",
            module=designation.module,
            alpha=designation.alpha,
            all=listed,
        )
    if designation.teeth < POSSIBLE_TEETH[0] and math.isnan(shapes.shaft_form(designation)):
        return Message("The form diameter would lie inside the base circle, where there is no involute.")
    if designation.teeth not in POSSIBLE_TEETH:
        return Message("%(teeth)s teeth are outside the range of 6 to 200.", teeth=designation.teeth)
    shaft = designation.tolerance(Kind.EXTERNAL)
    return tolerances.missing_deviation(designation.pitch_diameter, shaft.letter) if shaft else None


def nearest_listed(designation: GbtDesignation) -> list[GbtDesignation]:
    """The designation with a possible tooth count and its own module, or else the two nearest modules."""
    teeth = designation.teeth
    if teeth not in POSSIBLE_TEETH:
        teeth = min(max(teeth, TABULATED_TEETH[0]), TABULATED_TEETH[-1])
    near = sorted(modules(designation.shaft_profile), key=lambda module: abs(module - designation.module))
    return [
        replace(designation, module=module, teeth=teeth) for module in near[: 1 if near[0] == designation.module else 2]
    ]


def with_teeth(counts: Iterable[int]) -> list[Size]:
    return [
        _size(designation_of(row["profile"], module, teeth))
        for teeth in counts
        for row in tables.BASIC_PROFILES.rows
        for module in modules(row["profile"])
    ]


def _size(size: GbtDesignation) -> Size:
    origin = Origin.PRINTED if size.teeth in TABULATED_TEETH else Origin.CALCULATED
    tips = rounded(shapes.shaft_tip(size)), rounded(shapes.hub_tip(size))
    return Size(size, size.alpha, None, *tips, origin, preferred=size.module in FIRST_CHOICE)
