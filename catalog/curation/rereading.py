"""Reads the stored links again, after the reader of designations has changed or has learnt a name or a reading."""

from collections.abc import Collection, Iterator, Mapping
from itertools import groupby
from operator import attrgetter, itemgetter
from typing import Any

from ..database import batched, bulk_transaction, update_rows
from ..models import Link, Part, Spline
from ..models.parts import TWIN_MARK, keeps_spline
from ..own_names import means, name_key
from .bulk import BulkChange, Meaning
from .history import OWN_ENTERED, READ_AGAIN

_WRITTEN = ("key", *Meaning._fields, "needs_review")
# Up to this many texts the database picks their links; more would make too long a query.
_FEW_TEXTS = 500


def reread_links() -> int:
    """Link what now can be, and return the number of those links. A resolved one is at most marked for review."""
    change = BulkChange(None, READ_AGAIN)
    # Each distinct text is read once, however many parts have it.
    stored = Link.objects.order_by().values_list(
        "text", "needs_review", "spline__designation", "incomplete__designation", "reading_id"
    )
    texts = {text for text, marked, *meaning in stored.distinct().iterator() if marked or meaning != _now(text, change)}
    return reread_texts(texts, change)


def _now(text: str, change: BulkChange) -> list[Any]:
    found = change.resolve(text)
    return [found.designation and found.identity, found.incomplete and found.identity, found.reading_id]


def texts_naming(spline: Spline) -> set[str]:
    """The texts of links that are spellings of an own spline's name."""
    written = Link.objects.order_by().values_list("text", flat=True).distinct()
    return {
        text for text in written.iterator() if name_key(text) == spline.name_key and means(text, spline.designation)
    }


def link_to_own(spline: Spline, user: Any) -> int:
    """Give a new own spline the links whose text is its name, and return their number.

    That takes them from a designation that was found inside the name.
    """
    texts = texts_naming(spline)
    return reread_texts(texts, BulkChange(user, OWN_ENTERED), released=texts)


def reread_texts(
    texts: Collection[str], change: BulkChange, released: Collection[str] = (), restored: Mapping[int, int] = {}
) -> int:
    """Return the number of links whose meaning changed.

    Links with a `released` text leave their spline. `restored` gives links, by their id, a spline to go back to.
    """
    links = Link.objects.filter(text__in=texts) if len(texts) <= _FEW_TEXTS else Link.objects.all()
    parts = sorted({part for part, text in links.order_by().values_list("part_id", "text").iterator() if text in texts})
    if not parts:
        return 0
    with bulk_transaction():
        count = sum(_reread(batch, change, released, restored) for batch in batched(parts, 2000))
        change.tally.save()
    return count


def _reread(parts: list[int], change: BulkChange, released: Collection[str], restored: Mapping[int, int]) -> int:
    list(Part.objects.filter(pk__in=parts).select_for_update().values_list("id"))
    of_parts = Link.objects.filter(part__in=parts).order_by("part_id", "id")
    links = list(of_parts.values_list("id", "part_id", "text", "position", *_WRITTEN, named=True))
    kept = {
        link.id: restored.get(link.id, link.spline_id)
        for link in links
        if link.id in restored or (link.text not in released and keeps_spline(link, change.resolve(link.text)))
    }
    designations = dict(Spline.objects.filter(pk__in=set(kept.values())).values_list("id", "designation"))
    change.create_splines({link.text for link in links if link.id not in kept})
    changed = {}
    values: tuple[Any, ...]
    for link, key in _with_new_keys(links):
        if link.id in kept:
            designation, _, reading_id = _now(link.text, change)
            values = key, kept[link.id], None, reading_id, designation != designations[kept[link.id]]
        else:
            values = key, *change.meaning(link.text), False
        if values != link[-len(_WRITTEN) :]:
            changed[link] = values
    # By key, which brings equal values together.
    rows = sorted(((*values, link.id) for link, values in changed.items()), key=itemgetter(0))
    touched = {link.part_id for link in changed}
    with change.tally.changing(touched):
        update_rows(Link, _WRITTEN, rows)
        change.touch_parts(touched)
    change.record(Link, "~", [link.id for link in changed])
    return sum(
        values[1:-1] != (link.spline_id, link.incomplete_id, link.reading_id) for link, values in changed.items()
    )


def _with_new_keys(links: list[Any]) -> Iterator[tuple[Any, str]]:
    for _, group in groupby(links, attrgetter("part_id")):
        of_part = list(group)
        taken = {link.key for link in of_part}
        for link in of_part:
            key = Link.key_for(link.position, link.text, link.key)
            if key != link.key and key in taken:
                key += f"{TWIN_MARK}{link.id}"
            taken.add(key)
            yield link, key
