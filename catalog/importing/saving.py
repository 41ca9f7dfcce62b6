"""Writes what an import has planned, with its history.

It writes rows directly, which is what makes a million of them feasible, and takes keys and resolution from the
models, so the rules are the same as on the pages.
"""

from dataclasses import dataclass, field
from typing import Any

from django.db import connection
from django.db.models import Max

from ..curation.bulk import BulkChange, Meaning
from ..database import insert_rows, update_rows
from ..models import Link, Part
from ..models.parts import keeps_spline
from ..numbering import searchable
from ..resolution import words_of
from .contents import Resolver
from .staging import PART_FIELDS, ListedLink

PART_COLUMNS = (*PART_FIELDS, "search_text")
LINK_COLUMNS = ("key", "text", "position", "length", "words", *Meaning._fields, "needs_review")
_NEW_PART_COLUMNS = ("number_key", "revision_key", "number_order", "revision_order", "number", "revision", "version")


@dataclass
class Plan:
    """A changed link is given by the stored one, its new values and its new key.

    `versions` are those of the stored parts that change.
    """

    new_parts: list[tuple[Any, ...]] = field(default_factory=list)
    changed_parts: list[tuple[Any, ...]] = field(default_factory=list)
    new_links: list[tuple[tuple[str, str], ListedLink, str]] = field(default_factory=list)
    changed_links: list[tuple[Any, ListedLink, str]] = field(default_factory=list)
    removed_links: list[int] = field(default_factory=list)
    touched_parts: list[int] = field(default_factory=list)
    versions: list[tuple[int, int]] = field(default_factory=list)

    @property
    def link_count(self) -> int:
        return len(self.new_links) + len(self.changed_links) + len(self.removed_links)

    def fingerprint(self, resolve: Resolver, warning_count: int) -> bytes:
        """It differs as soon as anything does that a preview has shown or relied on."""
        links = [
            (tuple(owner), link.text, link.position, link.length, read.identity, read.reading_id)
            for owner, link, _key in (*self.new_links, *self.changed_links)
            for read in (resolve(link.text),)
        ]
        return repr(
            (self.new_parts, self.changed_parts, links, self.removed_links, self.versions, warning_count)
        ).encode()


def part_columns(part: Any, values: dict[str, Any], former_numbers: str = "") -> tuple[Any, ...]:
    texts = values["name"], values["drawing_number"], values["material"]
    return *map(values.get, PART_FIELDS), searchable(part.number, part.revision, former_numbers, *texts)


def save(plan: Plan, part_ids: dict[tuple[str, str], int], change: BulkChange) -> None:
    changed_ids = [row[-1] for row in plan.changed_parts]
    with change.tally.changing([*changed_ids, *plan.touched_parts]):
        new_ids = _insert(Part, (*_NEW_PART_COLUMNS, *PART_COLUMNS), plan.new_parts)
        update_rows(Part, PART_COLUMNS, plan.changed_parts)
        change.touch_parts(plan.touched_parts)
        change.record(Part, "+", new_ids.values())
        change.record(Part, "~", changed_ids)
        _save_links(plan, part_ids | new_ids, change)
    change.tally.add(_likenesses(plan, new_ids))


def _likenesses(plan: Plan, new_ids: dict[tuple[str, str], int]) -> dict[int, tuple[Any, ...]]:
    """All that the tallies know of a new part follows from whether it is active, and from the texts of its links."""
    active = len(_NEW_PART_COLUMNS) + PART_COLUMNS.index("active")
    found: dict[int, tuple[Any, ...]] = {new_ids[row[:2]]: (row[active],) for row in plan.new_parts}
    for part, link, _key in plan.new_links:
        if pk := new_ids.get(part):
            found[pk] += (link.text,)
    return found


def _insert(model: Any, columns: tuple[str, ...], rows: list[tuple[Any, ...]]) -> dict[Any, int]:
    """Return the new ids by the first two columns, which are unique together."""
    if not rows:
        return {}
    before = model.objects.aggregate(last=Max("id"))["last"] or 0
    insert_rows(model, columns, rows)
    if connection.vendor == "sqlite":
        # Nobody else writes, so they are the last ids, in order.
        last = model.objects.aggregate(last=Max("id"))["last"]
        return {row[:2]: pk for pk, row in enumerate(rows, last - len(rows) + 1)}
    keys = {row[:2] for row in rows}
    found = model.objects.filter(pk__gt=before).order_by().values_list(*columns[:2], "id")
    return {row[:2]: row[2] for row in found if row[:2] in keys}


def _save_links(plan: Plan, part_ids: dict[tuple[str, str], int], change: BulkChange) -> None:
    def stays(stored: Any, link: ListedLink) -> bool:
        return stored.text == link.text and keeps_spline(stored, change.resolve(link.text))

    def columns(link: ListedLink, key: str, stored: Any = None) -> tuple[Any, ...]:
        written = key, link.text, link.position, link.length, words_of(link.text)
        if stored and stays(stored, link):
            return *written, stored.spline_id, None, stored.reading_id, stored.needs_review
        return *written, *change.meaning(link.text), False

    read = (*plan.new_links, *(changed for changed in plan.changed_links if not stays(*changed[:2])))
    change.create_splines({link.text for _owner, link, _key in read})
    # Removals and changes go first, since they free keys.
    change.remove(Link, plan.removed_links)
    changed = [(*columns(link, key, stored), stored.id) for stored, link, key in plan.changed_links]
    update_rows(Link, LINK_COLUMNS, changed)
    rows = [(part_ids[part], *columns(link, key), 1) for part, link, key in plan.new_links]
    change.record(Link, "+", _insert(Link, ("part_id", *LINK_COLUMNS, "version"), rows).values())
    change.record(Link, "~", [row[-1] for row in changed])
