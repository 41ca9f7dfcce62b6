"""Filters and tags that every template has."""

from functools import cache, lru_cache
from html import escape
from typing import Any

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from calculations.datasheet import Entry
from calculations.numeric import INCH, rounded
from calculations.profile import Material

from .. import language, links
from ..approved_options import DEFAULT
from ..curation.history import options_text
from ..drawings.symbols import symbol_parts
from ..models import Status

register = template.Library()
register.filter("say", language.say)
register.filter("figures", language.figures)
register.filter("datasheet_url", links.datasheet_url)
register.simple_tag(links.page_url)


@register.simple_tag
def materials() -> list[Material]:
    return list(Material)


@register.filter
def number(value: float | None, decimals: int | None = None) -> str:
    return "–" if value is None or value == "" else language.number(value, decimals).replace("-", "−")


@register.filter
def inches(length: float) -> str:
    """With all the places that were typed, so that a reading just beyond a limit does not look like the limit."""
    return number(length / INCH)


@register.filter
def symbol(text: str) -> SafeString:
    """A symbol or formula with real subscripts."""
    return subscripted(language.figures(text))


@lru_cache(maxsize=4096)
def subscripted(text: str) -> SafeString:
    return SafeString(
        "".join(f"<sub>{escape(part)}</sub>" if low else escape(part) for part, low in symbol_parts(text))
    )


@register.filter
def times(designation: object) -> str:
    """Canonical text as pages show it."""
    return str(designation).replace(" x ", " × ")


@register.filter
def datasheet_link(designation: object) -> SafeString:
    return designation_link(links.datasheet_url(designation), designation)


def designation_link(url: str, designation: object) -> SafeString:
    return SafeString(f'<a class="designation" href="{escape(url)}">{escape(times(designation))}</a>')


@register.filter
def badge(spline: Any) -> SafeString:
    return _badge(spline.status, language.active())


@cache
def _badge(status: str, _language: language.Language) -> SafeString:
    return format_html('<span class="badge {}">{}</span>', status, Status(status).label)


@register.filter
def approved_options(spline: Any) -> str:
    return options_text(spline, spline.options)


@register.filter
def proposed_options(spline: Any) -> SafeString:
    """Leading to the datasheet as it would be approved."""
    options = spline.proposed_options or {}
    url = links.datasheet_url(spline, **dict.fromkeys(spline.options, DEFAULT) | options)
    return format_html('<a href="{}">{}</a>', url, options_text(spline, options))


@register.filter
def link_to_datasheet(link: Any) -> SafeString:
    """With the link's length, where tolerances depend on it."""
    return designation_link(links.datasheet_url(link.meaning, **link.options), link.meaning)


@register.filter
def service_badge(item: Any) -> str:
    """Nothing for a tool or gauge that is fit for use."""
    if item.in_service and not item.is_overdue:
        return ""
    name, label = ("rejected", _("Overdue")) if item.in_service else ("", _("Out of service"))
    return format_html('<span class="badge {}">{}</span>', name, label)


@register.filter
def state_badge(link: Any) -> SafeString:
    name, label = ("proposed", _("Needs review")) if link.needs_review else (link.state.value, link.state.label)
    return format_html('<span class="badge {}">{}</span>', name, label)


@register.filter
def page_numbers(page: Any) -> list[int | None]:
    """Those around the page, with None for a gap. The last is there only if it is known."""
    pages = page.paginator
    numbers = [
        None if item == pages.ELLIPSIS else item
        for item in pages.get_elided_page_range(page.number, on_each_side=2, on_ends=1)
    ]
    if getattr(pages, "has_more", False):
        return numbers[:-1] if numbers[-2] is None else [*numbers, None]
    return numbers


@register.filter
def entry_value(entry: Entry | None) -> str:
    return language.figures(entry.text).replace("-", "−") if entry and entry.text else "–"


@register.filter
def shown_value(entry: Entry) -> str:
    """In the unit of the datasheet."""
    return language.figures(entry.inch_text) or entry_value(entry)


@register.simple_tag
def lengths(low: float | None, high: float | None, inch: bool = False) -> str:
    """Two limits, or one, or a single length given twice. They are in mm, and shown in inches if asked."""
    unit, scale, places = ("in", INCH, 4) if inch else ("mm", 1, 3)
    ends = ("" if value is None else number(rounded(value / scale, places), places) for value in (low, high))
    return range_text(*ends, unit=unit)


def range_text(*ends: str, unit: str) -> str:
    low, high = ends
    values = {"low": low, "high": high, "unit": unit}
    if low == high:
        return f"{low} {unit}" if low else "–"
    if not low:
        return _("at most %(high)s %(unit)s") % values
    return (_("%(low)s to %(high)s %(unit)s") if high else _("at least %(low)s %(unit)s")) % values
