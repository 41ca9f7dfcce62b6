"""Tools that put splines side by side: compare, mate and fit finder."""

from itertools import chain, product
from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext as _

from calculations import Designation
from calculations.compare import FEWEST, Comparison, compare
from calculations.fits import UNCONFIRMED, Mating, find_fits
from calculations.shape import Shape

from ..curation import frozen, usage
from ..drawings import figures
from ..forms.fields import errors_on
from ..forms.tools import CompareForm, FitForm, MateForm
from ..language import say
from ..models import Spline
from .listing import download, export_format

_FITS_SHOWN = 100


def compare_page(request: HttpRequest) -> HttpResponseBase:
    form: Any = CompareForm(request)
    context: dict[str, Any] = {"form": form}
    picked = (
        [(form.fields[name], found) for name, designations in form.cleaned_data.items() for found in designations]
        if form.is_valid()
        else []
    )
    for name, field in form.fields.items():
        if field.part:
            form.data[name] = str(field.part)
    if len(picked) >= FEWEST:
        with errors_on(form):
            result = compare([used.sheet() for _field, used in picked])
            if file_format := export_format(request):
                return _comparison_file(result, file_format)
            context |= _comparison_context(request, result, [field for field, _designation in picked])
    return render(request, "tools/compare.html", context)


def _comparison_context(request: HttpRequest, result: Comparison, fields: list[Any]) -> dict[str, Any]:
    members = {
        member.designation: (index, member) for index, sheet in enumerate(result.sheets) for member in sheet.members
    }
    names = [[sheet.parsed.member_text(kind) for kind in sheet.parsed.kinds] for sheet in result.sheets]
    records = usage.with_part_counts(Spline.objects.visible_to(request.user).filter(designation__in=chain(*names)))
    by_text = {spline.designation: spline for spline in records}
    columns = [
        {
            "sheet": sheet,
            "part": field.part,
            "warnings": (*field.inferred, *sheet.warnings),
            "splines": [by_text[text] for text in texts if text in by_text],
        }
        for sheet, field, texts in zip(result.sheets, fields, names, strict=True)
    ]
    return {
        "comparison": result,
        "columns": columns,
        "limits": _shown_sections(result, tolerances=False),
        "tolerances": _shown_sections(result, tolerances=True),
        "figures": figures.overlay_figures(members),
    }


def _shown_sections(result: Comparison, tolerances: bool) -> list[tuple[str, list[Any]]]:
    """Each with its lines, and each line with its cells."""
    sections = (
        (item.title, [line for line in item.lines if line.is_tolerance == tolerances]) for item in result.sections
    )
    return [
        (title, [(line, list(zip(line.entries, line.differs_from_first, strict=True))) for line in lines])
        for title, lines in sections
        if lines
    ]


def _comparison_file(result: Comparison, file_format: str) -> HttpResponseBase:
    lines = [(section, line) for section in result.sections for line in section.lines]
    rows = [
        [say(section.title), say(line.label), line.unit, *row["values"], line.differs]
        for (section, line), row in zip(lines, result.as_dict()["rows"], strict=True)
    ]
    if any(sheet.warnings for sheet in result.sheets):
        rows.append([_("Warnings"), None, None, *(" ".join(map(say, sheet.warnings)) for sheet in result.sheets), None])
    header = ["section", "quantity", "unit", *(sheet.designation for sheet in result.sheets), "differs"]
    return download("comparison", file_format, header, rows)


def mate_page(request: HttpRequest) -> HttpResponse:
    form, results = MateForm(request), []
    if form.is_valid():
        ones, others = sorted(form.cleaned_data.values(), key=lambda found: not found)
        with errors_on(form, shaft="shaft" if form.cleaned_data["hub"] else "hub"):
            matings = [frozen.mating(one, other) for one, other in product(ones, others or [None])]
            results = [_mating_context(*item) for item in [item for item in matings if item[0].mates] or matings]
    changed = frozen.warnings_about(item for found in results for item in (found["mating"].hub, found["mating"].shaft))
    return render(request, "tools/mate.html", {"form": form, "results": results, "changed": changed.values()})


def _mating_context(mating: Mating, shapes: dict[Designation, Shape]) -> dict[str, Any]:
    names = {"minor_diameter": _("Minor diameter"), "major_diameter": _("Major diameter")}
    context: dict[str, Any] = {"mating": mating, "clearances": [(names[key], ends) for key, ends in mating.clearances]}
    if (play := mating.backlash) is None:
        return context
    hub, shaft = shapes[mating.hub], shapes[mating.shaft]
    limits = (
        (_("Effective, min."), play.effective_min),
        (_("Effective, max.") + " *" * (not play.effective_max_is_limit), play.effective_max),
        (_("Actual (theoretical), min."), play.actual_min),
        (_("Actual (theoretical), max."), play.actual_max),
    )
    return context | {
        "zones": None not in (play.actual_min, play.actual_max) and figures.zone_figure(hub, shaft),
        "has_effective": (play.effective_min, play.effective_max) != (None, None),
        "limits": [(label, value, play.angle(value)) for label, value in limits if value is not None],
    }


def fits_page(request: HttpRequest) -> HttpResponse:
    form = FitForm(request)
    context: dict[str, Any] = {"form": form}
    if form.is_valid():
        with errors_on(form, designation="d"):
            size = form.cleaned_data["d"][0].designation
            fits = find_fits(
                size, form.cleaned_data["least"], form.cleaned_data["greatest"], usage.approved_members(size)
            )
            context |= {"fits": fits[:_FITS_SHOWN], "count": len(fits), "searched": True}
            context["unconfirmed"] = [UNCONFIRMED] * any(fit.backlash.unconfirmed for fit in fits)
            context["changed"] = frozen.warnings_about(fit.designation for fit in context["fits"]).values()
    return render(request, "tools/fits.html", context)
