"""Datasheets as the company's outputs give them: from the approved options, and warning of other approved numbers."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple, TypeVar

from django.db import DatabaseError, InterfaceError
from django.db.models import QuerySet

import calculations
from calculations import Datasheet, Designation, SplineError
from calculations.designation import Parsed
from calculations.fits import Mating, mate
from calculations.messages import Message
from calculations.registry import as_parsed
from calculations.shape import Shape

from ..approved_numbers import Approval, Change, warnings_of
from ..approved_options import company_lookup, member_names, started
from ..database import batched
from ..models import Spline
from ..models.splines import SplineQuerySet
from ..prepared import prepared
from ..resolution import Subject

Result = TypeVar("Result")


class Used(NamedTuple):
    """A designation as a tool takes it: from a part, with the link's length if tolerances depend on that."""

    designation: Designation
    length: float | None = None

    def sheet(self) -> Datasheet:
        return lookup(self.designation, length=self.length)


def mating(one: Used, other: Used | None) -> tuple[Mating, dict[Designation, Shape]]:
    """With the approved options and the links' lengths, and the shapes that follow from those."""
    found = mate(one.designation, other and other.designation)
    shapes, remarks = {}, []
    for member, used in product((found.hub, found.shaft), filter(None, (one, other))):
        if found.backlash and member in map(used.designation.member, used.designation.kinds):
            sheet = started(member, approvals_about([member]), {"length": used.length})
            shapes[member] = sheet.only_member().shape
            if length := sheet.options.get("length"):
                remarks.append(
                    Message("%(spline)s is taken with a length of %(length)s mm.", spline=str(member), length=length)
                )
    found = mate(found.hub, found.shaft, shapes) if shapes else found
    return replace(found, reasons=(*found.reasons, *dict.fromkeys(remarks))), shapes


def current_numbers(designation: str | Designation, options: Mapping[str, Any]) -> dict[str, Any]:
    return calculations.lookup(designation, **options).as_dict()


def changes(spline: Spline) -> list[Change]:
    return spline.approval.changes() if spline.frozen else []


def approvals(members: Iterable[str]) -> list[Approval]:
    return [Approval(*row) for batch in batched(members, 200) for row in _released(batch)]


@prepared
def _released(members: list[str]) -> QuerySet[Any, Any]:
    return Spline.objects.filter(designation__in=members, frozen__isnull=False).values_list(*Approval._fields)


def warnings_on(splines: Iterable[Spline]) -> list[Message]:
    return list(warnings_of(approvals({spline.designation for spline in splines})).values())


def warnings_about(designations: Iterable[Designation]) -> dict[str, Message]:
    """By the text of each member that calculates otherwise than it was approved."""
    return warnings_of(approvals_about(designations))


def approvals_about(designations: Iterable[Designation]) -> list[Approval]:
    return approvals({name for designation in designations for name in member_names(designation)})


def lookup(designation: Subject, /, **options: Any) -> Datasheet:
    parsed = as_parsed(designation)
    return company_lookup(parsed, approvals_about([parsed.designation]), options)


def for_drawing(designation: Subject, /, **options: Any) -> Datasheet:
    """Without the remarks, which each kind of drawing places by itself."""
    parsed = as_parsed(designation)
    return started(parsed, approvals_about([parsed.designation]), options)


def lookup_many(texts: Iterable[str], splines: SplineQuerySet) -> Iterator[tuple[str, Datasheet | SplineError]]:
    """`splines` are those whose names the reader may use."""
    subject = splines.subjects()
    for batch in batched(texts, 200):
        readings = [_or_error(as_parsed, subject(text)) for text in batch]
        found = approvals_about(read.designation for read in readings if isinstance(read, Parsed))
        by_name = {approval.designation: approval for approval in found}
        for text, read in zip(batch, readings, strict=True):
            if isinstance(read, SplineError):
                yield text, read
            else:
                own = [by_name[name] for name in member_names(read.designation) if name in by_name]
                yield text, _or_error(company_lookup, read, own, {})


def _or_error(work: Callable[..., Result], *arguments: Any) -> Result | SplineError:
    try:
        return work(*arguments)
    except SplineError as error:
        return error


def can_be_asked() -> bool:
    """For commands that also work without a catalog."""
    try:
        Spline.objects.first()
    except (DatabaseError, InterfaceError):
        return False
    return True
