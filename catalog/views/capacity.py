"""Load capacity, and the choice of a size by it."""

from collections.abc import Mapping
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from calculations import Designation
from calculations.capacity import EDITION, Check, Duty, gaps, rate, remarks
from calculations.capacity.checks import LABELS
from calculations.capacity.derivation import CHECK_FORMULAS
from calculations.capacity.geometry import ENTERABLE

from ..curation import frozen
from ..curation.choosing import Choosing, changed_numbers
from ..forms.capacity import METHOD, CapacityForm, ChooseForm
from ..forms.fields import errors_on
from ..language import number
from ..links import datasheet_url, page_url
from .listing import page_number

_SIZES_A_PAGE = 25
# In per cent of a bar's width, the place of the allowed stress.
_LIMIT_AT = 75


def capacity_page(request: HttpRequest) -> HttpResponse:
    form = CapacityForm(request)
    form.is_valid()
    found = list(dict.fromkeys(used.designation for used in form.cleaned_data.get("d", ()))) if form.is_bound else []
    designation, lacking = found[0] if len(found) == 1 else None, []
    context: dict[str, Any] = {"form": form, "scope": remarks.SCOPE, "edition": EDITION}
    if designation:
        with errors_on(form, designation="d", default="d"):
            lacking = gaps(designation)
    else:
        context["choices"] = [(item, page_url("capacity", d=item, **form.duty_query)) for item in found]
    form.keep_for(designation, lacking)
    if designation and form.is_asked and not form.errors:
        context |= _answer(form, designation)
    return render(request, "capacity/capacity.html", context)


def _answer(form: CapacityForm, designation: Designation) -> dict[str, Any]:
    with errors_on(form, designation="d"):
        method = form.given(METHOD)
        result = rate(frozen.lookup(designation, **method), form.duty(), **form.given(*ENTERABLE))
        return {
            "result": result,
            "torque": _torque(result.duty),
            "warnings": [*result.sheet.warnings, *form.inferred],
            "rows": [(check, _bar(check), CHECK_FORMULAS[check.name]) for check in result.checks],
            "limit_at": _LIMIT_AT,
            "stress_unit": "MPa",
            "not_checked": _labelled(result.not_checked),
            "sheet_url": datasheet_url(designation, **method),
            "choose_url": page_url("choose", **form.duty_query),
        }
    return {}


def _torque(duty: Duty) -> str:
    """As it was typed, or to six digits where it follows from power and speed."""
    return number(duty.torque or float(f"{duty.acting_torque:.6g}"))


def _labelled(reasons: Mapping[str, str]) -> list[tuple[str, str]]:
    return [(LABELS[name], reason) for name, reason in reasons.items()]


def _bar(check: Check) -> str:
    return f"{min(_LIMIT_AT / check.margin, 100):.1f}"


def choose_page(request: HttpRequest) -> HttpResponse:
    form = ChooseForm(request)
    context: dict[str, Any] = {"form": form, "scope": remarks.SCOPE}
    if form.is_valid() and form.is_asked:
        with errors_on(form):
            found, query = Choosing(form.duty(), form.scope(), request.user), form.duty_query
            page = Paginator(found.listed, _SIZES_A_PAGE).get_page(page_number(request))
            shown = [found.choice(place) for place in page]
            context |= {
                "found": found,
                "torque": _torque(found.duty),
                "page": page,
                "shown": shown,
                "not_checked": _labelled(found.not_checked),
                "capacity_url": page_url("capacity", **query),
                "changed": changed_numbers(shown),
                "cautions": found.cautions(shown),
                "one_source": found.one_source(shown),
            }
    return render(request, "capacity/choose.html", context)
