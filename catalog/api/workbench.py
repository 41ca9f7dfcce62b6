"""Open links in groups, remembered readings, and progress."""

from datetime import datetime
from typing import Any, Literal

from django.core.exceptions import ValidationError
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from ninja import Field, Query, Router, Schema, Status
from ninja.pagination import paginate

from ..curation import progress, readings
from ..filters import OpenLinkFilter, ReadingFilter
from ..models import Link, LinkState, Reading, Spline
from .common import SIGNED_IN, Input, Pages, Reason, filtered, require, responses, valid_filters

router = Router(tags=["workbench"], auth=SIGNED_IN)


class GroupQuery(Schema):
    text: str | None = Field(None, description="Words that the text contains.")
    q: str | None = Field(None, description="Words that a part's number, name or drawing number contain.")
    state: Literal["unresolved", "incomplete", "resolved"] | None = Field(
        None, description="A resolved link is open while it needs review."
    )
    inactive: bool | None = Field(None, description="Count inactive parts too.")


class GroupOut(Schema):
    text: str
    state: LinkState = Field(alias="link.state")
    link_count: int
    problem: str = Field(alias="link.problem")
    suggestions: list[str]
    completion: str | None = Field(
        None, alias="completion.designation", description="The one approved spline that fits."
    )


class GroupPages(Pages):
    def paginate_queryset(self, queryset: Any, *args: Any, **kwargs: Any) -> Any:
        """`queryset` is an `OpenTexts`."""
        page = super().paginate_queryset(queryset.rows, *args, **kwargs)
        return page | {"items": queryset.groups(page["items"])}


class MeaningIn(Input):
    text: str = Field(examples=["Zahnwelle 45er"], description="Exactly as the links have it.")
    designation: str | None = Field(description="A designation or an own spline's name; null for no spline.")


class ReadingsIn(Input):
    readings: list[MeaningIn] = Field(min_length=1, max_length=readings.MOST_AT_ONCE)
    reason: Reason


class ReadingQuery(Schema):
    text: str | None = Field(None, description="A piece of the text.")
    removed: bool | None = Field(None, description="List those that were taken back too.")


class ReadingOut(Schema):
    id: int
    text: str
    designation: str | None = Field(description="Null for no spline.")
    spline_id: int | None
    reason: str
    user: str = Field(alias="user.username")
    made_at: datetime
    removal_reason: str
    removed_by: str | None = Field(None, alias="removed_by.username")
    removed_at: datetime | None

    @staticmethod
    def resolve_designation(reading: Reading) -> str | None:
        return str(reading) if reading.designation else None


class OutcomeOut(Schema):
    readings: list[ReadingOut]
    links_changed: int


class ProgressOut(Schema):
    by_state: dict[str, int] = Field(description="The links of active parts.")
    by_status: dict[str, int] = Field(description="The resolved ones, by the status of their spline.")
    open_texts: int


@router.get("/link-groups", response=responses(list[GroupOut]))
@paginate(GroupPages)
def link_groups(request: HttpRequest, query: Query[GroupQuery]) -> Any:
    """The links that wait for a curator, by text, the most used first. `/links?text=` lists those of one group."""
    require(request, "view_link")
    return valid_filters(OpenLinkFilter, query, Link.objects.open()).texts()


@router.get("/readings", response=responses(list[ReadingOut]))
@paginate(Pages)
def reading_list(request: HttpRequest, query: Query[ReadingQuery]) -> Any:
    require(request, "view_reading")
    return filtered(ReadingFilter, query, Reading.objects.select_related("user", "removed_by", "spline"))


@router.post("/readings", response=responses(OutcomeOut, 201))
def settle(request: HttpRequest, body: ReadingsIn) -> Any:
    """Say what texts mean, for all their links and every later import. All are settled or none."""
    require(request, "add_reading")
    meanings = {
        item.text: None if item.designation is None else Spline.objects.parse(item.designation).designation
        for item in body.readings
    }
    if len(meanings) < len(body.readings):
        raise ValidationError({"readings": "A text is given twice."})
    return Status(201, readings.settle(meanings, request.user, body.reason))


@router.delete("/readings/{int:pk}", response=responses(OutcomeOut))
def take_back(request: HttpRequest, pk: int, reason: Reason) -> Any:
    """Its links are again as they were before. A draft own spline that was entered under its text goes with it."""
    require(request, "delete_reading")
    return readings.take_back([get_object_or_404(Reading.objects.in_force(), pk=pk).pk], request.user, reason)


@router.get("/progress", response=responses(ProgressOut))
def link_progress(request: HttpRequest) -> Any:
    require(request, "view_link")
    return progress.of_links()
