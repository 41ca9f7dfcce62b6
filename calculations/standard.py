"""The interface behind which a standard plugs in. Nothing outside a standard's package names it."""

import re
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from .datasheet import Datasheet, Entry, Origin
from .designation import Designation, Parsed
from .errors import DesignationError
from .fields import FieldSystem
from .messages import Message
from .options import Option, Options
from .shape import Kind, Shape, Tolerance
from .tables import Table, TableRow
from .verify import Discrepancy


@dataclass(frozen=True)
class Size:
    """A catalog size. The major diameter is the shaft's tip, the minor diameter the hub's; both nominal, in mm."""

    designation: Designation
    pressure_angle: float
    reference_diameter: float | None
    major_diameter: float
    minor_diameter: float
    origin: Origin
    preferred: bool


class Cell(NamedTuple):
    row: TableRow
    column: str


@dataclass(frozen=True)
class ToleranceValues:
    """The values of one tolerance field, and the printed cells that they were read from."""

    entries: tuple[Entry, ...]
    cells: tuple[Cell, ...]


class SeriesCell(NamedTuple):
    row: float
    module: float
    value: float
    designation: Designation
    conflicting: bool = False


@dataclass(frozen=True)
class Series:
    """A matrix of sizes, with one column for each module."""

    name: str
    title: Message
    row_symbol: str
    cells: tuple[SeriesCell, ...]


class Standard(ABC):
    key: str
    name: str
    edition: str
    name_pattern: re.Pattern[str]
    # Words that point to this standard in a search, with the member that they mean.
    keywords: Mapping[str, Kind | None]
    tables: tuple[Table, ...]
    fields: FieldSystem

    @abstractmethod
    def recognises(self, text: str) -> bool:
        """Whether text that names no standard is written in this one's manner."""

    @abstractmethod
    def parse(self, text: str, name: str, kinds: tuple[Kind, ...]) -> Parsed:
        """Read normalised text from which the standard's `name` and the words for `kinds` were cut."""

    @abstractmethod
    def check(self, designation: Any) -> None:
        """Raise `DesignationError` unless the standard allows the designation and its teeth can exist."""

    @abstractmethod
    def shape(self, designation: Any, kind: Kind) -> Shape:
        """The limits of one member, with default options."""

    @abstractmethod
    def options(self, designation: Any) -> list[Option]:
        """What can be chosen beyond the designation."""

    @abstractmethod
    def datasheet(self, designation: Any, options: Options) -> Datasheet:
        """The datasheet, for options that `read_options` has checked."""

    @abstractmethod
    def printed_sizes(self) -> list[Size]: ...

    @abstractmethod
    def calculated_sizes(self) -> list[Size]:
        """The valid sizes that the tables omit and the catalog should list."""

    @abstractmethod
    def calculated_rows(self) -> Mapping[Table, Sequence[Mapping[str, Any]]]:
        """Rows that complete the printed tables, by column name."""

    @abstractmethod
    def size_of_row(self, values: Mapping[str, Any]) -> Designation:
        """The size that a row of a table with `lists_sizes` describes."""

    @abstractmethod
    def verify(self) -> list[Discrepancy]: ...

    @abstractmethod
    def recommended_fits(self, designation: Any) -> list[tuple[Tolerance, Tolerance]]:
        """Pairs of hub and shaft tolerances that the standard recommends."""

    @abstractmethod
    def common_tolerances(self, kind: Kind) -> list[Tolerance]:
        """The fields that an unknown part most likely has."""

    @abstractmethod
    def tolerance_inputs(self) -> list[Option]:
        """What `tolerance_values` needs; the defaults make an example."""

    @abstractmethod
    def tolerance_values(self, inputs: Options) -> ToleranceValues: ...

    @abstractmethod
    def series(self) -> list[Series]: ...

    def shapes(self, size: Designation, kind: Kind, fields: Sequence[Tolerance] = ()) -> dict[Designation, Shape]:
        """One member of a size in each of `fields`, or of all fields, in which it can exist."""
        found = {}
        for tolerance in fields or self.fields.all(kind):
            member = size.with_members({kind: tolerance})
            with suppress(DesignationError):
                self.check(member)
                found[member] = self.shape(member, kind)
        return found

    @cached_property
    def sizes(self) -> tuple[Size, ...]:
        return (*self.printed_sizes(), *self.calculated_sizes())

    @cached_property
    def _sizes_by_teeth(self) -> dict[int, list[Size]]:
        by_teeth: dict[int, list[Size]] = {}
        for size in self.sizes:
            by_teeth.setdefault(size.designation.teeth, []).append(size)
        return by_teeth

    def sizes_with_teeth(self, teeth: int) -> list[Size]:
        """Every size that an unknown part with this many teeth could be."""
        return self._sizes_by_teeth.get(teeth, [])
