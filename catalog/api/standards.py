"""Datasheets, drawings and sizes."""

from typing import Any, Literal

from django.http import HttpRequest, HttpResponse, JsonResponse
from ninja import Field, Query, Router, Schema
from ninja.pagination import paginate

import calculations
from calculations.blocks import neighbouring_pins
from calculations.profile import Material

from ..curation import frozen
from ..curation.usage import with_approval
from ..drawings.choices import read_choices, split_length
from ..filters import SizeFilter
from ..models import Discrepancy, Size, Spline
from ..resolution import Subject
from ..responses import drawing_response
from .common import Pages, filtered, responses

router = Router(tags=["standards"])


class Limits(Schema):
    min: float | None
    max: float | None


class Pins(Limits):
    diameter: float


class Span(Limits):
    k: int
    reliable: bool


class MemberOut(Schema):
    designation: str
    tolerance: str | None
    form_diameter: float | None
    major_diameter: Limits
    minor_diameter: Limits
    actual_width: Limits
    effective_width: Limits
    pins: Pins | None
    span: Span | None
    root_radius: float | None
    nominal: dict[str, float | None]
    binding: list[str] = Field(description="The width limits that decide acceptance.")
    details: dict[str, float | None] = Field(description="Tolerances and guide values in µm; `length` is in mm.")
    unconfirmed: list[str] = Field([], description="The fields that rest on one source. Absent if there are none.")


class DatasheetOut(Schema):
    designation: str
    standard: str
    m: float | None
    z: int | None
    alpha: float | None
    origin: Literal["printed", "calculated", "entered"]
    warnings: list[str]
    internal: MemberOut | None
    external: MemberOut | None
    discrepancies: list[dict[str, Any]]
    own: dict[str, Any] | None = Field(None, description="Of an own spline alone: what was entered.")


class OtherPins(Pins):
    nominal: float | None


class OtherPinsOut(Schema):
    designation: str
    internal: list[OtherPins] | None = None
    external: list[OtherPins] | None = None
    unconfirmed: bool
    warnings: list[str]


class DatasheetQuery(Schema):
    """An option that is left out has its approved value, if there is one. `default` asks for that of the standard."""

    designation: str = Field(examples=["W45x2x21x9g"])
    internal_pin: str | None = Field(None, description="Another pin for the hub, in mm.")
    external_pin: str | None = Field(None, description="Another pin for the shaft, in mm.")
    k: str | None = Field(None, description="Another number of teeth to span.")
    hub_method: str | None = Field(None, description="DIN 5480: broaching or shaping.")
    shaft_method: str | None = Field(None, description="DIN 5480: broaching, hobbing, shaping or cold_rolling.")
    inspection: str | None = Field(None, description="GB/T 3478.1: basic, A, B or single.")
    length: str | None = Field(None, description="GB/T 3478.1: the spline length in mm.")
    root_grade: str | None = Field(None, description="GB/T 3478.1: 12, 13 or 14. ISO 4156 also has its own, iso.")
    runout: str | None = Field(None, description="GB/T 3478.1: A, B, C or D.")

    def options(self) -> dict[str, Any]:
        return self.model_dump(include=DatasheetQuery.model_fields.keys() - {"designation"})

    def subject(self, request: HttpRequest) -> Subject:
        return Spline.objects.subject_for(request.user, self.designation)

    def sheet(self, request: HttpRequest) -> calculations.Datasheet:
        return frozen.lookup(self.subject(request), **self.options())


class DrawingQuery(DatasheetQuery):
    format: Literal["dxf", "r12.dxf", "svg", "csv", "step", "stp", "pdf", "table.dxf", "txt"] = "dxf"
    material: Material = Material.MID
    offset: str | None = Field(None, description="In mm. Positive is into the air, negative into the material.")
    length: str | None = Field(
        None, description="In mm. For step without `solid_length`: the solid's. Otherwise the option of GB/T 3478.1."
    )
    solid_length: str | None = Field(None, description="For step, where `length` is to be the GB/T option. In mm.")
    outside: str | None = Field(None, description="For step: the outside diameter of a hub, in mm.")
    unit: Literal["mm", "in"] | None = Field(
        None, description="For pdf, table.dxf and txt. By default the spline's own."
    )


class SizeQuery(Schema):
    standard: str | None = None
    module: float | None = None
    teeth: int | None = None
    pitch: float | None = Field(None, description="The diametral pitch of an inch spline.")
    alpha: float | None = None
    reference_min: float | None = None
    reference_max: float | None = None
    major_min: float | None = None
    major_max: float | None = None
    minor_min: float | None = None
    minor_max: float | None = None
    origin: Literal["printed", "calculated"] | None = None
    approved: bool | None = None


class SizeOut(Schema):
    designation: str
    standard: str = Field(alias="standard_id")
    module: float | None
    teeth: int
    pressure_angle: float | None
    reference_diameter: float | None
    major_diameter: float
    minor_diameter: float | None
    origin: str
    preferred: bool
    approved: bool


class DiscrepancyOut(Schema):
    file: str = Field(alias="table_id")
    row: int
    column: str
    printed: str
    calculated: str
    cause: str
    label: str


@router.get("/lookup", response=responses(DatasheetOut))
def lookup(request: HttpRequest, query: Query[DatasheetQuery]) -> HttpResponse:
    """The datasheet of a designation in any spelling, exactly as `splinecat lookup --json` prints it."""
    return JsonResponse(query.sheet(request).as_dict())


@router.get("/pins", response=responses(OtherPinsOut))
def other_pins(request: HttpRequest, query: Query[DatasheetQuery]) -> Any:
    """The limits for up to two smaller and two larger usable pins than the datasheet's."""
    sheet = query.sheet(request)
    found = {member.kind.value: [line.pins for line in neighbouring_pins(sheet, member)] for member in sheet.members}
    unconfirmed = any(member.shape.unconfirmed for member in sheet.members)
    return {"designation": sheet.designation, "unconfirmed": unconfirmed, "warnings": sheet.warnings, **found}


@router.get("/drawing", response=responses(None))
def drawing(request: HttpRequest, query: Query[DrawingQuery]) -> HttpResponse:
    """The contour (dxf, r12.dxf, svg, csv), a solid (step), the datasheet (pdf) or the data table (table.dxf, txt)."""
    solid_length, length = split_length(query.format, query.model_dump())
    choices = read_choices(query.format, query.material, query.offset, solid_length, query.outside, query.unit)
    sheet = frozen.for_drawing(query.subject(request), **query.options() | {"length": length})
    return drawing_response(request, sheet, query.format, choices)


@router.get("/sizes", response=responses(list[SizeOut]))
@paginate(Pages)
def sizes(request: HttpRequest, query: Query[SizeQuery]) -> Any:
    return filtered(SizeFilter, query, with_approval(Size.objects.all()))


@router.get("/discrepancies", response=responses(list[DiscrepancyOut]))
@paginate(Pages)
def discrepancies(request: HttpRequest) -> Any:
    """The cells of our copy of the standards that calculation does not confirm."""
    return Discrepancy.objects.all()
