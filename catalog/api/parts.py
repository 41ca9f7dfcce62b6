"""Parts and their links."""

import re
from datetime import datetime
from typing import Any

from django.db.models import QuerySet
from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404
from ninja import Field, Query, Router, Schema, Status
from ninja.pagination import paginate

from .. import search
from ..curation import history, usage
from ..curation.parts import remove_link, save_link, save_part
from ..filters import PartFilter
from ..models import Link, LinkState, Part
from ..prepared import prepared
from .common import SIGNED_IN, Id, Input, Pages, Reason, Version, conflicts, filtered, require, responses

router = Router(tags=["parts"], auth=SIGNED_IN)
_PLAIN_NUMBER = re.compile(r"[!-~]{1,100}")


class PartQuery(Schema):
    q: str | None = Field(None, description="Words in a present or former number, name, drawing, material or link.")
    number: str | None = Field(None, description="The start of the number.")
    designation: str | None = Field(None, description="A spline or size that the part has, in any spelling.")
    state: LinkState | None = Field(None, description="The state of one of its links.")
    active: bool | None = None


class PartIn(Input):
    number: str
    revision: str = ""
    name: str = ""
    material: str = ""
    drawing_number: str = ""
    active: bool = True
    reason: Reason = ""


class PartChange(PartIn):
    version: Version
    number: str = ""


class PartOut(Schema):
    id: int
    version: int
    number: str
    revision: str
    name: str
    material: str
    drawing_number: str
    active: bool
    former_numbers: list[str]
    merged_into_id: int | None

    @staticmethod
    def resolve_former_numbers(part: Part) -> list[str]:
        return part.former_numbers.splitlines()


class LinkValues(Input):
    position: str = ""
    length: float | None = Field(None, allow_inf_nan=False)
    reason: Reason = ""


class LinkIn(LinkValues):
    part_id: Id
    text: str = Field(examples=["W45x2x21x9g"])


class LinkChange(LinkValues):
    version: Version
    text: str = ""


class LinkOut(Schema):
    id: int
    version: int
    part_id: int
    text: str
    position: str
    length: float | None
    spline_id: int | None
    designation: str | None = Field(None, alias="spline.designation")
    status: str | None = Field(None, alias="spline.status")
    state: LinkState
    canonical: str | None = Field(None, alias="meaning.designation", description="Also of an incomplete link.")
    size: str | None = Field(None, alias="meaning.size_designation")
    member: str | None = Field(description="Null where the text names neither hub nor shaft, or both.")
    completion: str | None = Field(description="The one approved spline that would complete an incomplete link.")
    options: dict[str, float] = Field(description="For `lookup`: the length, where tolerances depend on it.")
    reading_id: int | None = Field(description="The remembered reading that it follows.")
    needs_review: bool = Field(description="The text is now read otherwise than when the link got its spline.")
    warnings: list[str] = Field(description="What was inferred from the text, or why it does not resolve.")

    @staticmethod
    def resolve_member(link: Link) -> str | None:
        return link.meaning.member or None if link.meaning else None

    @staticmethod
    def resolve_completion(link: Link) -> str | None:
        spline = (getattr(link, "completions", None) or usage.Completions([link])).only(link)
        return spline.designation if spline else None

    @staticmethod
    def resolve_warnings(link: Link) -> list[str]:
        return list(filter(None, (*link.resolution.inferred, link.problem)))


class LinkPages(Pages):
    def paginate_queryset(self, queryset: Any, *args: Any, **kwargs: Any) -> Any:
        page = super().paginate_queryset(queryset, *args, **kwargs)
        completions = usage.Completions(page["items"])
        for link in page["items"]:
            link.completions = completions
        return page


class EventOut(Schema):
    when: datetime
    who: str
    why: str
    what: str
    changes: list[tuple[str, str, str]] = Field(description="Field, before, after.")


@prepared
def _parts_with_id(pk: int) -> QuerySet[Part]:
    return Part.objects.filter(pk=pk).order_by()


def _part(pk: int) -> Part:
    if pk < 2**63 and (found := _parts_with_id(pk)):
        return found[0]
    raise Http404


def _changed(record: Any, body: PartChange | LinkChange) -> Any:
    for name, value in body.model_dump(exclude_unset=True, exclude={"reason"}).items():
        setattr(record, name, value)
    return record


@router.get("/parts", response=responses(list[PartOut]))
@paginate(Pages)
def parts(request: HttpRequest, query: Query[PartQuery]) -> Any:
    require(request, "view_part")
    # Other systems ask for one number after another.
    is_plain = query.model_fields_set == {"number"} and _PLAIN_NUMBER.fullmatch(query.number or "")
    few = search.few_starting_with(query.number or "", 100) if is_plain else None
    return filtered(PartFilter, query, Part.objects.all()) if few is None else few


@router.post("/parts", response=responses(PartOut, 201))
def add_part(request: HttpRequest, body: PartIn) -> Any:
    require(request, "add_part")
    return Status(201, save_part(Part(**body.model_dump(exclude={"reason"})), request.user, body.reason))


@router.get("/parts/{int:pk}", response=responses(PartOut))
def part(request: HttpRequest, pk: int) -> Part:
    require(request, "view_part")
    return _part(pk)


@router.patch("/parts/{int:pk}", response=responses(PartOut))
def change_part(request: HttpRequest, pk: int, body: PartChange) -> Part:
    """Change the fields that are sent. A part is never deleted: set `active` to false."""
    require(request, "change_part")
    with conflicts(body.model_dump(exclude_unset=True), PartOut, Part.objects.filter(pk=pk)):
        return save_part(_changed(_part(pk), body), request.user, body.reason)


@router.get("/parts/{int:pk}/history", response=responses(list[EventOut]))
def part_history(request: HttpRequest, pk: int) -> Any:
    require(request, "view_part")
    return history.of_part(_part(pk))


@router.get("/links", response=responses(list[LinkOut]))
@paginate(LinkPages)
def links(
    request: HttpRequest,
    part_id: Id | None = None,
    spline_id: Id | None = None,
    unresolved: bool | None = None,
    needs_review: bool | None = None,
    state: LinkState | None = None,
    text: Reason | None = None,
) -> Any:
    """`unresolved` true is the state unresolved, and false the state resolved. `text` must match exactly."""
    require(request, "view_link")
    wanted = {"part_id": part_id, "spline_id": spline_id, "text": text, "needs_review": needs_review}
    found = Link.objects.filter(**{name: value for name, value in wanted.items() if value is not None})
    if unresolved is not None:
        found = found.in_state(LinkState.UNRESOLVED if unresolved else LinkState.RESOLVED)
    return (found.in_state(state) if state else found).with_meanings()


@router.post("/links", response=responses(LinkOut, 201))
def add_link(request: HttpRequest, body: LinkIn) -> Any:
    """Text that does not resolve is kept as written."""
    require(request, "add_link")
    link = Link(part=_part(body.part_id), **body.model_dump(exclude={"reason", "part_id"}))
    return Status(201, save_link(link, request.user, body.reason))


@router.get("/links/{int:pk}", response=responses(LinkOut))
def link(request: HttpRequest, pk: int) -> Link:
    require(request, "view_link")
    return get_object_or_404(Link, pk=pk)


@router.patch("/links/{int:pk}", response=responses(LinkOut))
def change_link(request: HttpRequest, pk: int, body: LinkChange) -> Link:
    require(request, "change_link")
    with conflicts(body.model_dump(exclude_unset=True), LinkOut, Link.objects.filter(pk=pk)):
        return save_link(_changed(get_object_or_404(Link, pk=pk), body), request.user, body.reason)


@router.delete("/links/{int:pk}", response=responses(None, 204))
def delete_link(request: HttpRequest, pk: int, version: Version, reason: Reason = "") -> Any:
    require(request, "delete_link")
    record = get_object_or_404(Link, pk=pk)
    record.version = version
    with conflicts({"version": version}, LinkOut, Link.objects.filter(pk=pk)):
        remove_link(record, request.user, reason)
    return Status(204, None)
