"""The links on splines that are not approved. They may be nearly all links, or a few among the newest."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

from django.db.models import Exists, F, OuterRef, Q, QuerySet, Subquery

from ..models import Counted, Link, Part, Spline, Status, Tally

STATUSES = tuple(status for status in Status if status != Status.APPROVED)
# A page is first sought among this many times the rows that lead up to its end.
_FEW, _MANY = 25, 400


@dataclass(frozen=True)
class Selection:
    """Links that tallies can count."""

    statuses: Sequence[str] = STATUSES
    with_inactive: bool = True

    @property
    def splines(self) -> QuerySet[Spline]:
        return Spline.objects.filter(status__in=self.statuses)

    @property
    def links(self) -> QuerySet[Link]:
        """Found by going through all links: a join would make SQLite start at the splines, and sort what it finds."""
        return Link.objects.filter(Exists(self.splines.filter(pk=OuterRef("spline"))), self._active("part__"))

    @property
    def tallies(self) -> Any:
        return Tally.objects.of(Counted.SPLINE).filter(self._active(), spline__status__in=self.statuses)

    @cached_property
    def length(self) -> int:
        return self.tallies.link_count()

    def first_ids(self, order: Sequence[str], count: int) -> list[int]:
        ids: list[int] = []
        if not count or not (count := min(count, self.length)):
            return ids
        if order[0].endswith("spline__status"):
            for status in sorted(self.statuses, reverse=order[0].startswith("-")):
                ids += replace(self, statuses=[status]).first_ids(order[1:], count - len(ids))
            return ids
        for links in self._beginnings(order, count):
            if len(ids := list(links.values_list("pk", flat=True)[:count])) == count:
                break
        return ids

    def _beginnings(self, order: Sequence[str], count: int) -> Iterator[QuerySet[Link]]:
        """Beginnings of the sorted list, the cheapest first, and at last all of it."""
        first, of_splines = order[0], Link.objects.filter(spline__in=self.splines)
        few, many = count * _FEW, count * _MANY
        # Ordered by the id itself, the database might go through all links instead of the chosen ones.
        by_sorting = [F("pk") + 0 if field == "pk" else field for field in order]
        if first == "pk" and self.length > few:
            lowest = Subquery(Link.objects.order_by("pk").values("pk")[:1])
            yield self.links.filter(pk__lte=lowest + many).order_by("pk")
            oldest = of_splines.order_by(*by_sorting).values("pk")[:few]
            yield self.links.filter(pk__in=oldest).order_by(*by_sorting)
        elif "part__" in first:
            field = first.partition("part__")[2]
            values = Part.objects.order_by(first.replace("part__", "")).values(field)
            up_to = f"{field}__gte" if first.startswith("-") else f"{field}__lte"
            for most in (most for most in (few, many) if most < self.length):
                parts = Part.objects.filter(**{up_to: values[most : most + 1]})
                yield self.links.filter(part__in=parts).order_by(*by_sorting)
        elif first.endswith("position"):
            for most in (most for most in (few, many) if most < self.length):
                front = Link.objects.filter(spline__isnull=False).order_by(*by_sorting).values("pk")[:most]
                yield self.links.filter(pk__in=front).order_by(*by_sorting)
        elif first.endswith("spline__designation"):
            used = self.tallies.link_counts("spline").order_by(first).values_list("spline", "link_count")
            splines = list(_enough(used[:count], count))
            yield Link.objects.filter(self._active("part__"), spline__in=splines).order_by(*by_sorting)
        yield of_splines.filter(self._active("part__")).order_by(*by_sorting)

    def _active(self, path: str = "") -> Q:
        return Q() if self.with_inactive else Q(**{f"{path}active": True})


def _enough(splines: Any, count: int) -> Iterator[int]:
    for spline, link_count in splines:
        if count > 0:
            yield spline
        count -= link_count


class SelectedLinks(QuerySet[Link]):
    """The links of a `Selection` for a list, which may sort them but not filter them.

    No database finds a quick way to a page of them by itself, so a slice is looked up at once.
    """

    selection: Selection

    @classmethod
    def of(cls, links: QuerySet[Link], selection: Selection) -> Self:
        selected = cls(Link, links.query.clone())
        selected.selection = selection
        return selected

    @property
    def known_length(self) -> int:
        return self.selection.length

    def __getitem__(self, rows: Any) -> Any:
        if not isinstance(rows, slice) or rows.stop is None:
            return super().__getitem__(rows)
        order: Any = self.query.order_by or ["pk"]
        ids = self.selection.first_ids(order, rows.stop)[rows]
        found = _with_records(Link.objects.all()).in_bulk(ids)
        return [found[pk] for pk in ids if pk in found]

    def _clone(self) -> Self:
        clone = super()._clone()  # type: ignore[misc]
        clone.selection = self.selection
        return clone


def all_links() -> QuerySet[Link]:
    return _with_records(Selection().links)


def _with_records(links: QuerySet[Link]) -> QuerySet[Link]:
    return links.select_related("part", "spline__successor").defer("spline__frozen", "spline__successor__frozen")
