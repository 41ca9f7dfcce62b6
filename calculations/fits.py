"""Whether a hub and a shaft go together, with what backlash, and which tolerances give a wanted backlash."""

import math
from collections.abc import Collection
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from .designation import Designation
from .errors import InputError
from .messages import Message
from .numeric import require_between, rounded
from .registry import standard_of
from .shape import Kind, Limits, Shape


class FitType(StrEnum):
    CLEARANCE = "clearance"
    TRANSITION = "transition"
    INTERFERENCE = "interference"

    @property
    def label(self) -> Message:
        return {
            FitType.CLEARANCE: Message("Clearance fit"),
            FitType.TRANSITION: Message("Transition fit"),
            FitType.INTERFERENCE: Message("Interference fit"),
        }[self]


@dataclass(frozen=True)
class Backlash:
    """Space width less tooth thickness on the pitch circle, in mm; negative is interference.

    Effective backlash is the play of the whole connection; actual (theoretical) backlash is that of one tooth.
    The effective maximum assumes that both members use up their form tolerance. It is a limit only if
    `effective_max_is_limit`; DIN 5480 has no such limit.
    """

    effective_min: float
    effective_max: float
    actual_min: float
    actual_max: float
    effective_max_is_limit: bool
    pitch_diameter: float

    @property
    def type(self) -> FitType:
        if self.effective_min >= 0:
            return FitType.CLEARANCE
        return FitType.INTERFERENCE if self.effective_max <= 0 else FitType.TRANSITION

    def angle(self, backlash: float) -> float:
        """How far the shaft turns in the hub, in degrees."""
        return rounded(math.degrees(2 * backlash / self.pitch_diameter), 4)

    def as_dict(self) -> dict[str, Any]:
        limits = {"effective": (self.effective_min, self.effective_max), "actual": (self.actual_min, self.actual_max)}
        return {
            "type": self.type.value,
            **{name: Limits(*ends).as_dict() for name, ends in limits.items()},
            **{f"{name}_degrees": Limits(*map(self.angle, ends)).as_dict() for name, ends in limits.items()},
            "effective_max_is_limit": self.effective_max_is_limit,
        }


@dataclass(frozen=True)
class Mating:
    """`backlash` is None unless the two mate and both have a tolerance."""

    hub: Designation
    shaft: Designation
    mates: bool
    reasons: tuple[Message, ...]
    backlash: Backlash | None = None

    def as_dict(self) -> dict[str, Any]:
        return {
            "hub": str(self.hub),
            "shaft": str(self.shaft),
            "mates": self.mates,
            "reasons": [str(reason) for reason in self.reasons],
            "backlash": self.backlash and self.backlash.as_dict(),
        }


@dataclass(frozen=True)
class Fit:
    designation: Designation
    backlash: Backlash
    approved: int
    recommended: bool

    def as_dict(self) -> dict[str, Any]:
        return {
            "designation": str(self.designation),
            "approved": self.approved == len(Kind),
            "recommended": self.recommended,
            "backlash": self.backlash.as_dict(),
        }


def backlash(hub: Shape, shaft: Shape) -> Backlash:
    space_max, space_min = hub.width_range
    tooth_min, tooth_max = shaft.width_range
    effective_min = (
        hub.effective_width.filled(hub.nominal_width)[0] - shaft.effective_width.filled(shaft.nominal_width)[1]
    )
    machining = (space_max - space_min) + (tooth_max - tooth_min)
    return Backlash(
        effective_min=rounded(effective_min),
        effective_max=rounded(effective_min + machining),
        actual_min=rounded(space_min - tooth_max),
        actual_max=rounded(space_max - tooth_min),
        effective_max_is_limit=hub.effective_width.max is not None,
        pitch_diameter=hub.flanks.pitch_diameter,
    )


def mate(one: Designation, other: Designation | None = None) -> Mating:
    """Check a hub against a shaft, in either order, or the two members of one designation.

    >>> from calculations import parse
    >>> play = mate(parse("DIN 5480 - 120 x 3 x 38 x 9H 8f").designation).backlash
    >>> play.effective_min, play.actual_max
    (0.028, 0.181)
    """
    if other is None and len(one.kinds) == 1:
        raise InputError(Message("Name the mating member too."), "shaft")
    other = other or one
    if Kind.INTERNAL not in one.kinds or Kind.EXTERNAL not in other.kinds:
        one, other = other, one
    if Kind.INTERNAL not in one.kinds or Kind.EXTERNAL not in other.kinds:
        both = Message("Both are hubs.") if Kind.INTERNAL in one.kinds else Message("Both are shafts.")
        return Mating(other, one, False, (both,))
    hub, shaft = one.member(Kind.INTERNAL), other.member(Kind.EXTERNAL)
    if differences := _differences(hub, shaft):
        return Mating(hub, shaft, False, differences)
    same = Message("Both have the same standard, size and centring.")
    if not (hub.tolerance(Kind.INTERNAL) and shaft.tolerance(Kind.EXTERNAL)):
        return Mating(hub, shaft, True, (same, Message("The backlash needs a tolerance on both members.")))
    shapes = standard_of(hub).shape(hub, Kind.INTERNAL), standard_of(shaft).shape(shaft, Kind.EXTERNAL)
    play = backlash(*shapes)
    reasons = [same]
    if play.effective_min < 0:
        reasons.append(Message("The flanks can interfere, so assembly may need force or heat."))
    if play.effective_min <= 0 and any(shape.chamfer for shape in shapes):
        reasons.append(Message("A diameter-centred connection needs backlash, or it is centred twice."))
    return Mating(hub, shaft, True, tuple(reasons), play)


def _differences(hub: Designation, shaft: Designation) -> tuple[Message, ...]:
    if hub.standard_key != shaft.standard_key:
        names = {"hub": standard_of(hub).name, "shaft": standard_of(shaft).name}
        return (Message("A %(hub)s hub never mates with a %(shaft)s shaft: the tooth systems differ.", **names),)
    return tuple(
        Message("%(trait)s differs: hub %(hub)s, shaft %(shaft)s.", trait=trait, hub=of_hub, shaft=of_shaft)
        for (trait, of_hub), (_, of_shaft) in zip(hub.mating_traits, shaft.mating_traits, strict=True)
        if of_hub != of_shaft
    )


def find_fits(size: Designation, least: float, greatest: float, approved: Collection[str] = ()) -> list[Fit]:
    """Every pair whose backlash stays within a range in mm, from the effective minimum to the actual maximum.

    `approved` holds canonical designations of members. Pairs of them come first, then the standard's
    recommendations, then the coarsest classes.
    """
    require_between(least, -10, 10, "least")
    require_between(greatest, -10, 10, "greatest")
    if greatest < least:
        raise InputError(Message("The greatest backlash must not be below the least."), "greatest")
    standard = standard_of(size)
    recommended = set(standard.recommended_fits(size))
    hubs, shafts = (standard.shapes(size, kind) for kind in Kind)
    is_approved = {member: str(member) in approved for member in (*hubs, *shafts)}
    ranked = []
    for hub, hub_shape in hubs.items():
        for shaft, shaft_shape in shafts.items():
            play = backlash(hub_shape, shaft_shape)
            if least <= play.effective_min and play.actual_max <= greatest:
                ours, theirs = hub_shape.tolerance, shaft_shape.tolerance
                assert ours
                assert theirs
                pair = size.with_members({Kind.INTERNAL: ours, Kind.EXTERNAL: theirs})
                fit = Fit(pair, play, is_approved[hub] + is_approved[shaft], (ours, theirs) in recommended)
                coarseness = -ours.grade - theirs.grade, abs(ours.grade - theirs.grade)
                ranked.append(((fit.approved < 2, not fit.recommended, *coarseness, ours.letter != "H"), fit))
    return [fit for _, fit in sorted(ranked, key=lambda item: item[0])]
