"""A member's data block as tab-separated text, which pastes as a table into spreadsheets, documents and CAD."""

from collections.abc import Iterator

from calculations import Datasheet, Member
from calculations.blocks import Row, rows_of
from calculations.datasheet import Entry, Role
from calculations.messages import Message

from ..spreadsheets.writing import guard
from .text import MAX, MIN, REFERENCE_NOTE, Wording, notes, shown_unit_of, without_reading

_HEADINGS = (Message("Quantity"), Message("Symbol"), Message("Value"), MIN, MAX, Message("Unit"), Message("Remark"))


def block_for_pasting(sheet: Datasheet, member: Member, wording: Wording) -> str:
    """Reference limits are named in words, because a spreadsheet reads a number in brackets as negative."""
    remarks = [note for note in notes(without_reading(sheet), wording) if note != wording.say(REFERENCE_NOTE)]
    lines = [
        [_as_text(f"{wording.say(member.kind.label)} {member.designation}")],
        [*map(wording.say, _HEADINGS)],
        *(_cells(row, wording) for row in rows_of((*sheet.entries, *member.entries))),
        *([_as_text(remark)] for remark in remarks),
    ]
    return "".join("\t".join(line) + "\n" for line in lines)


def _as_text(text: str) -> str:
    """It may hold the name of an own spline. A quote at the start would make one cell of the lines that follow."""
    text = " ".join(text.split())
    return f"'{text}" if text.startswith('"') else guard(text)


def _cells(row: Row, wording: Wording) -> list[str]:
    def value(entry: Entry | None) -> str:
        return wording.figures(entry.inch_text or entry.text) if entry else ""

    values = map(value, (row.single, row.min, row.max))
    remark = ", ".join(map(wording.say, _remarks(row)))
    return [wording.say(row.label), row.symbol, *values, shown_unit_of(row.entries[0]), remark]


def _remarks(row: Row) -> Iterator[Message]:
    if row.unconfirmed:
        yield Message("unconfirmed")
    for end, entry in ((MIN, row.min), (MAX, row.max)):
        if entry and entry.role is Role.REFERENCE:
            yield Message("%(limit)s for reference", limit=end)
