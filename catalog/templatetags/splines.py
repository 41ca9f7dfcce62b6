"""Filters and tags that every template has."""

from typing import Any

from django import template
from django.utils.html import escape, format_html
from django.utils.safestring import SafeString, mark_safe

from calculations.datasheet import Entry

from .. import language, links
from ..drawings.symbols import symbol_parts

register = template.Library()
register.filter("say", language.say)
register.filter("figures", language.figures)
register.filter("datasheet_url", links.datasheet_url)
register.simple_tag(links.page_url)


@register.filter
def number(value: float | None, decimals: int | None = None) -> str:
    return "–" if value is None or value == "" else language.number(value, decimals).replace("-", "−")


@register.filter
def symbol(text: str) -> SafeString:
    """A symbol or formula with real subscripts."""
    parts = symbol_parts(language.figures(text))
    return mark_safe("".join(f"<sub>{escape(part)}</sub>" if low else escape(part) for part, low in parts))


@register.filter
def times(designation: object) -> str:
    """Canonical text as pages show it."""
    return str(designation).replace(" x ", " × ")


@register.filter
def datasheet_link(designation: object) -> SafeString:
    return format_html('<a class="designation" href="{}">{}</a>', links.datasheet_url(designation), times(designation))


@register.filter
def badge(spline: Any) -> SafeString:
    return format_html('<span class="badge {}">{}</span>', spline.status, spline.get_status_display())


@register.filter
def entry_value(entry: Entry | None) -> str:
    return language.figures(entry.text).replace("-", "−") if entry and entry.text else "–"


@register.filter
def may(user: Any, codename: str) -> bool:
    """For table cells, whose templates get the request but not `perms`."""
    return user.has_perm(f"catalog.{codename}")
