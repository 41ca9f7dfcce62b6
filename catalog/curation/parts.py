"""Changing parts and links, with the same checks for pages, admin and API."""

from collections.abc import Collection, Iterable
from copy import copy
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from ..models import Link, Part, StaleError
from ..models.base import LineField, all_or_nothing
from ..prepared import prepared

MOST_AT_ONCE = 500
EDITING = ("change_part", "add_link", "change_link", "delete_link")
_REASON = LineField(max_length=500)


def check_distinct(links: Iterable[Link]) -> None:
    """Refuse links that one part cannot have together."""
    keys = [Link.key_for(link.position, link.text, link.key) for link in links]
    if len(set(keys)) < len(keys):
        raise ValidationError(_("Give each spline of a part its own position."))


def save_part(part: Part, user: Any, reason: str) -> Part:
    part.full_clean(validate_constraints=False)
    part.explain(user, reason)
    with all_or_nothing():
        part.save()
    return part


@prepared
def _links_of(part: int) -> QuerySet[Link]:
    return Link.objects.filter(part=part).order_by()


def save_link(link: Link, user: Any, reason: str) -> Link:
    link.part.refuse_if_merged()
    link.full_clean(exclude=["part", "spline"], validate_constraints=False)
    check_distinct([*(other for other in _links_of(link.part_id) if other.pk != link.pk), link])
    link.explain(user, reason)
    with all_or_nothing():
        link.save()
    return link


@transaction.atomic
def remove_link(link: Link, user: Any, reason: str) -> None:
    Part.objects.select_for_update().get(pk=link.part_id)
    if not Link.objects.filter(pk=link.pk, version=link.version).exists():
        raise StaleError
    link.explain(user, reason)
    link.delete()


def save_links(changed: list[Link], removed: list[Link], user: Any, reason: str) -> None:
    """Store the links of one part's form, which `check_distinct` has passed as a whole."""
    with all_or_nothing():
        for link in removed:
            remove_link(link, user, reason)
        # Freeing the keys first lets two links change places.
        for link in changed:
            Link.objects.filter(pk=link.pk).update(key=f"#{link.pk}")
        for link in changed:
            link.explain(user, reason)
            link.save()


def permitted_reason(user: Any, codenames: Iterable[str], reason: str) -> str:
    """The start of a change to several records, which needs a reason."""
    if not user.has_perms(f"catalog.{name}" for name in codenames):
        raise PermissionDenied
    return _REASON.clean_as("reason", reason)


def locked_as_seen(versions: Collection[tuple[int, int]]) -> dict[int, Part]:
    """Parts by id, given with the versions that the user saw. For use inside a transaction."""
    if not 1 <= len(versions) <= MOST_AT_ONCE:
        raise ValidationError(_("Pick from 1 to %(limit)s parts.") % {"limit": MOST_AT_ONCE})
    parts = {part.pk: part for part in Part.objects.filter(pk__in=dict(versions)).order_by("pk").select_for_update()}
    if any(pk not in parts or parts[pk].version != version for pk, version in versions):
        raise StaleError
    return parts


def copy_link(link: Link, part: Part, user: Any, reason: str) -> Link:
    """It stays on the spline of the original, even if the text is read otherwise by now."""
    duplicate = copy(link)
    duplicate.pk, duplicate.part, duplicate.version, duplicate._state.adding = None, part, 1, True
    duplicate.explain(user, reason)
    duplicate.save(copy_of=link.pk)
    return duplicate


def set_active(versions: Collection[tuple[int, int]], active: bool, user: Any, reason: str) -> list[Part]:
    """For all parts or none. Return those that were not so before."""
    reason = permitted_reason(user, ["change_part"], reason)
    with all_or_nothing():
        changed = [part for part in locked_as_seen(versions).values() if part.active != active]
        for part in changed:
            part.refuse_if_merged()
            part.active = active
            save_part(part, user, reason)
    return changed
