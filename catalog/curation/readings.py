"""Settling what a text means for all its links at once, and taking that back. Pages and API share these rules."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _

from calculations import Designation
from calculations.own import OwnDesignation

from ..database import lock_readings
from ..models import Counted, Equipment, Link, Reading, Spline, StaleError, Status, Tally
from ..models.base import all_or_nothing
from ..remembered import asked_as
from ..resolution import resolution_of, resolve
from .bulk import BulkChange
from .own import store_own
from .rereading import link_to_own, reread_texts, texts_naming

MOST_AT_ONCE = 100


@dataclass(frozen=True)
class Outcome:
    readings: list[Reading]
    links_changed: int


def settle(meanings: Mapping[str, Designation | None], user: Any, reason: str) -> Outcome:
    """Remember what each text means, None for no spline, and give that to all its links. All are settled or none."""
    with _changing(user, "add_reading", len(meanings)):
        reason = _clean("reason", reason)
        readings = [_remember(_clean("text", text), meant, user, reason) for text, meant in meanings.items()]
        return Outcome(readings, reread_texts({reading.text for reading in readings}, BulkChange(user, reason)))


def settle_as_own(
    texts: Collection[str], spline: Spline, designation: OwnDesignation, user: Any, reason: str
) -> Outcome:
    """Enter a new own spline and settle the texts as it."""
    with _changing(user, "add_reading", len(texts)):
        store_own(spline, designation, user, reason)
        settled = settle(dict.fromkeys(texts, spline.resolution.designation), user, reason)
        return Outcome(settled.readings, settled.links_changed + link_to_own(spline, user))


def take_back(ids: Collection[int], user: Any, reason: str) -> Outcome:
    """Remove readings, so that their links are as they were before."""
    with _changing(user, "delete_reading", len(ids)):
        reason = _clean("reason", reason)
        readings = list(Reading.objects.filter(pk__in=ids, removed_at=None).select_related("spline"))
        if len(readings) != len(set(ids)):
            raise StaleError
        texts, restored = {reading.text for reading in readings}, _earlier_splines(readings)
        drafts = drafts_going_with(readings)
        for reading in readings:
            reading.designation = str(reading.spline or reading.designation)
            reading.spline, reading.removed_at, reading.removed_by = None, timezone.now(), user
            reading.removal_reason = reason
            reading.save()
        released = {text for draft in drafts for text in texts_naming(draft)}
        # Without their names the drafts no longer catch the texts, and can go once the links have left them.
        Spline.objects.filter(pk__in=[draft.pk for draft in drafts]).update(name_key=None)
        changed = reread_texts(texts | released, BulkChange(user, reason), released, restored)
        for draft in drafts:
            draft.explain(user, reason)
            draft.delete()
        return Outcome(readings, changed)


def drafts_going_with(readings: Collection[Reading]) -> set[Spline]:
    """Own splines that were entered for these readings under the text itself, so that its links could not leave them.

    One that has been proposed, that has a tool or gauge, or that another reading means, stays.
    """
    others = Reading.objects.in_force().exclude(pk__in=[reading.pk for reading in readings])
    return {
        spline
        for reading in readings
        if (spline := reading.spline) and spline.own and spline.status == Status.DRAFT
        if Spline.objects.filter(pk=spline.pk).own_named(reading.text)
        if not (
            spline.decisions.exists()
            or Equipment.objects.filter(spline=spline).exists()
            or others.filter(spline=spline).exists()
        )
    }


def with_link_counts(readings: Collection[Reading]) -> list[tuple[Reading, int]]:
    tallies = Tally.objects.of(Counted.READING).filter(text__in=[str(reading.pk) for reading in readings])
    counts = dict(tallies.link_counts("text").values_list("text", "link_count"))
    return [(reading, counts.get(str(reading.pk), 0)) for reading in readings]


def can_be_settled(link: Link) -> bool:
    """A text that is itself a designation or an own name has nothing left to decide."""
    is_plain = link.spline and (link.spline.own or asked_as(link.text) is None)
    return link.reading_id is None and (link.needs_review or not is_plain)


@contextmanager
def _changing(user: Any, permission: str, count: int) -> Iterator[None]:
    if not user.has_perm(f"catalog.{permission}"):
        raise PermissionDenied
    if not 1 <= count <= MOST_AT_ONCE:
        raise ValidationError(_("Pick from 1 to %(limit)s texts.") % {"limit": MOST_AT_ONCE})
    with all_or_nothing():
        lock_readings(for_change=True)
        yield


def _clean(name: str, value: str) -> str:
    field: Any = Reading._meta.get_field(name)
    return field.clean_as(name, value)


def _remember(text: str, meant: Designation | None, user: Any, reason: str) -> Reading:
    if earlier := Reading.objects.in_force().filter(text=text).first():
        raise ValidationError(earlier.in_the_way())
    marked = dict(Link.objects.open().filter(text=text, needs_review=True).values_list("id", "spline_id"))
    own = Spline.objects.own_named(text)
    if own:
        # Entering an own spline under the text is one step with settling it; later its links have it by name.
        is_plain = own != meant or Link.objects.filter(text=text, spline__designation=str(own)).exists()
    else:
        is_plain = bool(asked_as(text) is None and resolve(text).designation)
    if is_plain and not marked:
        raise ValidationError(_("“%(text)s” names a spline by itself. Edit the parts instead.") % {"text": text})
    complete = meant and resolution_of(meant).designation
    return Reading.objects.create(
        text=text,
        designation=str(meant or ""),
        spline=Spline.objects.record_for(complete) if complete else None,
        replaced=marked,
        reason=reason,
        user=user,
    )


def _earlier_splines(readings: list[Reading]) -> dict[int, int]:
    """Of the links that still follow these readings, as far as the splines still exist."""
    earlier = {int(link): spline for reading in readings for link, spline in reading.replaced.items()}
    splines = set(Spline.objects.filter(pk__in=set(earlier.values())).values_list("id", flat=True))
    following = Link.objects.filter(reading__in=[reading for reading in readings if reading.replaced])
    return {link: earlier[link] for link in following.values_list("id", flat=True) if earlier.get(link) in splines}
