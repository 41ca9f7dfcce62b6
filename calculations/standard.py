"""The interface behind which a standard plugs in: a small core, and abilities that it may add.

Nothing outside a standard's package names it.
"""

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
from .gauging import INCH_PINS, R40_PINS
from .messages import Message
from .options import Option, Options
from .shape import AnyTolerance, Kind, Shape, Tolerance
from .tables import Table, TableRow
from .verify import Discrepancy


@dataclass(frozen=True)
class Size:
    """A catalog size. The major diameter is the shaft's tip, the minor diameter the hub's; both nominal, in mm."""

    designation: Designation
    pressure_angle: float | None
    reference_diameter: float | None
    major_diameter: float
    minor_diameter: float | None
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
    """A matrix of sizes, with one column for each module, or for what `column_symbol` names."""

    name: str
    title: Message
    row_symbol: str
    cells: tuple[SeriesCell, ...]
    column_symbol: str = "m"


class SplineSystem(ABC):
    """Turns designations of one kind into limits. A company's own splines are no more than this."""

    key: str
    name: str
    edition: str

    @abstractmethod
    def check(self, designation: Any) -> None:
        """Raise `SplineError` unless the designation is allowed and its teeth can exist."""

    @abstractmethod
    def shape(self, designation: Any, kind: Kind) -> Shape:
        """The limits of one member, with default options."""

    @abstractmethod
    def options(self, designation: Any) -> list[Option]:
        """What can be chosen beyond the designation."""

    @abstractmethod
    def datasheet(self, designation: Any, options: Options) -> Datasheet:
        """The datasheet, for options that `read_options` has checked."""

    def pin_sizes(self, shape: Shape) -> Sequence[float]:
        """The pins that drawings of this system are likely to name, in mm and ascending."""
        return INCH_PINS if shape.inch else R40_PINS

    def tolerances(self, designation: Any, kind: Kind) -> Sequence[AnyTolerance]:
        """Those that a member of this size can be given."""
        return ()

    def describe(self, tolerance: Any, kind: Kind) -> tuple[str, str]:
        """The group and the label of a tolerance in a list."""
        return "", str(tolerance)

    def roots(self, pressure_angle: float) -> list[str]:
        """Those that a `ToothForm` can have at this angle; none where the root is not chosen."""
        return []

    def forms(self, designation: Any) -> Mapping[str, tuple[Message, Designation]]:
        """Where a size leaves more open than the tolerance: each choice by its key, with label and result."""
        return {}

    def recommended_fits(self, designation: Any) -> Sequence[tuple[AnyTolerance, AnyTolerance]]:
        """Pairs of hub and shaft tolerances that the standard recommends."""
        return ()

    def fit_order(self, hub: Any, shaft: Any) -> tuple[int, ...]:
        """Sorts pairs of tolerances, the cheapest to make first."""
        return ()

    def shapes(self, size: Designation, kind: Kind, fields: Sequence[AnyTolerance] = ()) -> dict[Designation, Shape]:
        """One member of a size in each of `fields`, or of all fields, in which it can exist."""
        found = {}
        for tolerance in fields or self.tolerances(size, kind):
            member = size.with_members({kind: tolerance})
            with suppress(DesignationError):
                self.check(member)
                found[member] = self.shape(member, kind)
        return found


class Standard(SplineSystem):
    """The core of a standard: it also reads designations and lists sizes."""

    name_pattern: re.Pattern[str]
    # Words that point to this standard in a search, with the member that they mean.
    keywords: Mapping[str, Kind | None]
    tables: tuple[Table, ...] = ()

    @abstractmethod
    def recognises(self, text: str) -> bool:
        """Whether text that names no standard is written in this one's manner."""

    @abstractmethod
    def parse(self, text: str, name: str, kinds: tuple[Kind, ...]) -> Parsed:
        """Read normalised text from which the standard's `name` and the words for `kinds` were cut."""

    def read_usual(self, text: str) -> Parsed | None:
        """A short cut for a valid designation in a usual spelling. It must give just what the long way would."""
        return None

    def printed_sizes(self) -> list[Size]:
        return []

    def calculated_sizes(self) -> list[Size]:
        """The valid sizes that no table prints and the catalog should list."""
        return []

    def likely_shapes(self, size: Any, kind: Kind) -> dict[Designation, Shape]:
        """The members that an unknown part of this size most likely is."""
        plain = size.with_members({kind: None})
        return self.shapes(size, kind) or {plain: self.shape(plain, kind)}

    def frequency(self, size: Size) -> float:
        """How often a size is met, against one that a table prints."""
        return 1 if size.origin is Origin.PRINTED else 0.02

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


class VerifiedTables(ABC):
    """Ability: the printed tables have formulas, by which they are checked and completed."""

    @abstractmethod
    def calculated_rows(self) -> Mapping[Table, Sequence[Mapping[str, Any]]]:
        """Rows that complete the printed tables, by column name."""

    @abstractmethod
    def size_of_row(self, values: Mapping[str, Any]) -> Designation:
        """The size that a row of a table with `lists_sizes` describes."""

    @abstractmethod
    def verify(self) -> list[Discrepancy]: ...


class SizeSeries(ABC):
    """Ability: the sizes can be shown as matrices."""

    @abstractmethod
    def series(self) -> list[Series]: ...


class ToleranceLookup(ABC):
    """Ability: tolerances can be looked up without a designation."""

    key: str
    name: str

    @abstractmethod
    def tolerance_inputs(self) -> list[Option]:
        """What `tolerance_values` needs; the defaults make an example."""

    @abstractmethod
    def tolerance_values(self, inputs: Options) -> ToleranceValues: ...


class MetricStandard(Standard, VerifiedTables, SizeSeries, ToleranceLookup):
    """A standard with every ability, whose tolerances are a class and a letter."""

    fields: FieldSystem

    @abstractmethod
    def common_tolerances(self, kind: Kind) -> list[Tolerance]:
        """The fields that an unknown part most likely has."""

    def tolerances(self, designation: Any, kind: Kind) -> list[Tolerance]:
        return self.fields.all(kind)

    def describe(self, tolerance: Tolerance, kind: Kind) -> tuple[str, str]:
        return Message("Class %(grade)s", grade=tolerance.grade), str(tolerance)

    def fit_order(self, hub: Tolerance, shaft: Tolerance) -> tuple[int, ...]:
        return -hub.grade - shaft.grade, abs(hub.grade - shaft.grade), hub.letter != "H"

    def likely_shapes(self, size: Designation, kind: Kind) -> dict[Designation, Shape]:
        return self.shapes(size, kind, self.common_tolerances(kind))
