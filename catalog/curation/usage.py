"""Which splines and parts belong together: where-used, mates, near relatives and the reports' queries."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple

from django.db.models import Count, Exists, OuterRef, Q, QuerySet, Subquery, Sum, TextField
from django.db.models.functions import Coalesce

from calculations import Designation, Kind, SplineError
from calculations.fits import mate
from calculations.own import from_definition

from ..models import Counted, IncompleteSpline, Link, Part, Size, Spline, Status, Tally
from ..models.splines import WAITING, statuses_seen_by
from ..prepared import prepared

SHOWN = 20
_NEAR = 0.12


class Uses(NamedTuple):
    """The first few links; counting them all would slow the page of a much-used spline."""

    links: list[Link]
    more: bool


def where_used(meanings: Iterable[Spline | IncompleteSpline], without: Part | None = None) -> Uses:
    """Incomplete links have a share of their own, so that many resolved ones do not hide them."""
    meanings, links, more = list(meanings), list[Link](), False
    for model, field in ((Spline, "spline"), (IncompleteSpline, "incomplete")):
        by_id = {meaning.pk: meaning for meaning in meanings if isinstance(meaning, model)}
        found = _first_links(model is Spline, list(by_id), without.pk if without else 0) if by_id else []
        for link in found:
            setattr(link, field, by_id[getattr(link, f"{field}_id")])
        links, more = links + found[:SHOWN], more or len(found) > SHOWN
    return Uses(links, more)


@prepared
def _first_links(resolved: bool, ids: list[int], without: int) -> QuerySet[Link]:
    field = "spline_id" if resolved else "incomplete_id"
    using = Link.objects.filter(**{f"{field}__in": ids}).exclude(part=without).select_related("part")
    return using.order_by(field, "part_id")[: SHOWN + 1]


def part_count(spline: Spline) -> int:
    return sum(_tallied_parts(spline.pk))


@prepared
def _tallied_parts(spline: int) -> QuerySet[Any, Any]:
    return Tally.objects.of(Counted.SPLINE).filter(spline=spline).values_list("parts", flat=True)


def splines_of_sizes(sizes: Iterable[str], user: Any) -> list[Spline]:
    visible = statuses_seen_by(user)
    return [spline for spline in _of_sizes(sorted(sizes)) if spline.status in visible]


@prepared
def _of_sizes(sizes: list[str]) -> QuerySet[Spline]:
    return Spline.objects.filter(size_designation__in=sizes)


@prepared
def approved_of_sizes(sizes: list[str]) -> QuerySet[Spline]:
    return Spline.objects.approved().filter(size_designation__in=sizes).defer("frozen")


class Completions:
    """The approved splines that would complete some links, from one query."""

    def __init__(self, links: Iterable[Link]) -> None:
        incomplete = filter(None, (link.incomplete.resolution.incomplete for link in links if link.incomplete))
        sizes = {str(item.member(kind).size) for item in incomplete for kind in item.kinds}
        self.approved = approved_of_sizes(sorted(sizes)) if sizes else []

    def of(self, link: Link) -> list[Spline]:
        return [
            spline
            for spline in self.approved
            if link.incomplete and (member := spline.resolution.designation) and link.incomplete.is_completed_by(member)
        ]

    def only(self, link: Link) -> Spline | None:
        return found[0] if len(found := self.of(link)) == 1 else None


def mates_of(meanings: Iterable[Spline | IncompleteSpline]) -> list[Spline | IncompleteSpline]:
    """Where one of a pair is incomplete, it is enough that nothing known of it speaks against the other."""
    meanings = list(meanings)
    incomplete = [item for item in meanings if isinstance(item, IncompleteSpline)]
    found: list[Any] = mating_splines(item for item in meanings if isinstance(item, Spline))
    for records, ones in ((Spline.objects.defer("frozen"), incomplete), (IncompleteSpline.objects.all(), meanings)):
        keys, sizes = [one.mating_key for one in ones], [one.size_designation for one in ones]
        others = records.filter(Q(mating_key__in=keys) | Q(size_designation__in=sizes))
        found += [other for other in others if any(_may_mate(one, other) for one in ones)]
    return found


def _may_mate(one: Spline | IncompleteSpline, other: Spline | IncompleteSpline) -> bool:
    first, second = (item.resolution.designation or item.resolution.incomplete for item in (one, other))
    if not (first and second) or type(first) is not type(second) or one.member == other.member != "":
        return False
    traits = zip(first.mating_traits, second.mating_traits, strict=True)
    return all(None in (mine, theirs) or mine == theirs for (_, mine), (_, theirs) in traits)


def mating_splines(splines: Iterable[Spline]) -> list[Spline]:
    """Standard splines mate by their key. Where one of a pair is an own spline, the limits decide."""
    splines, possible = list(splines), Q(pk__in=[])
    for spline in splines:
        similar = Q(teeth=spline.teeth or 0) & (Q() if spline.own else Q(own__isnull=False))
        possible |= Q(member=Kind(spline.member).mate.value) & (Q(mating_key=spline.mating_key) | similar)
    others = Spline.objects.filter(possible).defer("frozen")
    return [other for other in others if any(_mates(spline, other) for spline in splines)]


def _mates(one: Spline, other: Spline) -> bool:
    if not (one.own or other.own):
        return one.member != other.member and one.mating_key == other.mating_key
    first, second = one.resolution.designation, other.resolution.designation
    try:
        return bool(first and second and mate(first, second).mates)
    except SplineError:
        return False


def own_with_teeth(teeth: int, user: Any) -> list[Designation]:
    """For Identify. A rejected spline was never made."""
    own = Spline.objects.visible_to(user).filter(teeth=teeth).exclude(status=Status.REJECTED)
    return [from_definition(stored) for stored in own.filter(own__isnull=False).values_list("own", flat=True) if stored]


def approved_near(spline: Spline) -> list[Spline]:
    return approved_near_each([spline], 8)[0]


def approved_near_each(splines: Sequence[Spline], most: int) -> list[list[Spline]]:
    """Approved splines whose tools and gauges might serve instead: the same teeth first, then by diameter."""
    diameters = [spline.major_diameter for spline in splines if spline.major_diameter is not None]
    if not diameters:
        return [[] for _ in splines]
    approved = Spline.objects.approved().filter(major_diameter__range=_around(min(diameters), max(diameters)))
    fields = "major_diameter", "member", "mating_key", "designation", "pk"
    by_name = approved.order_by("designation").values_list(*fields)
    rows: list[Any] = sorted(((*row, place) for place, row in enumerate(by_name)), key=itemgetter(0))

    def nearest(spline: Spline) -> list[Spline]:
        if (diameter := spline.major_diameter) is None:
            return []
        low, high = _around(diameter, diameter)
        near = rows[bisect_left(rows, low, key=itemgetter(0)) : bisect_right(rows, high, key=itemgetter(0))]
        ranked = sorted(
            (mating_key != spline.mating_key, abs(other - diameter), place, designation, pk)
            for other, member, mating_key, designation, pk, place in near
            if member == spline.member and designation != spline.designation
        )
        return [Spline.from_db(approved.db, ("id", "designation"), (pk, name)) for *_, name, pk in ranked[:most]]

    return list(map(nearest, splines))


def _around(least: float, greatest: float) -> tuple[float, float]:
    return least * (1 - _NEAR), greatest * (1 + _NEAR)


def approved_members(size: Designation) -> set[str]:
    return set(Spline.objects.approved().filter(mating_key=size.mating_key).values_list("designation", flat=True))


def company_use(member: Designation, user: Any) -> tuple[list[Spline], Uses | None]:
    """The splines of one member of a size in any tolerance, and their parts, as far as the user may see them."""
    found = Spline.objects.visible_to(user).filter(size_designation=str(member.size), member=member.kinds[0].value)
    splines = list(found.defer("frozen"))
    if not user.has_perm("catalog.view_part"):
        return splines, None
    return splines, where_used([*splines, *IncompleteSpline.objects.of_size(member)])


def with_part_counts(splines: QuerySet[Spline]) -> QuerySet[Any]:
    tallies = Tally.objects.of(Counted.SPLINE).filter(spline=OuterRef("pk")).values("spline")
    return splines.annotate(part_count=Coalesce(Subquery(tallies.annotate(n=Sum("parts")).values("n")), 0))


def with_approval(sizes: QuerySet[Size]) -> QuerySet[Any]:
    return sizes.annotate(approved=Exists(Spline.objects.approved().filter(size_designation=OuterRef("designation"))))


def current_successors() -> dict[str, str | None]:
    """For lists of any length: the designation of each deprecated spline with that of the one to use today."""
    deprecated = Spline.objects.filter(status=Status.DEPRECATED).select_related("successor")
    return {spline.designation: str(spline.current_successor or "") or None for spline in deprecated}


def review_queue() -> QuerySet[Spline]:
    return Spline.objects.filter(WAITING)


def near_duplicates() -> list[list[Any]]:
    """Groups of live splines with the same teeth, which differ in tolerance, root or spelling of the standard."""
    live = Spline.objects.exclude(status__in=[Status.REJECTED, Status.DEPRECATED])
    twins = live.filter(mating_key=OuterRef("mating_key"), member=OuterRef("member")).exclude(pk=OuterRef("pk"))
    splines = (
        with_part_counts(live.filter(Exists(twins))).defer("frozen").order_by("mating_key", "member", "-part_count")
    )
    return [list(group) for _, group in groupby(splines, lambda spline: (spline.mating_key, spline.member))]


def use_by_size() -> QuerySet[Any]:
    """Of active parts."""
    active, of_spline = Tally.objects.filter(active=True), Q(counted=Counted.SPLINE)
    used = active.of(Counted.SPLINE).link_counts("spline").values("spline")
    tallies = active.filter(counted__in=[Counted.SPLINE, Counted.SIZE, Counted.INCOMPLETE])
    tallies = tallies.filter(~of_spline | Q(spline__in=used))
    sizes = tallies.values(size_designation=Coalesce("spline__size_designation", "text", output_field=TextField()))
    counted = sizes.annotate(
        part_count=Sum("parts", filter=Q(counted=Counted.SIZE)),
        spline_count=Count("spline", distinct=True, filter=of_spline),
        approved_count=Count("spline", distinct=True, filter=of_spline & Q(spline__status=Status.APPROVED)),
        incomplete_count=Sum("parts", filter=Q(counted=Counted.INCOMPLETE), default=0),
    )
    return counted.filter(part_count__gt=0).order_by("-part_count", "size_designation")
