"""The data block and the headline of a member."""

from collections.abc import Sequence
from typing import Any

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString

from calculations.blocks import Row, rows_of
from calculations.datasheet import Entry, Member, Role

from ..drawings.text import has_reference, shown_unit_of
from ..language import figures
from .splines import entry_value, range_text, shown_value

_BY_ROLE = {Role.BINDING: "<strong>{}</strong>", Role.REFERENCE: '<span class="reference">({})</span>'}

register = template.Library()
register.filter("shown_unit", shown_unit_of)


@register.inclusion_tag("datasheet/block.html")
def data_block(entries: Sequence[Entry]) -> dict[str, Any]:
    rows = rows_of(entries)
    notes = list(dict.fromkeys(note for row in rows for note in row.notes))
    return {
        "rows": [(row, [f"{notes.index(note) + 1})" for note in row.notes]) for row in rows],
        "notes": notes,
        "has_reference": has_reference(entries),
        "inch": any(entry.inch_decimals for entry in entries),
    }


@register.filter
def block_value(entry: Entry | None) -> SafeString:
    """As on a drawing, with a reference limit in brackets. After inches comes the metric value."""
    if entry is None:
        return SafeString("")
    value = format_html((entry.role and _BY_ROLE.get(entry.role)) or "{}", shown_value(entry))
    metric = format_html(' <span class="metric">{}</span>', entry_value(entry)) if entry.inch_text else ""
    return format_html('<span data-key="{}">{}{}</span>', entry.key, value, metric)


@register.inclusion_tag("datasheet/headline.html")
def headline(member: Member) -> dict[str, Any]:
    """What is measured first: the dimension over pins, or the width of straight-sided teeth."""
    rows = {row.entries[0].key: row for row in rows_of(member.entries)}
    measured = "actual_width" if member.shape.flanks.is_parallel else "pins"
    row = next((rows[key] for end in ("min", "max", "nominal") if (key := f"{measured}.{end}") in rows), None)
    return {"member": member, "row": row, "pin": rows.get("pins.diameter")}


@register.simple_tag
def limits(row: Row, metric: bool = False) -> str:
    """A row in words, in the unit of its datasheet or else in mm."""
    inch = not metric and row.entries[0].inch_decimals is not None
    ends = (row.min or row.single, row.max or row.single)
    texts = (figures(entry.inch_text if inch else entry.text) if entry else "" for entry in ends)
    return range_text(*texts, unit="in" if inch else "mm")
