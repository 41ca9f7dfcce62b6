"""The files of a datasheet, to download."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from calculations import Member, SplineError
from calculations.profile import Material
from calculations.registry import as_parsed

from ..approved_options import declared
from ..curation import frozen
from ..drawings import files
from ..drawings.choices import CONTOURS, SOLIDS, read_choices, split_length
from ..links import datasheet_url
from ..models import Spline
from ..responses import drawing_response
from .datasheet import refusal


def drawing(request: HttpRequest) -> HttpResponse:
    text, kind, material = (request.GET.get(name, "") for name in ("d", "format", "material"))
    if kind not in files.CONTENT_TYPES or material not in ("", *Material):
        raise Http404
    solid_length, length = split_length(kind, request.GET)
    query = request.GET.dict() | {"solid_length": solid_length or "", "length": length}
    try:
        parsed = as_parsed(Spline.objects.subject_for(request.user, text))
        names = (option.name for option in declared(parsed.designation))
        options = {name: value for name in names if (value := query.get(name)) is not None}
        sheet = frozen.for_drawing(parsed, **options)
        member = sheet.only_member() if kind in CONTOURS else None
    except SplineError as error:
        return refusal(request, text, error, status=422)
    # One form serves all formats, so what was typed for a solid is no error with another button.
    solid = (solid_length, query.get("outside")) if kind in SOLIDS else (None, None)
    try:
        return drawing_response(
            request,
            sheet,
            kind,
            read_choices(kind, material or Material.MID, query.get("offset"), *solid, query.get("unit")),
        )
    except SplineError as error:
        return _form_again(request, member, options, query, error) if member else refusal(request, text, error, 422)


def _form_again(
    request: HttpRequest, member: Member, options: dict[str, str], typed: dict[str, str | None], error: SplineError
) -> HttpResponse:
    context = {
        "query": member.designation,
        "datasheet_url": datasheet_url(member.designation, **options),
        "member": member,
        "options": options,
        "error": error,
        "cad_typed": typed,
        "cad_fault": getattr(error, "field", ""),
    }
    return render(request, "datasheet/no_contour.html", context, status=422)
