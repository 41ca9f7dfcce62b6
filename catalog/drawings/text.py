"""The data table as plain text. It needs no Django, so `lookup` can use it."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple
from unicodedata import east_asian_width

from calculations import Datasheet, standard_of
from calculations.datasheet import Entry, Role
from calculations.messages import Message, format_number


class Wording(NamedTuple):
    """How to write messages and figures; by default in English."""

    say: Callable[[object], str] = str
    figures: Callable[[str], str] = str


ENGLISH = Wording()
REFERENCE_NOTE = Message("Values in brackets are for reference.")
MIN, MAX = Message("min."), Message("max.")


def value_text(entry: Entry, wording: Wording) -> str:
    """The value as on a drawing: in its unit, and reference dimensions in brackets."""
    text = wording.figures(entry.inch_text or entry.text) or "–"
    return f"({text})" if entry.role is Role.REFERENCE else text


def shown_unit_of(entry: Entry) -> str:
    return entry.unit if entry.inch_decimals is None else "in"


def unit_text(entry: Entry, wording: Wording) -> str:
    """After inches, the metric value."""
    if entry.inch_decimals is None:
        return entry.unit
    return f"in  {wording.figures(entry.text)} {entry.unit}" if entry.text else "in"


def marked_label(label: Message, unconfirmed: bool, wording: Wording) -> str:
    return wording.say(Message("%(quantity)s, unconfirmed", quantity=label) if unconfirmed else label)


def drawing_rows(entries: Iterable[Entry], wording: Wording) -> list[tuple[str, str, str, str]]:
    return [
        (
            marked_label(entry.label, entry.role is Role.UNCONFIRMED, wording),
            entry.source.symbol,
            value_text(entry, wording),
            unit_text(entry, wording),
        )
        for entry in entries
    ]


def chosen_options(sheet: Datasheet, wording: Wording) -> list[str]:
    """The options that differ from the defaults, in words."""
    chosen = []
    for option in standard_of(sheet.parsed).options(sheet.parsed):
        if (value := sheet.options.get(option.name, option.default)) != option.default:
            shown = wording.say(option.choices[value]) if option.choices else wording.figures(format_number(value))
            chosen.append(f"{wording.say(option.label)}: {shown}")
    return chosen


def has_reference(entries: Iterable[Entry]) -> bool:
    return any(entry.role is Role.REFERENCE for entry in entries)


def without_reading(sheet: Datasheet) -> Datasheet:
    """For what goes onto paper or a drawing, whose reader has never seen the text that was typed."""
    return replace(sheet, warnings=tuple(item for item in sheet.warnings if item not in sheet.inferred), inferred=())


def notes(sheet: Datasheet, wording: Wording) -> list[str]:
    """Everything that must travel with the numbers."""
    entries = [entry for member in sheet.members for entry in (*member.entries, *member.tolerance_entries)]
    own = sheet.parsed.definition().get("own")
    remarks = [
        *chosen_options(sheet, wording),
        *([Message("Entered from drawing %(drawing)s.", drawing=own["drawing"])] if own and own["drawing"] else []),
        *sheet.warnings,
        # The notes on pins are among the warnings already.
        *(
            Message("%(member)s: %(note)s", member=entry.label, note=entry.note)
            for entry in entries
            if entry.note and entry.key != "pins.diameter"
        ),
        *(cell.sentence for cell in sheet.discrepancies),
        *([REFERENCE_NOTE] if has_reference(entries) else []),
    ]
    return list(dict.fromkeys(map(wording.say, remarks)))


def datasheet_text(sheet: Datasheet, wording: Wording = ENGLISH, sources: bool = False) -> str:
    """Aligned columns. With `sources`, also the tolerances and where each number comes from."""
    sections = [(sheet.designation, sheet.entries)] + [
        (f"{wording.say(member.kind.label)} {member.designation}", member.entries + member.tolerance_entries * sources)
        for member in sheet.members
    ]
    tables = [drawing_rows(entries, wording) for _, entries in sections]
    widths = [max((_width(row[column]) for table in tables for row in table), default=0) for column in range(4)]
    lines = []
    for (title, entries), table in zip(sections, tables, strict=True):
        lines.append(title)
        for entry, row in zip(entries, table, strict=True):
            label, symbol, value, unit = (
                text + " " * (width - _width(text)) for text, width in zip(row, widths, strict=True)
            )
            source = wording.say(entry.source.citation) if sources else ""
            lines.append(f"  {label}  {symbol}  {value.strip():>{widths[2]}} {unit}  {source}".rstrip())
        lines.append("")
    return "\n".join([*lines, *notes(sheet, wording)]).rstrip() + "\n"


def _width(text: str) -> int:
    return sum(2 if east_asian_width(character) in "WF" else 1 for character in text)
