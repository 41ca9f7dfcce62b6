"""How far the company's links are: by state, and by the approval of their splines."""

from typing import NamedTuple

from django.db.models import Q, Sum

from ..models import Counted, LinkState, Status, Tally


class Progress(NamedTuple):
    """Of active parts. `open_texts` is the number of groups on the workbench."""

    by_state: dict[str, int]
    by_status: dict[str, int]
    open_texts: int


def of_links() -> Progress:
    active = Tally.objects.filter(active=True)
    by_status = dict(active.of(Counted.SPLINE).values_list("spline__status").annotate(Sum("links")))
    # A link without a spline is either open or settled.
    without_spline = active.filter(counted__in=[Counted.OPEN, Counted.READING])
    states = (state.value for state in LinkState if state is not LinkState.RESOLVED)
    by_state = without_spline.aggregate(**{state: Sum("links", filter=Q(state=state), default=0) for state in states})
    return Progress(
        {LinkState.RESOLVED.value: sum(by_status.values()), **by_state},
        {status: by_status.get(status, 0) for status in Status.values},
        active.of(Counted.OPEN).link_counts("text").count(),
    )
