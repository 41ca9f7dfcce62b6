"""The company's splines: list, record, proposal, queue and decisions."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from ..approved_options import declared, started
from ..curation import frozen, history, stock, usage, workflow
from ..filters import SplineFilter
from ..forms.curation import DecisionForm, ProposalForm, announcement, ticket
from ..forms.datasheet import OptionsForm
from ..forms.fields import errors_on
from ..language import say
from ..models import Action, Spline, StaleError, Status
from ..tables import SplineTable
from ..text import UNSTORABLE
from .access import requires
from .listing import render_list


def spline_list(request: HttpRequest) -> HttpResponseBase:
    splines = Spline.objects.visible_to(request.user).select_related("successor").defer("frozen")
    if request.user.has_perm("catalog.view_part"):
        counted = usage.with_part_counts(splines)
        return render_list(
            request,
            "splines/list.html",
            counted,
            SplineTable,
            SplineFilter,
            may_approve=workflow.approves_in_one_step(request.user),
        )
    return render_list(request, "splines/list.html", splines, SplineTable, SplineFilter, exclude=["part_count"])


def spline(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_object_or_404(Spline.objects.visible_to(request.user), pk=pk)
    context: dict[str, Any] = {
        "spline": record,
        "ticket": ticket(record),
        "actions": [
            (action, workflow.label_of(action, [record])) for action in workflow.actions_for(record, request.user)
        ],
        "has_options": bool((member := record.resolution.designation) and declared(member)),
        "changes": frozen.changes(record),
        "near": usage.approved_near(record),
    }
    if request.user.has_perm("catalog.view_decision"):
        context["events"] = history.of_spline(record)
    if request.user.has_perm("catalog.view_part"):
        context["uses"] = usage.where_used([record])
    if request.user.has_perm("catalog.view_equipment"):
        context["stock"] = stock.stock_of(record)
    return render(request, "splines/detail.html", context)


@requires("propose_spline")
def propose(request: HttpRequest) -> HttpResponse:
    """A new spline, or other options for an approved one. A curator can approve it in the same step."""
    text = request.POST.get("designation") or request.GET.get("d", "")
    resolution = Spline.objects.resolve(text[:1000])
    is_sent = bool(request.POST) and "refresh" not in request.POST
    form = ProposalForm(
        request.POST if is_sent else None, initial={"designation": text, "reason": request.POST.get("reason")}
    )
    may_approve = workflow.approves_in_one_step(request.user)
    context: dict[str, Any] = {"form": form, "resolution": resolution, "may_approve": may_approve}
    if (member := resolution.designation) is None:
        if form.is_valid():
            form.add_error("designation", say(resolution.problem))
        return render(request, "splines/propose.html", context)
    # Nobody proposes before having seen how the text was read and what is approved already.
    is_seen = request.POST.get("seen") == resolution.identity
    record = Spline.objects.filter(designation=resolution.identity).first()
    asked = request.POST if is_seen else {} if request.POST.get("seen") else request.GET
    options = OptionsForm(declared(member), asked, record.options if record else {})
    sheet = None
    if options.is_valid():
        with errors_on(options):
            sheet = started(member, [], options.values)
    if form.is_valid() and is_seen and sheet:
        with errors_on(form):
            return _send_proposal(request, form, options, record)
    context |= {"options_form": options, "record": record, "member": sheet and sheet.member(member.kinds[0])}
    if sheet and request.user.has_perm("catalog.view_equipment"):
        context["stock"] = stock.stock_for(sheet, member.kinds[0])
    context["changes"] = frozen.changes(record) if record else []
    context["near"] = usage.approved_near(Spline(designation=resolution.identity, **Spline.describe(member)))
    return render(request, "splines/propose.html", context)


def _send_proposal(
    request: HttpRequest, form: ProposalForm, options: OptionsForm, record: Spline | None
) -> HttpResponse:
    if record and record.frozen and request.POST.get("spline") != ticket(record):
        raise StaleError
    action = Action.APPROVE if "approve" in request.POST else Action.PROPOSE
    values = form.cleaned_data
    spline = workflow.propose(values["designation"], request.user, values["reason"], options.values, action)
    said = _("%(spline)s is proposed and waits for a curator.") if spline.is_proposed else _("%(spline)s is approved.")
    messages.success(request, said % {"spline": spline})
    return redirect(spline)


@requires("view_spline")
def queue(request: HttpRequest) -> HttpResponse:
    waiting = usage.with_part_counts(usage.review_queue()).select_related("proposed_by").prefetch_related("decisions")
    shown = list(waiting.defer("frozen")[:100])
    rows = list(zip(shown, map(ticket, shown), usage.approved_near_each(shown, 3), strict=True))
    context = {"rows": rows, "total": waiting.count(), "any_flagged": any(row[0].needs_review for row in rows)}
    return render(request, "splines/queue.html", context)


@requires("propose_spline")
def decide(request: HttpRequest) -> HttpResponse:
    data = request.POST or request.GET
    tickets = data.getlist("spline") or ([] if request.POST else _picked(request))
    if data.get("action") not in Action.values or not tickets:
        messages.warning(request, _("Pick at least one spline first."))
        return redirect("queue")
    form = DecisionForm(data["action"], tickets, request.user, request.POST or None)
    if decisions := form.decide():
        messages.success(request, announcement(decisions))
        return redirect(decisions[0].spline if len(decisions) == 1 else "queue")
    return render(request, "splines/decide.html", form.page_context())


def _picked(request: HttpRequest) -> list[str]:
    """In the list of splines: the ticked ones or, with `all`, the drafts that its filters select."""
    splines = Spline.objects.filter(designation__in=[UNSTORABLE.sub("", text) for text in request.GET.getlist("d")])
    if "all" in request.GET:
        filters = SplineFilter(request.GET, Spline.objects.filter(status=Status.DRAFT), request=request)
        splines = filters.qs if filters.is_valid() else splines.none()
    found = list(splines.only("version")[: workflow.MOST_AT_ONCE + 1])
    if len(found) > workflow.MOST_AT_ONCE:
        messages.warning(request, _("Only the first %(limit)s are taken at once.") % {"limit": workflow.MOST_AT_ONCE})
    return [ticket(spline) for spline in found[: workflow.MOST_AT_ONCE]]
