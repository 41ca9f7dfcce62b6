"""Load capacity, and the choice of a size by it."""

from typing import Any, Literal

from django.http import HttpRequest
from ninja import Field, Query, Router, Schema

from calculations import DesignationError
from calculations.capacity import EDITION, Duty, rate, remarks
from calculations.capacity.choosing import Scope
from calculations.designation import Parsed
from calculations.messages import Message

from ..curation import frozen
from ..curation.choosing import Choice, Choosing, changed_numbers
from ..models import Spline
from ..search import find_part, splines_of
from .common import Pages, responses

router = Router(tags=["tools"])
RESULT = responses(dict[str, Any])
_WORST = "By default the worst."
_SAFE_END = "By default the safe end of its range."


class DutyQuery(Schema):
    torque: float | None = Field(None, description="In N·m; or give `power` and `speed`.", examples=[200])
    power: float | None = Field(None, description="In kW.")
    speed: float | None = Field(None, description="In 1/min.")
    length: float = Field(description="The engaged length in mm.", examples=[40])
    yield_strength: float = Field(description="Of the surface layer, in MPa.")
    tensile_strength: float = Field(description="In MPa.")
    bending_moment: float | None = Field(None, description="On the shaft, in N·m.")
    driver: Literal["uniform", "light_shock", "moderate_shock"] | None = Field(None, description=_WORST)
    driven: Literal["uniform", "moderate_shock", "heavy_shock"] | None = Field(None, description=_WORST)
    transverse_force: Literal["none", "small", "large"] | None = Field(None, description=_WORST)
    run_in: bool = False
    treatment: Literal["untreated", "quenched_and_tempered", "hardened", "carburized_or_nitrided"] | None = Field(
        None, description="With a hardness, for the wear checks."
    )
    hardness_hrc: float | None = None
    hardness_hb: float | None = Field(None, description="For long-term wear of steel that is not hardened.")
    wear_free: bool = Field(False, description="Whether long-term wear fails the design.")
    k1: float | None = Field(None, description=_SAFE_END)
    k2: float | None = Field(None, description=_SAFE_END)
    k3: float | None = Field(None, description=_SAFE_END)
    k4: float | None = Field(None, description=_SAFE_END)
    s_h: float | None = Field(None, description=_SAFE_END)
    s_f: float | None = Field(None, description=_SAFE_END)
    diameter_factor: float | None = Field(None, description=f"K of the effective diameter. {_SAFE_END}")


class SplineQuery(Schema):
    designation: str = Field(examples=["W45x2x21x9g"])
    shaft_method: str | None = Field(None, description="DIN 5480, as for `lookup`; by default the approved one.")


class DrawingQuery(Schema):
    """In mm, and only where the spline's own numbers lack them."""

    shaft_major_diameter: float | None = None
    shaft_minor_diameter: float | None = None
    form_diameter: float | None = Field(None, description="Of the shaft.")
    hub_minor_diameter: float | None = None
    tooth_thickness: float | None = None
    root_radius: float | None = Field(None, description="The smallest of the shaft. ANSI B92.1 always needs it.")


class ScopeQuery(Schema):
    least_diameter: float | None = Field(None, description="The shaft's major diameter, in mm.")
    greatest_diameter: float | None = None
    standard: Literal["din5480", "gbt3478"] | None = None


def _subject(request: HttpRequest, text: str) -> Parsed:
    if not (part := find_part(text, request.user)):
        return Spline.objects.visible_to(request.user).parse(text)
    first, *others = found = list(dict.fromkeys(used.designation for used in splines_of(part)))
    if others:
        raise DesignationError(Message("Choose the spline to calculate."), found)
    return Parsed(first, ())


@router.get("/capacity", response=RESULT)
def capacity(
    request: HttpRequest, spline: Query[SplineQuery], duty: Query[DutyQuery], drawing: Query[DrawingQuery]
) -> dict[str, Any]:
    """A design estimate by GB/T 17855-1999: each check in MPa, the largest torque and the shortest length."""
    sheet = frozen.lookup(_subject(request, spline.designation), shaft_method=spline.shaft_method or None)
    return rate(sheet, Duty(**duty.model_dump()), **drawing.model_dump()).as_dict()


@router.get("/choose", response=RESULT)
def choose(
    request: HttpRequest, duty: Query[DutyQuery], scope: Query[ScopeQuery], page: Query[Pages.Input]
) -> dict[str, Any]:
    """The sizes that carry a load: approved ones, those with tools, then the rest; each from the smallest up."""
    found = Choosing(Duty(**duty.model_dump()), Scope(**scope.model_dump()), request.user)
    shown = [found.choice(place) for place in found.listed[page.offset : page.offset + page.limit]]
    sees_tools = request.user.has_perm("catalog.view_equipment")
    return {
        "method": EDITION,
        "count": len(found.listed),
        "items": [_choice_dict(choice, sees_tools) for choice in shown],
        "outside_tables": found.outside,
        "not_calculated": found.not_calculated,
        "not_checked": found.not_checked,
        "factors": {factor.name: factor.as_dict() for factor in found.factors},
        "notes": [*remarks.SCOPE, found.one_source(shown)],
        "warnings": [*changed_numbers(shown), *found.cautions(shown)],
    }


def _choice_dict(choice: Choice, sees_tools: bool) -> dict[str, Any]:
    return {
        "size": str(choice.size),
        "designation": str(choice.designation),
        "approved": list(map(str, choice.approved)),
        "tools": [tool.number for tool in choice.tools] if sees_tools else None,
        "major_diameter": choice.major_diameter,
        "governing": choice.governing.name,
        "margin": choice.governing.shown_margin(3),
        "checks": {check.name: check.as_dict() for check in choice.checks},
        "k4": choice.k4.as_dict(),
    }
