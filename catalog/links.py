"""Addresses of pages that take their subject from the query string."""

from functools import cache
from typing import Any
from urllib.parse import quote_plus, urlencode

from django.urls import reverse

# The catalog is never under a prefix, so a route has one address.
_address = cache(reverse)


def page_url(route: str, **query: Any) -> str:
    given = {key: value for key, value in query.items() if value not in (None, "")}
    return f"{_address(route)}?{urlencode(given, doseq=True)}" if given else _address(route)


def datasheet_url(designation: object, **options: Any) -> str:
    if options:
        return page_url("datasheet", d=str(designation), **options)
    return f"{_address('datasheet')}?d={quote_plus(str(designation))}"


def record_url(route: str, pk: int) -> str:
    """As `reverse` gives it, for lists of many records."""
    return _record_address(route).replace("/0/", f"/{pk}/")


@cache
def _record_address(route: str) -> str:
    return reverse(route, args=[0])
