"""Pages of a list, with its length where that is cheap to learn."""

from collections.abc import Sequence
from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import QuerySet

from ..database import count_up_to

# Rows are counted no further than this beyond the page.
MOST_COUNTED = 20_000
# Counting groups would form them all a second time, so a few pages of them are read ahead instead.
_PAGES_AHEAD = 4


class CountingPaginator(Paginator):
    """After `page`, `count` is the length of the list or, with `has_more`, a number that it exceeds.

    `shown` are the `records` as a table wraps them.
    """

    has_more = False

    def __init__(self, shown: Any, per_page: int, records: QuerySet[Any]) -> None:
        super().__init__(shown, per_page)
        self.records = records

    def page(self, number: Any) -> Page[Any]:
        """Beyond the end, the first page."""
        grouped, start = bool(self.records.query.group_by), (number - 1) * self.per_page
        most = self.per_page * (1 + _PAGES_AHEAD * grouped)
        rows: Sequence[Any] = list(self.object_list[start : start + most + 1])
        if number > 1 and not rows:
            return self.page(1)
        found = start + len(rows)
        if len(rows) > most and not grouped:
            most = MOST_COUNTED
            found = max(found, count_up_to(self.records, start + most + 1))
        self.count, self.has_more = min(found, start + most), found > start + most
        return Page(rows[: self.per_page], number, self)
