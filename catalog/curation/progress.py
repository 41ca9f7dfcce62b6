"""How far the company's links are: by state, and by the approval of their splines."""

from typing import NamedTuple

from django.db.models import Q, Sum

from ..models import Counted, LinkState, Status, Tally
from ..models.tallies import TallyQuerySet


class Progress(NamedTuple):
    """Of active parts. `open_texts` is the number of groups on the workbench."""

    by_state: dict[str, int]
    by_status: dict[str, int]
    open_texts: int


def of_links() -> Progress:
    active = Tally.objects.filter(active=True)
    return Progress(*_counts(active), active.of(Counted.OPEN).link_counts("text").count())


def is_common(state_or_status: str) -> bool:
    """Whether at least one link in eight is so."""
    by_state, by_status = _counts(Tally.objects.all())
    return 8 * (by_state | by_status)[state_or_status] >= sum(by_state.values())


def _counts(tallies: TallyQuerySet) -> tuple[dict[str, int], dict[str, int]]:
    by_status = dict(tallies.of(Counted.SPLINE).values_list("spline__status").annotate(Sum("links")))
    # A link without a spline is either open or settled.
    without_spline = tallies.filter(counted__in=[Counted.OPEN, Counted.READING])
    states = (state.value for state in LinkState if state is not LinkState.RESOLVED)
    by_state = without_spline.aggregate(**{state: Sum("links", filter=Q(state=state), default=0) for state in states})
    return (
        {LinkState.RESOLVED.value: sum(by_status.values()), **by_state},
        {status: by_status.get(status, 0) for status in Status.values},
    )
