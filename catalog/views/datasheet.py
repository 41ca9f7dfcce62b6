"""The datasheet."""

from contextlib import suppress
from typing import Any

from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from calculations import Datasheet, Designation, Kind, SplineError, lookup, standard_of
from calculations.blocks import UNITS, in_unit, neighbouring_pins, shown_unit
from calculations.options import PIN_OPTIONS, SPAN_OPTION
from calculations.profile import assumptions
from calculations.registry import TABLES, as_parsed

from ..approved_numbers import warned, warnings_of
from ..approved_options import declared, departures, member_names, started, starting_options
from ..curation import frozen, stock, usage
from ..database import count_up_to
from ..drawings import figures
from ..drawings.clipboard import block_for_pasting
from ..drawings.text import Wording, chosen_options
from ..forms.datasheet import MembersForm, OptionsForm
from ..forms.fields import errors_on
from ..language import active
from ..links import datasheet_url
from ..models import IncompleteSpline, Link, Spline
from ..resolution import Subject

_MOST_PARTS_COUNTED = 10_000


def datasheet(request: HttpRequest) -> HttpResponse:
    text = request.GET.get("d") or request.GET.get("designation", "")
    language = active()
    wording = Wording(language.say, language.figures)
    try:
        sheet = lookup(subject := Spline.objects.subject_for(request.user, text))
        designation = sheet.parsed
        members = MembersForm(designation, request.GET)
        if members.is_valid():
            return redirect(_picked_url(members, request))
    except SplineError as error:
        return refusal(request, text, error)
    sizes = {str(designation.member(kind).size) for kind in designation.kinds}
    of_size = usage.splines_of_sizes(sizes, request.user)
    records = {spline.designation: spline for spline in of_size}
    toleranced, names = designation.is_complete, {kind: designation.member_text(kind) for kind in designation.kinds}
    used = [records[name] for name in names.values() if name in records] if toleranced else of_size
    approvals = [
        records[name].approval for name in member_names(designation) if name in records and records[name].frozen
    ]
    start = starting_options(approvals)
    form, options = OptionsForm(declared(designation), request.GET, start), {}
    if start:
        sheet = started(subject, approvals, {})
    if form.chosen and form.is_valid():
        with errors_on(form):
            sheet, options = started(subject, approvals, {name: form.values[name] for name in form.chosen}), form.chosen
    changed, departing = warnings_of(approvals), departures(sheet, approvals)
    sheet = in_unit(sheet, unit := _unit_asked(request))
    with_warnings = warned(warned(sheet, departing), changed)
    panels: list[dict[str, Any]] = [
        _panel(sheet, kind, name, records.get(name), options | {"unit": unit})
        | {"departure": departing.get(name), "changes": frozen.changes(records[name]) if name in changed else []}
        for kind, name in names.items()
    ]
    for panel in panels if sheet.members else ():
        panel["for_pasting"] = block_for_pasting(with_warnings, panel["member"], wording)
    context = {
        "query": text,
        "sheet": sheet,
        "standard": standard_of(designation),
        "members_form": members,
        "options_form": form,
        "options": options,
        "chosen_options": chosen_options(sheet, wording),
        "panels": panels,
        "discrepancies": [(cell, TABLES[cell.file]) for cell in sheet.discrepancies],
        "company_splines": of_size,
        **(_uses(designation, used, panels) if request.user.has_perm("catalog.view_part") else {}),
        "toleranced": toleranced,
        "has_tolerances": any(member.tolerance_entries for member in sheet.members),
        "can_be_rated": any(not (member.shape.flanks.is_parallel or member.shape.doubled) for member in sheet.members),
        "unit_asked": unit,
        "inch": shown_unit(sheet) == "in",
    }
    for panel in panels if toleranced and request.user.has_perm("catalog.view_equipment") else ():
        panel["stock"] = stock.stock_for(sheet, panel["kind"])
    return render(request, "datasheet/page.html", context)


def refusal(request: HttpRequest, text: str, error: SplineError, status: int = 200) -> HttpResponse:
    return render(request, "datasheet/refused.html", {"query": text[:1000], "error": error}, status=status)


def _unit_asked(request: HttpRequest) -> str | None:
    return unit if (unit := request.GET.get("unit")) in UNITS else None


def _uses(designation: Designation, splines: list[Spline], panels: list[dict[str, Any]]) -> dict[str, usage.Uses]:
    """A size has its incomplete links among its uses. A toleranced spline lists apart those that it would complete."""
    incomplete = [] if designation.definition() else IncompleteSpline.objects.listed_for(designation)
    for panel in panels:
        panel["parts"] = _part_count(panel["kind"], splines, [] if designation.is_complete else incomplete)
    if not designation.is_complete:
        return {"uses": usage.where_used([*splines, *incomplete])}
    members = list(map(designation.member, designation.kinds))
    possible = (item for item in incomplete if any(map(item.is_completed_by, members)))
    return {"uses": usage.where_used(splines), "may_use": usage.where_used(possible)}


def _part_count(kind: Kind, splines: list[Spline], incomplete: list[IncompleteSpline]) -> dict[str, Any]:
    whole = [spline for spline in splines if spline.member == kind]
    partial = [item for item in incomplete if item.member in ("", kind)]
    if len(whole) < 2 and not partial:
        return {"count": sum(map(usage.part_count, whole))}
    links = Link.objects.filter(Q(spline__in=whole) | Q(incomplete__in=partial)).distinct()
    count = count_up_to(links, _MOST_PARTS_COUNTED + 1, "part")
    return {"count": min(count, _MOST_PARTS_COUNTED), "more": count > _MOST_PARTS_COUNTED}


def sheet_asked(request: HttpRequest, subject: Subject) -> Datasheet:
    """With the options in the address that apply to it, and otherwise the approved ones."""
    parsed = as_parsed(subject)
    names = (option.name for option in declared(parsed.designation))
    return frozen.for_drawing(parsed, **{name: request.GET.get(name) for name in names})


def _picked_url(members: MembersForm, request: HttpRequest) -> str:
    """Options that the reader chose go along. Those approved for the former tolerance do not."""
    picked, start = members.picked(), starting_options(frozen.approvals_about([members.designation]))
    return datasheet_url(picked, **OptionsForm(declared(picked), request.GET, start).chosen, unit=_unit_asked(request))


def _panel(sheet: Datasheet, kind: Kind, name: str, spline: Spline | None, query: dict[str, Any]) -> dict[str, Any]:
    """An own spline without numbers has a status, but no member. Links to other pins keep the `query`."""
    panel: dict[str, Any] = {"kind": kind, "name": name, "spline": spline}
    if (member := sheet.member(kind)) is None:
        return panel
    with suppress(SplineError):
        pictures = [figures.teeth_figure(member), figures.whole_figure(member)]
        panel |= {"figures": pictures, "assumed": assumptions(member.shape, figures.picture(member).outline)}
    # Inspect would start from an approved pin or k, so the usual one must then be named.
    named = {
        name: value
        for options in (spline.options if spline else {}, sheet.options)
        for name, value in options.items()
        if value
    }
    own_pin = member.pins.diameter if member.pins and PIN_OPTIONS[kind].name in named else None
    inch, pin_option = shown_unit(sheet) == "in", PIN_OPTIONS[kind].name
    other_pins = [
        (line, datasheet_url(sheet.designation, **query | {pin_option: f"{line.pins.diameter:.10g}"}))
        for line in neighbouring_pins(sheet, member)
    ]
    return panel | {
        "member": member,
        "other_pins": other_pins,
        "own_pin": f"{own_pin:.10g}mm" if own_pin and inch else own_pin,
        "own_k": member.span.k if member.span and SPAN_OPTION.name in named else None,
        "unit": "in" if inch else None,
    }
