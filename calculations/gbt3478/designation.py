"""A designation by GB/T 3478.1 clause 12.2, or by ISO 4156."""

from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Self

from .. import terms
from ..designation import Designation, Members, ToothForm
from ..laziness import changed
from ..messages import Message, format_number
from ..shape import Kind, Tolerance
from ..tables import TableRow
from . import tables

STRAIGHT = "45ST"


@dataclass(frozen=True, kw_only=True)
class GbtDesignation(Designation[Tolerance]):
    """Profiles are 30P, 30R, 37.5 or 45; a hub can also be 45ST."""

    standard_key = "gbt3478"

    module: float
    hub_profile: str
    shaft_profile: str
    iso: bool = False

    def __str__(self) -> str:
        kinds = self.kinds
        prefix = "/".join(["INT" if kind is Kind.INTERNAL else "EXT" for kind in kinds])
        profile = self.profile(kinds[0])
        if profile != STRAIGHT and profile != self.profile(kinds[-1]):
            profile += f"/{self.shaft_profile[-1]}"
        tolerances = "/".join([str(tolerance) for _, tolerance in self.members if tolerance])
        parts = filter(None, (f"{self.teeth}z", f"{format_number(self.module)}m", profile, tolerances))
        return f"{prefix} {' x '.join(parts)} {'ISO 4156' if self.iso else 'GB/T 3478.1-2008'}"

    @property
    def size(self) -> "GbtDesignation":
        return designation_of(involute_profile(self.profile(self.kinds[-1])), self.module, self.teeth)

    @property
    def mating_traits(self) -> tuple[tuple[Message, str | float], ...]:
        return (terms.MODULE, self.module), (terms.TEETH, self.teeth), (terms.PRESSURE_ANGLE, self.alpha)

    @property
    def mating_key(self) -> str:
        return f"{self.teeth}z x {format_number(self.module)}m x {format_number(self.alpha)}"

    @property
    def alpha(self) -> float:
        return _factors(self.shaft_profile).values["alpha"]

    @property
    def pitch_diameter(self) -> float:
        return self.module * self.teeth

    def profile(self, kind: Kind) -> str:
        return self.hub_profile if kind is Kind.INTERNAL else self.shaft_profile

    def factors(self, kind: Kind) -> TableRow:
        """The member's row of basic profiles."""
        return _factors(self.profile(kind))

    def tooth_form(self, kind: Kind) -> ToothForm | None:
        return _tooth_form(self.module, self.profile(kind))

    def with_members(self, members: Members) -> Self:
        # An absent member's profile is not in the text, so it must not tell equal designations apart.
        hub = self.hub_profile if Kind.INTERNAL in members else self.shaft_profile
        shaft = self.shaft_profile if Kind.EXTERNAL in members else involute_profile(hub)
        return changed(super().with_members(members), hub_profile=hub, shaft_profile=shaft)


@lru_cache(maxsize=256)
def _tooth_form(module: float, profile: str) -> ToothForm | None:
    form = ToothForm(GbtDesignation.standard_key, module, _factors(profile)["alpha"], _factors(profile)["root"])
    return None if profile == STRAIGHT else form


@cache
def _factors(profile: str) -> TableRow:
    return tables.BASIC_PROFILES.row(involute_profile(profile))


def involute_profile(profile: str) -> str:
    return "45" if profile == STRAIGHT else profile


def designation_of(profile: str, module: float, teeth: int) -> GbtDesignation:
    return GbtDesignation(module=module, teeth=teeth, hub_profile=profile, shaft_profile=involute_profile(profile))
