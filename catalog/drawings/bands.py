"""Readings on their tolerance band."""

from collections.abc import Sequence

from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from calculations.blocks import Row
from calculations.datasheet import Entry
from calculations.inspection import Reading

from .files import TRANSLATED
from .text import shown_unit_of, value_text

# Per cent of the width. Far readings squeeze the band no further than to `_NARROWEST`, and then stand at the edge.
_MARGIN, _NARROWEST = 4.0, 34.0
# In mm: how much is shown of a band that has one limit only.
_OPEN_END = 0.1


def band_figure(row: Row, readings: Sequence[Reading]) -> SafeString:
    """To scale from left to right. A band that has only one limit runs out of the picture."""
    limits = [float(entry.text) for entry in row.entries]
    values = [reading.measured for reading in readings]
    low, high = min(limits), max(limits)
    length = high - low or max(_OPEN_END, *(abs(value - low) for value in values))
    reach = length * ((100 - 2 * _MARGIN) / _NARROWEST - 1) / 2
    first = max(min(low - 0.35 * length, *values), low - max(reach, length * (low == high)))
    last = min(max(high + 0.35 * length, *values), high + max(reach, length * (low == high)))

    def place(value: float) -> float:
        return _MARGIN + (100 - 2 * _MARGIN) * (min(max(value, first), last) - first) / (last - first)

    left, right = place(low) if row.min else 0.0, place(high) if row.max else 100.0
    ends = ((_percent(x), _text(entry)) for x, entry in ((left, row.min), (right, row.max)) if entry)
    marks = (
        (_percent(place(item.measured)), item.verdict.value, _sign(item.measured, first, last)) for item in readings
    )
    return format_html(
        '<svg class="band" role="img" aria-label="{}"><line class="axis" x1="0" x2="100%" y1="34" y2="34"/>'
        '<rect class="zone{}" x="{}" y="24" width="{}" height="20"/>{}{}</svg>',
        _("The readings on the tolerance band"),
        " unconfirmed" * row.unconfirmed,
        _percent(left),
        _percent(right - left),
        format_html_join("", '<line x1="{0}" x2="{0}" y1="24" y2="50"/><text x="{0}" y="66">{1}</text>', ends),
        format_html_join(
            "",
            '<g class="reading {1}"><line x1="{0}" x2="{0}" y1="16" y2="44"/><text x="{0}" y="17">{2}</text></g>',
            marks,
        ),
    )


def _percent(value: float) -> str:
    return f"{value:.2f}%"


def _text(entry: Entry) -> str:
    return f"{value_text(entry, TRANSLATED)} {shown_unit_of(entry)}"


def _sign(value: float, first: float, last: float) -> str:
    return "«" if value < first else "»" if value > last else "▼"
