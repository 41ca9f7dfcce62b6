"""The home page, with the company's progress for those who may see parts."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from ..curation import progress, usage
from ..links import page_url
from ..models import Equipment, ImportJob, LinkState, Part, Spline, Status
from .search import results

EXAMPLES = (
    "W45x2x30x21x9g",
    "DIN 5480 - 120 x 3 x 38 x 9H 8f",
    "EXT 24z x 2.5m x 30R x 5f",
    "6x23f7x26a11x6d10",
    "13T 16/32",
    "m2 z21",
    "45",
)


class Figure(NamedTuple):
    label: Any
    number: int
    url: str


def home(request: HttpRequest) -> HttpResponse:
    if request.GET.get("q"):
        return results(request)
    context: dict[str, Any] = {"examples": EXAMPLES}
    if request.user.has_perm("catalog.view_part"):
        counts = progress.of_links()
        waiting = [figure for figure in _waiting(request.user, counts) if figure.number]
        context["is_empty"] = not (waiting or any(counts.by_state.values()) or Part.objects.exists())
        context["progress"] = [
            (_("Waiting for you"), waiting),
            (
                _("Links of active parts"),
                [Figure(state.label, counts.by_state[state], _listing(state)) for state in LinkState],
            ),
            (
                _("Resolved links by approval"),
                [Figure(item.label, counts.by_status[item], _listing(item)) for item in Status],
            ),
        ]
    return render(request, "search/home.html", context)


def _listing(kind: LinkState | Status) -> str:
    if kind is LinkState.UNRESOLVED:
        return page_url("report_unresolved", state=kind.value)
    if isinstance(kind, Status) and kind is not Status.APPROVED:
        return page_url("report_unapproved", status=kind.value)
    return page_url("parts", state=kind.value, active="true")


def _waiting(user: Any, counts: progress.Progress) -> Iterator[Figure]:
    if user.has_perm("catalog.decide_spline"):
        yield Figure(_("Splines to review"), usage.review_queue().count(), page_url("queue"))
    if user.has_perm("catalog.add_reading"):
        yield Figure(_("Texts to settle"), counts.open_texts, page_url("report_unresolved"))
    if user.has_perm("catalog.propose_spline"):
        drafts, rejected = (Spline.objects.filter(status=status) for status in (Status.DRAFT, Status.REJECTED))
        yield Figure(_("Drafts to propose"), drafts.count(), page_url("splines", status="draft", sort="-part_count"))
        mine = page_url("splines", status="rejected", mine="on")
        yield Figure(_("Your rejected proposals"), rejected.filter(proposed_by=user).count(), mine)
    if user.has_perm("catalog.change_equipment"):
        yield Figure(_("Calibration overdue"), Equipment.objects.overdue().count(), page_url("report_gauges"))
    if user.has_perm("catalog.add_part"):
        checked = ImportJob.objects.filter(user=user, undoes=None, state=ImportJob.State.CHECKED)
        yield Figure(_("Your imports to confirm"), checked.count(), page_url("imports"))
