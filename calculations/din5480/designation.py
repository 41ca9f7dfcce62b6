"""A designation by DIN 5480-1 clause 8."""

from dataclasses import dataclass, replace
from enum import StrEnum
from typing import NamedTuple, Self

from .. import terms
from ..designation import Designation, Members, ToothForm
from ..laziness import changed
from ..messages import Message, format_number
from ..shape import BOTH, Kind, Tolerance
from .formulas import ALPHA


class Centring(StrEnum):
    FLANK = ""
    EXTERNAL = "A"
    INTERNAL = "I"

    @property
    def label(self) -> Message:
        return {
            Centring.FLANK: Message("on the flanks"),
            Centring.EXTERNAL: Message("on the major diameter"),
            Centring.INTERNAL: Message("on the minor diameter"),
        }[self]


class DiameterFit(NamedTuple):
    """The ISO 286 field of a centring diameter."""

    letter: str
    grade: int

    def __str__(self) -> str:
        return f"{self.letter}{self.grade}"


RECOMMENDED_FITS = {Kind.INTERNAL: DiameterFit("H", 7), Kind.EXTERNAL: DiameterFit("h", 6)}


@dataclass(frozen=True, kw_only=True)
class DinDesignation(Designation[Tolerance]):
    standard_key = "din5480"

    module: float
    reference_diameter: float
    centring: Centring = Centring.FLANK
    double_teeth: bool = False
    hub_fit: DiameterFit = RECOMMENDED_FITS[Kind.INTERNAL]
    shaft_fit: DiameterFit = RECOMMENDED_FITS[Kind.EXTERNAL]

    def __str__(self) -> str:
        kinds = self.kinds
        prefix = ("" if len(kinds) > 1 else "N" if Kind.INTERNAL in kinds else "W") + self.centring
        parts = [
            format_number(self.reference_diameter),
            format_number(self.module),
            f"{self.teeth // 2} ({self.teeth})" if self.double_teeth else str(self.teeth),
            " ".join(str(self.diameter_fit(kind)) for kind in kinds) if self.centring else "",
            " ".join([str(tolerance) for _, tolerance in self.members if tolerance]),
        ]
        return f"DIN 5480 - {prefix} ".rstrip() + " " + " x ".join(filter(None, parts))

    @property
    def size(self) -> "DinDesignation":
        return DinDesignation(reference_diameter=self.reference_diameter, module=self.module, teeth=self.teeth)

    def tooth_form(self, kind: Kind) -> ToothForm | None:
        centres_on_root = self.centring is (Centring.EXTERNAL if kind is Kind.INTERNAL else Centring.INTERNAL)
        return None if centres_on_root or self.double_teeth else ToothForm(self.standard_key, self.module, ALPHA, "")

    @property
    def mating_traits(self) -> tuple[tuple[Message, str | float], ...]:
        return (
            (terms.MODULE, self.module),
            (terms.TEETH, self.teeth),
            (terms.REFERENCE_DIAMETER, self.reference_diameter),
            (Message("Centring"), self.centring.label),
            (Message("Double teeth"), Message("yes") if self.double_teeth else Message("no")),
        )

    @property
    def mating_key(self) -> str:
        return str(replace(self.size, centring=self.centring, double_teeth=self.double_teeth))

    def diameter_fit(self, kind: Kind) -> DiameterFit:
        return self.hub_fit if kind is Kind.INTERNAL else self.shaft_fit

    def with_members(self, members: Members) -> Self:
        # An absent member's fit is not in the text, so it must not tell equal designations apart.
        hub_fit, shaft_fit = (self.diameter_fit(kind) if kind in members else RECOMMENDED_FITS[kind] for kind in BOTH)
        return changed(super().with_members(members), hub_fit=hub_fit, shaft_fit=shaft_fit)
