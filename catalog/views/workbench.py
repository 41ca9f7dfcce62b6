"""The workbench: open links in groups, settling them, and the remembered readings."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.html import format_html
from django.utils.translation import gettext as _

from ..curation import readings
from ..filters import OpenLinkFilter, ReadingFilter
from ..forms.fields import errors_on
from ..forms.workbench import SettleForm, TakeBackForm, groups_asked, ids_in
from ..links import page_url
from ..models import Link, Reading, Spline, StaleError
from ..tables import LinkTable
from .access import requires
from .listing import download, export_format, has_filter, page_of


@requires("view_part")
def open_groups(request: HttpRequest) -> HttpResponseBase:
    filters = OpenLinkFilter(request.GET, Link.objects.open())
    if (file_format := export_format(request)) and not filters.errors:
        return download("report_unresolved", file_format, *LinkTable([]).export(filters.qs))
    texts = filters.texts()
    page = page_of(request, texts.rows)
    groups = texts.groups(page)
    context = {"filters": filters, "page": page, "groups": groups, "is_filtered": has_filter(filters)}
    context["all_links"] = [group.link.pk for group in groups]
    return render(request, "workbench/groups.html", context)


@requires("add_reading")
def settle(request: HttpRequest) -> HttpResponse:
    groups = groups_asked(request)
    if not groups:
        messages.warning(request, StaleError().message if request.POST else _("Pick at least one text first."))
        return redirect("report_unresolved")
    form = SettleForm(groups, request.POST or None, request.GET.get("as", ""))
    if len(groups) < len(set(request.POST.getlist("text"))):
        form.add_error(None, StaleError())
    if form.is_valid():
        with errors_on(form):
            outcome = readings.settle(form.meanings, request.user, form.cleaned_data["reason"])
            announce(request, outcome)
            return redirect("report_unresolved")
    own_url = page_url("own_add", name=groups[0].text, link=[group.link.pk for group in groups])
    return render(request, "workbench/settle.html", {"form": form, "own_url": own_url})


def announce(request: HttpRequest, outcome: readings.Outcome) -> None:
    first, count = outcome.readings[0], len(outcome.readings)
    what = f"{first.text} → {first}" if count == 1 else _("%(count)s texts") % {"count": count}
    done = _("Settled: %(what)s. Links changed: %(count)s.") % {"what": what, "count": outcome.links_changed}
    undo = page_url("take_back", reading=[reading.pk for reading in outcome.readings])
    messages.success(request, format_html('{} <a href="{}">{}</a>', done, undo, _("Take back")))


@requires("view_reading")
def reading_list(request: HttpRequest) -> HttpResponse:
    everything = Reading.objects.select_related("user", "removed_by", "spline").defer("replaced", "spline__frozen")
    filters = ReadingFilter(request.GET, everything)
    page = page_of(request, filters.qs if filters.is_valid() else everything.none())
    counted = readings.with_link_counts(page)
    context = {"filters": filters, "page": page, "readings": counted, "is_filtered": has_filter(filters)}
    return render(request, "workbench/readings.html", context)


@requires("delete_reading")
def take_back(request: HttpRequest) -> HttpResponse:
    ids = ids_in(request.GET.getlist("reading")[: readings.MOST_AT_ONCE + 1])
    found = list(Reading.objects.in_force().filter(pk__in=ids).select_related("user"))
    if not found:
        messages.warning(request, _("Pick at least one reading that has not been taken back."))
        return redirect("readings")
    form = TakeBackForm(request.POST or None)
    if form.is_valid():
        with errors_on(form):
            outcome = readings.take_back([reading.pk for reading in found], request.user, form.cleaned_data["reason"])
            messages.success(request, _("Taken back. Links changed: %(count)s.") % {"count": outcome.links_changed})
            for reading in filter(lambda reading: Spline.objects.own_named(reading.text), found):
                stays = _("“%(text)s” is the name of an own spline that stays in use, so its links keep that spline.")
                messages.warning(request, stays % {"text": reading.text})
            return redirect("report_unresolved")
    counted = readings.with_link_counts(found)
    context = {"form": form, "readings": counted, "drafts": readings.drafts_going_with(found)}
    return render(request, "workbench/take_back.html", context)
