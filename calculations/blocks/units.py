"""Shows a metric datasheet in inches, or an inch one in mm alone."""

import math
from collections.abc import Callable
from dataclasses import replace

from .. import terms
from ..datasheet import Datasheet, Entry, Member
from ..messages import Message
from ..numeric import INCH, require_choice

UNITS = ("mm", "in")
# With four places, rounding would take up to 5 µm off a tolerance that may itself be 10 µm.
_PLACES = 5
CONVERTED = Message("Inches are converted from mm, with limits rounded inward.")


def shown_unit(sheet: Datasheet) -> str:
    tables = (sheet.entries, *(member.entries for member in sheet.members))
    return "in" if any(entry.inch_decimals for entries in tables for entry in entries) else "mm"


def is_converted(sheet: Datasheet) -> bool:
    return CONVERTED in sheet.warnings


def in_unit(sheet: Datasheet, unit: str | None) -> Datasheet:
    """Only the entries change. A part within the limits shown in inches is within the metric ones.

    >>> from calculations import lookup
    >>> shaft = in_unit(lookup("W 45x2x21x9g"), "in").external
    >>> [(entry.inch_text, entry.text) for entry in shaft.entries if entry.key.startswith("pins.m")]
    [('1.92456', '48.884'), ('1.92197', '48.818')]
    """
    if not unit or require_choice(unit, UNITS, "unit") == shown_unit(sheet):
        return sheet
    if unit == "mm":
        return _changed(sheet, lambda entry: replace(entry, inch_decimals=None))
    return replace(_changed(sheet, in_converted_inches), warnings=(*sheet.warnings, CONVERTED))


def in_converted_inches(entry: Entry) -> Entry:
    # A module is a metric size by definition.
    if entry.unit not in ("mm", "µm") or entry.key == "module":
        return entry
    end = terms.limit_named(entry.label)[1]
    if not (end and entry.text and entry.unit == "mm"):
        return replace(entry, inch_decimals=_PLACES)
    steps = round(float(entry.text) / INCH * 10**_PLACES, 6)
    inward = math.ceil(steps) if end == "min" else math.floor(steps)
    # The step is a quarter of a µm, so the value in mm reads as before.
    return replace(entry, value=inward / 10**_PLACES * INCH, inch_decimals=_PLACES)


def _changed(sheet: Datasheet, change: Callable[[Entry], Entry]) -> Datasheet:
    def changed(member: Member | None) -> Member | None:
        return member and replace(
            member,
            entries=tuple(map(change, member.entries)),
            tolerance_entries=tuple(map(change, member.tolerance_entries)),
        )

    return replace(
        sheet,
        entries=tuple(map(change, sheet.entries)),
        internal=changed(sheet.internal),
        external=changed(sheet.external),
    )
