"""Authentication, paging, filtering and conflicts, the same for every route."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Annotated, Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.db.models import QuerySet
from django.http import HttpRequest
from ninja import Field, Schema
from ninja.pagination import LimitOffsetPagination
from ninja.security import HttpBearer, django_auth
from pydantic import ConfigDict

from ..models import StaleError

Id = Annotated[int, Field(ge=0, lt=2**63)]
Version = Annotated[int, Field(ge=0, lt=2**31, description="The version that was read. Another one is refused.")]
Reason = Annotated[str, Field(max_length=500, pattern=r"^[^\x00]*$")]


class Token(HttpBearer):
    def authenticate(self, request: HttpRequest, token: str) -> Any:
        """The middleware has already refused a bad token and signed in the user of a good one."""
        return request.user


SIGNED_IN = [Token(), django_auth]


class Error(Schema):
    error: str
    field: str | None = None
    input: str | None = None
    suggestions: list[str] | None = None


class Input(Schema):
    """A misspelt field is refused, not ignored."""

    model_config = ConfigDict(extra="forbid")


class Seen(Input):
    id: Id
    version: Version


def versions(records: Iterable[Seen]) -> list[tuple[int, int]]:
    return [(record.id, record.version) for record in records]


ERRORS = dict.fromkeys((400, 401, 403, 404, 409, 422), Error)


def responses(success: Any, status: int = 200) -> dict[int, Any]:
    return {status: success, **ERRORS}


class Pages(LimitOffsetPagination):
    class Input(Schema):
        limit: int = Field(100, ge=1, le=1000)
        offset: int = Field(0, ge=0, le=10**9)

    def paginate_queryset(self, queryset: Any, pagination: Any, *args: Any, **kwargs: Any) -> Any:
        """A page that is not full is the last, and so tells the count."""
        items = list(queryset[pagination.offset : pagination.offset + pagination.limit])
        is_last = len(items) < pagination.limit and (items or not pagination.offset)
        return {"items": items, "count": pagination.offset + len(items) if is_last else self._items_count(queryset)}


class Conflict(Exception):
    def __init__(self, message: str, submitted: Any, current: Any) -> None:
        super().__init__(message)
        self.submitted, self.current = submitted, current


def require(request: HttpRequest, codename: str) -> None:
    if not request.user.has_perm(f"catalog.{codename}"):
        raise PermissionDenied


def filtered(filter_class: Any, query: Schema, records: QuerySet[Any]) -> QuerySet[Any]:
    """Apply the filters of the matching page."""
    return _valid(filter_class.asked(_as_typed(query), records)).qs


def valid_filters(filter_class: Any, query: Schema, records: QuerySet[Any]) -> Any:
    return _valid(filter_class(_as_typed(query), records))


def _as_typed(query: Schema) -> dict[str, Any]:
    given = query.model_dump(exclude_none=True)
    return {name: str(value).lower() if isinstance(value, bool) else value for name, value in given.items()}


def _valid(filters: Any) -> Any:
    if not filters.is_valid():
        raise ValidationError(filters.errors.as_data())
    return filters


@contextmanager
def conflicts(submitted: dict[str, Any], schema: Any, current: QuerySet[Any]) -> Iterator[None]:
    """Answer a stale write with what was sent and what is stored, so that the caller can merge them."""
    try:
        yield
    except StaleError as error:
        record = current.first()
        raise Conflict(error.messages[0], submitted, record and schema.from_orm(record).model_dump()) from error
