"""What all lists share: filter, sort, page and export."""

from collections.abc import Callable, Sequence
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponseBase, StreamingHttpResponse
from django.shortcuts import render
from django.utils.http import content_disposition_header

from ..spreadsheets.writing import CONTENT_TYPES, Rows, write_rows
from .paging import CountingPaginator

PAGE_SIZE = 50
_LAST_PAGE = 10**6


def export_format(request: HttpRequest) -> str | None:
    return wanted if (wanted := request.GET.get("export", "")) in CONTENT_TYPES else None


def download(name: str, file_format: str, header: Sequence[str], rows: Rows) -> StreamingHttpResponse:
    disposition = content_disposition_header(True, f"{name}.{file_format}")
    content = write_rows(file_format, header, rows)
    return StreamingHttpResponse(content, CONTENT_TYPES[file_format], headers={"Content-Disposition": disposition})


def page_number(request: HttpRequest) -> int:
    text = request.GET.get("page", "")
    return min(max(int(text), 1), _LAST_PAGE) if text.isdecimal() and len(text) < 20 else 1


def page_of(request: HttpRequest, records: QuerySet[Any]) -> Any:
    """For lists that are no table of `render_list`."""
    return CountingPaginator(records, PAGE_SIZE, records).page(page_number(request))


def has_filter(filters: Any) -> bool:
    return any(map(filters.data.get, filters.filters))


def render_list(
    request: HttpRequest,
    template: str,
    records: QuerySet[Any],
    table_class: Any,
    filter_class: Any = None,
    *,
    export: Callable[[QuerySet[Any]], tuple[Sequence[str], Rows]] | None = None,
    exclude: Sequence[str] = (),
    **context: Any,
) -> HttpResponseBase:
    """The page or, with `export` in the address, the whole filtered list as a file."""
    everything = records
    filters = filter_class.asked(request.GET, records, request) if filter_class else None
    if filters:
        records = filters.qs if filters.is_valid() else records.none()
    table = table_class(records, exclude=exclude, order_by=request.GET.getlist("sort") or None)
    records = table.data.data
    if table.order_by and not records.query.group_by:
        # Equal values must keep one order, or paging would repeat some rows and skip others.
        records = table.data.data = records.order_by(*records.query.order_by, "pk")
    if (file_format := export_format(request)) and not (filters and filters.errors):
        header, rows = (export or table.export)(records)
        assert request.resolver_match is not None
        return download(request.resolver_match.view_name, file_format, header, rows)
    table.paginate(CountingPaginator, PAGE_SIZE, page_number(request), records)
    table.query = request.GET
    is_filtered = bool(filters and has_filter(filters))
    # With no records at all, the advice is not to change the filters.
    is_filtered = is_filtered and bool(table.page.object_list or everything.exists())
    return render(request, template, {"table": table, "filters": filters, "is_filtered": is_filtered, **context})
