"""Draws a data block on a PDF page, with minimum and maximum on one row."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from calculations.blocks import Row
from calculations.datasheet import Entry, Role

from .symbols import symbol_parts
from .text import MAX, MIN, Wording, marked_label, shown_unit_of, value_text

# In mm. After inches, a column also has the metric value.
_SYMBOL, _VALUE, _METRIC, _UNIT, _LONGEST_LABEL = 12.0, 15.0, 12.0, 6.0, 62.0


class Table(NamedTuple):
    title: str
    rows: Sequence[Row]


def draw_table(pdf: Any, table: Table, wording: Wording, x: float, y: float, width: float, step: float) -> None:
    """Where there is room, it also says where each number comes from."""
    if not table.rows:
        return
    size = min(8.0, 2.2 * step)
    has_limits = any(not row.single for row in table.rows)
    has_room = width > 2 * _LONGEST_LABEL or not has_limits
    metric = _METRIC * (has_room and any(row.entries[0].inch_decimals for row in table.rows))
    column, unit = _VALUE + metric, _UNIT + metric / 2
    figures = _SYMBOL + column * (1 + has_limits) + unit
    symbol_x = x + min(_LONGEST_LABEL - metric, width - figures)
    unit_x = symbol_x + figures - unit
    high_x = unit_x - metric - 1
    _fitted(pdf, table.title, x, y + 0.7 * step, symbol_x - x + _SYMBOL, 9.5)
    for heading, right in ((MIN, high_x - column), (MAX, high_x)) if has_limits else ():
        _right(pdf, wording.say(heading), right, y + 0.7 * step, size)
    for index, row in enumerate(table.rows, 1):
        pdf.set_draw_color(0 if index == 1 else 205)
        pdf.line(x, y + index * step, x + width, y + index * step)
        baseline, first = y + (index + 0.72) * step, row.entries[0]
        _fitted(pdf, marked_label(row.label, row.unconfirmed, wording), x, baseline, symbol_x - x - 1, size)
        _symbol(pdf, row.symbol, symbol_x, baseline, size)
        for entry, right in (
            (row.single, high_x - has_limits * column / 2),
            (row.min, high_x - column),
            (row.max, high_x),
        ):
            if entry:
                _value(pdf, entry, wording, right, baseline, size, metric)
        units = shown_unit_of(first) + f" / {first.unit}" * bool(metric and first.inch_text)
        _fitted(pdf, units, unit_x + 1, baseline, unit, size)
        if (free := x + width - unit_x - unit - 4) > 20:
            citations = list(dict.fromkeys(wording.say(entry.source.citation) for entry in row.entries))
            # Limits from two sources get a small line each.
            for line, citation in enumerate(citations):
                shift, small = ((line - 0.8) * 0.42 * step, 0.65 * size) if len(citations) > 1 else (0.0, size - 1)
                _fitted(pdf, citation, x + width - free, baseline + shift, free, small)


def printable(pdf: Any, text: str) -> str:
    """A character that the font lacks would vanish from an own spline's name without a trace."""
    return "".join(character if ord(character) in pdf.current_font.cmap else "?" for character in text)


def _value(pdf: Any, entry: Entry, wording: Wording, right: float, y: float, size: float, metric: float) -> None:
    text = value_text(entry, wording)
    pdf.set_font_size(size)
    _right(pdf, text, right + pdf.get_string_width(")") * (entry.role is Role.REFERENCE), y, size)
    if metric and entry.inch_text:
        pdf.set_text_color(95)
        _right(pdf, wording.figures(entry.text), right + metric, y, size - 1.5)
        pdf.set_text_color(0)


def _symbol(pdf: Any, symbol: str, x: float, y: float, size: float) -> None:
    for part, low in symbol_parts(symbol):
        pdf.set_font_size(0.7 * size if low else size)
        pdf.text(x, y + 0.6 * low, part)
        x += pdf.get_string_width(part)


def _right(pdf: Any, text: str, right: float, y: float, size: float) -> None:
    pdf.set_font_size(size)
    pdf.text(right - pdf.get_string_width(text), y, text)


def _fitted(pdf: Any, text: str, x: float, y: float, width: float, size: float) -> None:
    text = printable(pdf, text)
    pdf.set_font_size(size)
    pdf.set_font_size(min(size, size * width / max(pdf.get_string_width(text), 1)))
    pdf.text(x, y, text)
