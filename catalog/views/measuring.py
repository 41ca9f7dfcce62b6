"""Tools for a part in the hand: inspect and identify."""

from contextlib import suppress
from itertools import groupby
from operator import attrgetter
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from calculations import SplineError
from calculations.blocks import in_unit, is_converted, rows_of, shown_unit
from calculations.identify import Measured, identify
from calculations.inspection import DIRECT, GAUGE_NOTE, Inspection, inspect
from calculations.options import PIN_OPTIONS, SPAN_OPTION

from ..approved_options import declared, explicit, starting_options
from ..curation import frozen, stock, usage
from ..curation.frozen import Used
from ..drawings.bands import band_figure
from ..drawings.figures import teeth_figure
from ..forms.datasheet import OptionsForm
from ..forms.fields import errors_on
from ..forms.tools import IdentifyForm, InspectForm
from ..links import datasheet_url, page_url

_GAUGING_OPTIONS = (*PIN_OPTIONS.values(), SPAN_OPTION)


def inspect_page(request: HttpRequest) -> HttpResponse:
    form = InspectForm(request)
    context: dict[str, Any] = {"form": form, "gauge_note": GAUGE_NOTE}
    form.is_valid()
    if found := form.is_bound and form.cleaned_data.get("d"):
        members = [
            Used(designation.member(kind), length) for designation, length in found for kind in designation.kinds
        ]
        if len(members) > 1:
            context["choices"] = [
                (used, page_url("inspect", d=used.designation, length=used.length)) for used in members
            ]
        else:
            context |= _inspect(form, members[0])
    if "result" in context and request.user.has_perm("catalog.view_equipment"):
        context["pins"] = [(item, f"{item.diameter:.10g}mm") for item in stock.usable_pins(context["result"].member)]
    form.keep_for(straight=context.get("is_straight", False))
    return render(request, "tools/inspect.html", context)


def _inspect(form: InspectForm, used: Used) -> dict[str, Any]:
    designation, start = used.designation, starting_options(frozen.approvals_about([used.designation]))
    options = [option for option in declared(designation) if option not in _GAUGING_OPTIONS]
    form.add_options(options, start | ({"length": used.length} if used.length else {}))
    if form.errors:
        return {}
    values, pin_name = form.cleaned_data, PIN_OPTIONS[designation.kinds[0]].name
    with errors_on(form, **{pin_name: "pin"}):
        chosen = explicit({option.name: values[option.name] for option in options})
        sheet = frozen.lookup(designation, **chosen, **{pin_name: values["pin"], SPAN_OPTION.name: values["k"]})
        sheet = in_unit(sheet, "in") if values["unit"] == "in" else sheet
        result = inspect(sheet, values["pins"], values["span"], **{name: values[name] for name in DIRECT})
        member, measured = result.member, ("pins", "span", *(reading.method for reading in result.readings))
        is_straight = member.shape.flanks.is_parallel
        entries = [
            entry for entry in member.entries if is_straight or "width" in entry.key or entry.key.startswith(measured)
        ]
        context = {"sheet": sheet, "result": result, "entries": entries, "gauge_note": result.note}
        with suppress(SplineError):
            context["figure"] = teeth_figure(member)
        return context | {
            "methods": _by_method(form, result),
            "is_straight": is_straight,
            "sheet_url": datasheet_url(
                designation,
                **OptionsForm(declared(designation), sheet.options, start).chosen,
                unit="in" if is_converted(sheet) else None,
            ),
            "inch": shown_unit(sheet) == "in",
            "typed_in_inches": values["unit"] == "in",
        }
    return {}


def _by_method(form: InspectForm, result: Inspection) -> list[dict[str, Any]]:
    """The readings of each dimension, with their band if it has limits."""
    limits = {row.entries[0].key.partition(".")[0]: row for row in rows_of(result.member.entries) if not row.single}
    methods = []
    for method, group in groupby(result.readings, attrgetter("method")):
        readings, row = list(group), limits.get(DIRECT.get(method, method))
        methods.append({"label": form[method].label, "readings": readings, "band": row and band_figure(row, readings)})
    return methods


def identify_page(request: HttpRequest) -> HttpResponse:
    form = IdentifyForm(request)
    context: dict[str, Any] = {"form": form}
    if form.is_valid():
        with errors_on(form):
            measured = Measured(**{name: value for name, value in form.cleaned_data.items() if name != "unit"})
            result = identify(measured, usage.own_with_teeth(measured.teeth, request.user))
            rows = [
                (candidate, *usage.company_use(candidate.designation, request.user)) for candidate in result.candidates
            ]
            changed = frozen.warnings_on(spline for _, splines, _ in rows for spline in splines)
            context |= {"result": result, "rows": rows, "changed": changed}
    return render(request, "tools/identify.html", context)
