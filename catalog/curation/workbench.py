"""The links that wait for a curator, in groups of one text, with what each text may mean."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db.models import Count, Min, OuterRef, QuerySet, Subquery

from ..models import Link, Spline
from ..models.tallies import TallyQuerySet
from .usage import Completions

PREVIEWED = 5


@dataclass(frozen=True)
class Group:
    """`link` is the first with the text. The `approved` splines would complete it; `completion` is the only one."""

    link: Link
    link_count: int
    approved: list[Spline]
    completion: Spline | None

    @property
    def text(self) -> str:
        return self.link.text

    @cached_property
    def previewed_links(self) -> list[Link]:
        # Open links have an index by text.
        links = Link.objects.open() if self.link.is_open else Link.objects.all()
        return list(links.filter(text=self.text).select_related("part").order_by("part_id")[:PREVIEWED])

    @property
    def suggestions(self) -> list[str]:
        link, resolution = self.link, self.link.resolution
        # Of the two members of a bare size, neither says more than the other.
        is_bare = resolution.incomplete and not any(tolerance for _, tolerance in resolution.incomplete.members)
        found = [*self.approved[:5], *(() if is_bare else resolution.suggestions)]
        if link.needs_review:
            found += filter(None, [link.spline, resolution.designation])
        return list(dict.fromkeys(map(str, found)))


def counted_by_text(links: QuerySet[Link]) -> QuerySet[Any]:
    """The most used first."""
    return links.values("text").annotate(first=Min("id"), link_count=Count("*")).order_by("-link_count", "text")


@dataclass(frozen=True)
class OpenTexts:
    """Open links by text. With `tallies`, those choose the texts and count their links."""

    links: QuerySet[Link]
    tallies: TallyQuerySet | None

    @property
    def rows(self) -> QuerySet[Any]:
        """The most used first."""
        if self.tallies is None:
            return counted_by_text(self.links)
        return self.tallies.link_counts("text").order_by("-link_count", "text")

    def groups(self, rows: Iterable[dict[str, Any]]) -> list[Group]:
        """Of one page of `rows`."""
        rows = list(rows)
        if self.tallies is None:
            return _groups(rows, [row["first"] for row in rows])
        first = self.links.filter(text=OuterRef("text")).order_by("id").values("id")[:1]
        shown = self.tallies.filter(text__in=[row["text"] for row in rows])
        return _groups(rows, list(shown.values_list(Subquery(first), flat=True)))


def _groups(rows: list[dict[str, Any]], first_ids: list[int]) -> list[Group]:
    first = Link.objects.filter(pk__in=first_ids).select_related("part", "spline", "incomplete")
    links = {link.text: link for link in first.defer("spline__frozen").order_by()}
    completions = Completions(links.values())
    return [
        Group(link, row["link_count"], completions.of(link), completions.only(link))
        for row in rows
        if (link := links.get(row["text"]))
    ]


def groups_of_texts(texts: Iterable[str]) -> list[Group]:
    """With every link that settling them would change, also those of inactive parts."""
    rows = list(counted_by_text(Link.objects.filter(text__in=texts, reading=None)))
    return _groups(rows, [row["first"] for row in rows])
