"""The frozen result of a lookup. Pages, JSON, PDF and DXF all render this."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple

from .designation import Designation
from .gauging import Pins, Span
from .laziness import deferring, kept
from .messages import Message, format_number
from .numeric import INCH, rounded
from .shape import Kind, Limits, Shape
from .verify import Discrepancy

_FROM_WIDTHS = ("actual_width", "effective_width", "pins", "span", "details")


class Origin(StrEnum):
    PRINTED = "printed"
    CALCULATED = "calculated"
    ENTERED = "entered"


class Role(StrEnum):
    """What a limit means at inspection."""

    BINDING = "binding"
    REFERENCE = "reference"
    UNCONFIRMED = "unconfirmed"


class Source(NamedTuple):
    """Where a number comes from. In symbols and formulas an underscore starts a subscript."""

    symbol: str
    formula: str
    citation: str


@dataclass(frozen=True)
class Entry:
    """One line of a data table. `key` is the same for the same quantity in every standard.

    A length is in mm or µm. With `inch_decimals`, people are shown inches first.
    """

    key: str
    label: Message
    value: float | None
    source: Source
    unit: str = "mm"
    decimals: int | None = 3
    role: Role | None = None
    note: Message | None = None
    inch_decimals: int | None = None

    @property
    def inch_text(self) -> str:
        if self.value is None or self.inch_decimals is None:
            return ""
        inches = self.value / INCH / (1000 if self.unit == "µm" else 1)
        return format_number(rounded(inches, self.inch_decimals), self.inch_decimals)

    @kept
    def shown(self) -> float | None:
        """The number that `text` gives."""
        return _shown(self.value, self.decimals)

    @kept
    def text(self) -> str:
        if self.value is None:
            return ""
        return format_number(self.value if self.decimals is None else rounded(self.value, self.decimals), self.decimals)


@dataclass(slots=True)
class Unwritten:
    """In place of `tolerance_entries` without fixed decimals. JSON takes the values, and needs no label or source."""

    values: Mapping[str, float | None]
    entries: Callable[[], Iterable[Entry]]

    def __call__(self) -> tuple[Entry, ...]:
        return tuple(self.entries())


@deferring("entries", "tolerance_entries")
@dataclass(frozen=True)
class Member:
    """The hub or the shaft of a datasheet. Limits are in mm, rounded to 1 µm; `shape` has them unrounded."""

    designation: str
    shape: Shape
    pins: Pins | None
    span: Span | None
    entries: tuple[Entry, ...]
    tolerance_entries: tuple[Entry, ...]
    binding: frozenset[str]

    @property
    def kind(self) -> Kind:
        return self.shape.kind

    @property
    def tolerance(self) -> str | None:
        return str(self.shape.tolerance or "") or None

    @property
    def major_diameter(self) -> Limits:
        return self.shape.major_diameter.rounded(self.shape.decimals)

    @property
    def minor_diameter(self) -> Limits:
        return self.shape.minor_diameter.rounded(self.shape.decimals)

    @property
    def form_diameter(self) -> float | None:
        return self.shape.reported("form_diameter", self.shape.form_diameter)

    @property
    def actual_width(self) -> Limits:
        return self.shape.actual_width.rounded(self.shape.decimals)

    @property
    def effective_width(self) -> Limits:
        return self.shape.effective_width.rounded(self.shape.decimals)

    def as_dict(self) -> dict[str, Any]:
        pins, span, shape, decimals = self.pins, self.span, self.shape, self.shape.decimals
        return {
            "designation": self.designation,
            "tolerance": self.tolerance,
            "form_diameter": self.form_diameter,
            "major_diameter": shape.major_diameter.as_dict(decimals),
            "minor_diameter": shape.minor_diameter.as_dict(decimals),
            "actual_width": shape.actual_width.as_dict(decimals),
            "effective_width": shape.effective_width.as_dict(decimals),
            "pins": pins and {"diameter": _plain(pins.diameter), "min": pins.min, "max": pins.max},
            "span": span and {"k": span.k, "min": span.min, "max": span.max, "reliable": span.reliable},
            "root_radius": shape.reported("root_radius", shape.root_radius),
            "nominal": {
                "major_diameter": shape.reported("major_diameter.nominal", shape.nominal_major),
                "minor_diameter": shape.reported("minor_diameter.nominal", shape.nominal_minor),
                "width": shape.reported("width.nominal", shape.nominal_width),
                "pins": pins and pins.nominal,
                "span": span and span.nominal,
            },
            "binding": sorted(self.binding),
            "details": self._details(),
            **({"unconfirmed": list(_FROM_WIDTHS)} if shape.unconfirmed else {}),
        }

    def _details(self) -> dict[str, float | None]:
        if isinstance(unwritten := vars(self)["tolerance_entries"], Unwritten):
            return {key: _shown(value) for key, value in unwritten.values.items()}
        return {entry.key: entry.shown for entry in self.tolerance_entries}


@deferring("entries")
@dataclass(frozen=True)
class Datasheet:
    """`discrepancies` are the misprints of our copy in the rows of this size; none of them reached a limit.

    An own spline whose numbers do not determine its teeth has no members. `inferred` are those of the `warnings` that
    tell how the text was read.
    """

    parsed: Designation
    standard: str
    alpha: float | None
    origin: Origin
    entries: tuple[Entry, ...]
    internal: Member | None
    external: Member | None
    warnings: tuple[Message, ...]
    discrepancies: tuple[Discrepancy, ...]
    options: Mapping[str, Any] = field(default_factory=dict, hash=False)
    inferred: tuple[Message, ...] = ()

    @property
    def designation(self) -> str:
        # Of a single member, the text has been written already.
        only = None if self.internal and self.external else self.internal or self.external
        return only.designation if only else str(self.parsed)

    @property
    def m(self) -> float | None:
        return self.parsed.module

    @property
    def z(self) -> int | None:
        return self.parsed.teeth or None

    @property
    def members(self) -> tuple[Member, ...]:
        return tuple(member for member in (self.internal, self.external) if member)

    def member(self, kind: Kind) -> Member | None:
        return self.internal if kind is Kind.INTERNAL else self.external

    def only_member(self) -> Member:
        """The hub or the shaft, for work that needs exactly one."""
        self.parsed.only_kind()
        if not self.members:
            raise self.parsed.without_geometry()
        return self.members[0]

    def as_dict(self) -> dict[str, Any]:
        """The public JSON form: always English, with decimal points."""
        return {
            "designation": self.designation,
            "standard": self.standard,
            "m": self.m and _plain(self.m),
            "z": self.z,
            "alpha": self.alpha and _plain(self.alpha),
            "origin": self.origin.value,
            "warnings": [str(warning) for warning in self.warnings],
            "internal": self.internal and self.internal.as_dict(),
            "external": self.external and self.external.as_dict(),
            "discrepancies": [
                {name: getattr(cell, name) for name in ("file", "row", "column", "printed", "calculated")}
                for cell in self.discrepancies
            ],
            **self.parsed.definition(),
        }


def _shown(value: float | None, decimals: int | None = None) -> float | None:
    if value is None or value == (whole := int(value)):
        return None if value is None else whole
    return _plain(float(round(value, 6)) if decimals is None else rounded(value, decimals))


def _plain(value: float) -> float:
    return int(value) if value == int(value) else value
