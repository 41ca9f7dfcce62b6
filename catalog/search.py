"""Finding sizes and parts from what is typed into the search box."""

from collections.abc import Iterable
from operator import attrgetter
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.db.models import F, Max, Q, QuerySet, Value
from django.db.models.functions import Abs, Coalesce, StrIndex
from django.db.models.lookups import GreaterThan
from django.utils.translation import gettext as _

from calculations import ALL_STANDARDS, parse
from calculations.fragment import Fragment

from .curation.frozen import Used
from .curation.usage import with_approval
from .models import Link, Part, Size, Spline
from .models.readings import in_force_for
from .models.splines import statuses_seen_by
from .numbering import sought
from .own_names import name_key
from .prepared import prepared
from .text import UNSTORABLE, search_term, tidy

# Up to this many parts, looking inside every number and name costs too little to leave out.
SMALL_CATALOG = 20_000
_LAST_CHARACTER = chr(0x10FFFF)


class SizeHits(NamedTuple):
    standard: Any
    sizes: list[Any]
    more: bool
    filters: dict[str, Any]


class PartHits(NamedTuple):
    """`more` says that the list was cut, or that numbers and names were not searched inside."""

    parts: list[Part]
    more: bool


@prepared
def _best_sizes(
    standard: str,
    module: float | None,
    teeth: float | None,
    approved: bool,
    near: list[float] | None,
    is_whole: bool,
    places: range,
) -> QuerySet[Size]:
    """`near` is a diameter, and the range of major diameters that goes with it."""
    wanted = {"standard_id": standard, "module": module, "teeth": teeth, "approved": approved or None}
    sizes = with_approval(Size.objects.all()).filter(
        **{name: value for name, value in wanted.items() if value is not None}
    )
    order: list[Any] = ["major_diameter"]
    if near:
        sizes = sizes.filter(Q(reference_diameter=near[0]) | Q(major_diameter__range=near[1:]))
        size = Coalesce("reference_diameter", "major_diameter") if is_whole else F("major_diameter")
        order = [Abs(size - near[0]), "-preferred", "-module"]
    return sizes.order_by("-approved", "-origin", *order, "id")[: len(places)]


def find_sizes(fragment: Fragment, limit: int, approved_only: bool = False) -> list[SizeHits]:
    """The best sizes of each standard. For a diameter, those whose shaft passes through a bore of that size."""
    filters: dict[str, Any] = {"module": fragment.module, "teeth": fragment.teeth, "approved": approved_only or None}
    near = None
    if diameter := fragment.diameter:
        # A reading with decimals comes from a caliper, and a real tip lies a little under its nominal size.
        low, high = diameter - max(1, diameter / 50), diameter + (0 if diameter.is_integer() else 0.2)
        near = [diameter, float(low), high]
        filters |= {"major_min": round(low, 1), "major_max": high}
    hits, is_whole = [], bool(diameter and diameter.is_integer())
    for key in [fragment.standard] if fragment.standard else ALL_STANDARDS:
        found = _best_sizes(key, fragment.module, fragment.teeth, approved_only, near, is_whole, range(limit + 1))
        for size in found:
            size.shown = (
                parse(size.designation).designation.member(fragment.kind) if fragment.kind else size.designation
            )
        if found:
            hits.append(SizeHits(ALL_STANDARDS[key], found[:limit], len(found) > limit, filters | {"standard": key}))
    return hits


def find_own(text: str, user: Any, limit: int) -> list[Spline]:
    """Own splines whose name holds every word."""
    words = [name_key(word) for word in search_term(text).split()[:10]]
    return _own_with(words, list(statuses_seen_by(user)), range(limit)) if words else []


@prepared
def _own_with(words: list[str], statuses: list[str], places: range) -> QuerySet[Spline]:
    held = (GreaterThan(StrIndex("name_key", Value(word)), 0) for word in words)
    return Spline.objects.filter(*held, name_key__isnull=False, status__in=statuses).defer("frozen")[: len(places)]


def is_remembered(text: str) -> bool:
    return bool(in_force_for(tidy(text)))


def starting_with(parts: QuerySet[Part], text: str) -> QuerySet[Part]:
    return _between(parts, *_starting(text))


def few_starting_with(text: str, most: int) -> list[Part] | None:
    """`starting_with` for all parts, more quickly. None if it would find more than `most`."""
    found = _numbered(*_starting(text), range(most + 1))
    return _in_order(found) if len(found) <= most else None


def _between(parts: QuerySet[Part], first: str, beyond: str) -> QuerySet[Part]:
    return parts.filter(number_key__gte=first, number_key__lt=beyond)


def _starting(text: str) -> tuple[str, str]:
    """A range, not LIKE, so that the unique index answers it in both databases."""
    return (term := search_term(text)), term + _LAST_CHARACTER


@prepared
def _numbered(first: str, beyond: str, places: range) -> QuerySet[Part]:
    """In the order of the index that finds them, or the database would first sort all that start so."""
    return _between(Part.objects.all(), first, beyond).order_by("number_key", "revision_key")[: len(places)]


def containing(parts: QuerySet[Any], text: str, path: str = "") -> QuerySet[Any]:
    """Parts with every word somewhere in their present or former number, name, drawing number or material."""
    return parts.filter(_holding(text, path))


def _holding(text: str, path: str = "") -> Q:
    return Q(*(Q(**{f"{path}search_text__contains": piece}) for piece in sought(search_term(text))[:10]))


def containing_anywhere(parts: QuerySet[Part], text: str) -> QuerySet[Part]:
    """Or with every word in the text of one link."""
    if not search_term(text):
        return parts
    links = written_with(Link.objects.filter(words=None), text) | _worded(text)
    return parts.filter(_holding(text) | Q(pk__in=links.values("part")))


def _worded(text: str) -> QuerySet[Link]:
    words = (Q(words__contains=word) for word in search_term(text).split()[:10])
    return Link.objects.filter(*words, words__isnull=False)


def find_parts(text: str, limit: int) -> PartHits:
    """Numbers that start with the text, then parts that contain it. A large catalog stops at the first kind."""
    if not search_term(text):
        return PartHits([], False)
    parts = _in_order(_numbered(*_starting(text), range(limit + 1)))
    if len(parts) > limit or (parts and Part.objects.aggregate(last=Max("id"))["last"] > SMALL_CATALOG):
        return PartHits(parts[:limit], True)
    inside = containing(Part.objects.exclude(pk__in=[part.pk for part in parts]), text).order_by()
    parts += _in_order(inside[: limit + 1 - len(parts)])
    return PartHits(parts[:limit], len(parts) > limit)


def _in_order(parts: Iterable[Part]) -> list[Part]:
    return sorted(parts, key=attrgetter("number_order", "revision_order", "pk"))


def written_with(links: QuerySet[Link], text: str) -> QuerySet[Link]:
    """Links whose text holds every word."""
    return links.filter(*(Q(text__icontains=word) for word in UNSTORABLE.sub("", tidy(text)).split()[:10]))


def find_links(text: str, limit: int) -> list[Link]:
    """By their text, where that is more than a plain designation."""
    links = _worded(text).select_related("part").order_by("words", "part_id")
    return list(links[:limit]) if search_term(text) else []


def find_part(text: str, user: Any) -> Part | None:
    """The part written as `part:ID`, as `NUMBER / REVISION`, or by a number that has only one revision."""
    if user is None or not user.has_perm("catalog.view_part"):
        return None
    if text.startswith("part:") and text[5:].isdecimal() and len(text) < 20:
        return Part.objects.filter(pk=int(text[5:])).first()
    number, _slash, revision = search_term(text).rpartition(" / ")
    found = list(Part.objects.filter(number_key=search_term(text))) or list(
        Part.objects.filter(number_key=number, revision_key=revision)
    )
    if len(found) > 1 and found[0].revision:
        choices = ", ".join(map(str, found))
        raise ValidationError(
            _("%(number)s has several revisions. Write one of: %(choices)s")
            % {"number": tidy(text), "choices": choices}
        )
    return found[0].merged_into or found[0] if found else None


def splines_of(part: Part) -> list[Used]:
    """Its incomplete links count only where it has no resolved one."""
    links = [
        (link.meaning.resolution, link.options.get("length")) for link in part.links.with_meanings() if link.meaning
    ]
    resolved = [Used(item.designation, length) for item, length in links if item.designation]
    if found := resolved or [Used(item.incomplete, length) for item, length in links if item.incomplete]:
        return list(dict.fromkeys(found))
    raise ValidationError(_("Part %(part)s has no resolved spline.") % {"part": part})
