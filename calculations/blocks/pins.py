"""The dimension over pins for the pins next in size, since drawings of one spline differ in their pin."""

from bisect import bisect_left, bisect_right
from dataclasses import replace
from typing import NamedTuple

from .. import gauging
from ..datasheet import Datasheet, Entry, Member
from ..gauging import Pins
from ..messages import Message
from ..registry import standard_of
from .rows import Row, rows_of
from .units import in_converted_inches, is_converted

_EACH_WAY = 2
# In mm. Pins nearer than this are one size that was rounded differently.
_SAME_PIN = 0.0005


class PinLine(NamedTuple):
    """`diameter` and `row` are `pins` as the datasheet would show them."""

    pins: Pins
    diameter: Entry
    row: Row

    @property
    def named_row(self) -> Row:
        """With the pin in place of the quantity."""
        inches, pin = self.diameter.inch_text, self.pins.diameter
        label = Message("%(pin)s in pins", pin=float(inches)) if inches else Message("%(pin)s mm pins", pin=pin)
        return replace(self.row, label=label)


def neighbouring_pins(sheet: Datasheet, member: Member) -> list[PinLine]:
    """Up to two smaller and two larger pins that can measure every part within the limits.

    >>> from calculations import lookup
    >>> sheet = lookup("EXT 24z x 2.5m x 30R x 5f")
    >>> [line.pins.diameter for line in neighbouring_pins(sheet, sheet.external)]
    [4.5, 4.75, 5.3, 5.6]
    """
    if member.pins is None:
        return []
    shape, own = member.shape, member.pins.diameter
    sizes = standard_of(sheet.parsed).pin_sizes(shape)
    smaller, larger = sizes[: bisect_left(sizes, own - _SAME_PIN)], sizes[bisect_right(sizes, own + _SAME_PIN) :]
    usable = (pin for pin in (*smaller[-_EACH_WAY:], *larger[:_EACH_WAY]) if not gauging.pin_problem(shape, pin))
    return [_line(member, gauging.pin_limits(shape, pin), is_converted(sheet)) for pin in usable]


def _line(member: Member, pins: Pins, converted: bool) -> PinLine:
    own = (entry for entry in member.entries if entry.key.startswith("pins."))
    entries = [replace(entry, value=getattr(pins, entry.key.removeprefix("pins.")), note=None) for entry in own]
    diameter, *dimensions = map(in_converted_inches, entries) if converted else entries
    return PinLine(pins, diameter, rows_of(dimensions)[0])
