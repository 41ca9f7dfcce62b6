"""Pairs the entries of a data table into rows with a minimum and a maximum."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby

from .. import terms
from ..datasheet import Entry, Role
from ..messages import Message


@dataclass(frozen=True)
class Row:
    """One quantity. It has one or both limits, or else a `single` value such as a pin's diameter."""

    label: Message
    symbol: str
    min: Entry | None = None
    max: Entry | None = None
    single: Entry | None = None

    @property
    def entries(self) -> list[Entry]:
        return [entry for entry in (self.single, self.min, self.max) if entry]

    @property
    def unconfirmed(self) -> bool:
        return any(entry.role is Role.UNCONFIRMED for entry in self.entries)

    @property
    def notes(self) -> list[Message]:
        return list(dict.fromkeys(entry.note for entry in self.entries if entry.note))


def rows_of(entries: Iterable[Entry]) -> list[Row]:
    """In the order of the entries.

    >>> from calculations import lookup
    >>> row = rows_of(lookup("W 45x2x21x9g").external.entries)[-3]
    >>> row.label, row.symbol, row.min.text, row.max.text
    ('Dimension over pins', 'M_1', '48.818', '48.884')
    """
    rows = []
    for (label, is_limit), group in groupby(entries, _quantity):
        if not is_limit:
            rows += [Row(label, entry.source.symbol, single=entry) for entry in group]
            continue
        ends = {terms.limit_named(entry.label)[1]: entry for entry in group}
        end, entry = next(iter(ends.items()))
        rows.append(Row(label, entry.source.symbol.removesuffix(end).rstrip("_"), **ends))
    return rows


def _quantity(entry: Entry) -> tuple[Message, bool]:
    label, end = terms.limit_named(entry.label)
    return label, bool(end)
