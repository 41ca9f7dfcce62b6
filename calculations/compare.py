"""Datasheets side by side, across standards."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from .datasheet import Datasheet, Entry, Role
from .errors import InputError
from .messages import Message
from .shape import Kind

FEWEST, MOST = 2, 6


@dataclass(frozen=True)
class Line:
    """One quantity, with an entry for each datasheet that has it. `absent` says which lack the whole member."""

    key: str
    label: Message
    unit: str
    entries: tuple[Entry | None, ...]
    is_tolerance: bool = False
    absent: frozenset[int] = frozenset()

    @property
    def unconfirmed(self) -> list[bool]:
        return [entry is not None and entry.role is Role.UNCONFIRMED for entry in self.entries]

    @property
    def values(self) -> list[float | None]:
        return [float(entry.text) if entry and entry.text else None for entry in self.entries]

    @property
    def differs(self) -> bool:
        return len(set(self.values)) > 1

    @property
    def differs_from_first(self) -> list[bool]:
        """For each datasheet. A hub is not held against the hub that a shaft's datasheet does not have."""
        values = self.values
        return [value != values[0] and not self.absent & {0, index} for index, value in enumerate(values)]


@dataclass(frozen=True)
class Section:
    key: str
    title: Message
    lines: tuple[Line, ...]


@dataclass(frozen=True)
class Comparison:
    sheets: tuple[Datasheet, ...]
    sections: tuple[Section, ...]

    def as_dict(self) -> dict[str, Any]:
        return {
            "designations": [sheet.designation for sheet in self.sheets],
            "rows": [
                {
                    "section": section.key,
                    "key": line.key,
                    "label": line.label,
                    "unit": line.unit,
                    "values": line.values,
                    "differs": line.differs,
                    "differs_from_first": line.differs_from_first,
                    **({"unconfirmed": line.unconfirmed} if any(line.unconfirmed) else {}),
                }
                for section in self.sections
                for line in section.lines
            ],
        }


def compare(sheets: Sequence[Datasheet]) -> Comparison:
    """Line up two to six datasheets.

    >>> from calculations import lookup
    >>> size = compare([lookup("W 45x2x21x9g"), lookup("EXT 21z x 2m x 30R x 5f")]).sections[0]
    >>> [line.key for line in size.lines if not line.differs][:3]
    ['module', 'teeth', 'pressure_angle']
    """
    if not FEWEST <= len(sheets) <= MOST:
        raise InputError(
            Message("Choose %(low)s to %(high)s splines to compare.", low=FEWEST, high=MOST), "designation"
        )
    sections = [Section("size", Message("Size"), _lines([sheet.entries for sheet in sheets]))]
    for kind in Kind:
        members = [sheet.member(kind) for sheet in sheets]
        absent = frozenset(index for index, member in enumerate(members) if not member)
        limits = _lines([member.entries if member else () for member in members], absent=absent)
        tolerances = [member.tolerance_entries if member else () for member in members]
        if any(members):
            sections.append(
                Section(kind.value, kind.label, limits + _lines(tolerances, is_tolerance=True, absent=absent))
            )
    return Comparison(tuple(sheets), tuple(sections))


def _lines(columns: Sequence[Iterable[Entry]], **traits: Any) -> tuple[Line, ...]:
    tables = [{entry.key: entry for entry in column} for column in columns]
    first: dict[str, Entry] = {}
    order: list[str] = []
    for table in tables:
        # A quantity that only a later standard has goes after its neighbour there, not at the end.
        place = 0
        for key, entry in table.items():
            if key not in first:
                first[key] = entry
                order.insert(place, key)
            place = order.index(key) + 1
    return tuple(
        Line(key, first[key].label, first[key].unit, tuple(table.get(key) for table in tables), **traits)
        for key in order
    )
