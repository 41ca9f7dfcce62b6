"""The teeth of one hub or shaft with their limits: all that measuring, fitting and drawing need."""

from dataclasses import dataclass
from enum import Enum, StrEnum, auto
from typing import NamedTuple

from .flanks import Flanks
from .laziness import kept
from .messages import Message
from .numeric import rounded


class Kind(StrEnum):
    INTERNAL = "internal"
    EXTERNAL = "external"

    @property
    def label(self) -> Message:
        return Message("Hub") if self is Kind.INTERNAL else Message("Shaft")

    @property
    def mate(self) -> "Kind":
        return BOTH[self is BOTH[0]]


# Quicker to walk through than the class.
BOTH = (Kind.INTERNAL, Kind.EXTERNAL)


class Tolerance(NamedTuple):
    """A tolerance field of the flanks, such as 9H or 5js."""

    grade: int
    letter: str

    def __str__(self) -> str:
        return f"{self.grade}{self.letter}"


class Fields(NamedTuple):
    """The ISO 286 fields of a member that has one for each of its dimensions; an empty one is not given."""

    names: tuple[str, ...]

    def __str__(self) -> str:
        return " ".join(name or "-" for name in self.names)


AnyTolerance = Tolerance | Fields


class Doubled(Enum):
    TEETH = auto()
    SPACES = auto()


@dataclass(frozen=True)
class Limits:
    """Two limits in mm; one that the standard does not define is None."""

    min: float | None = None
    max: float | None = None

    def rounded(self, decimals: int = 3) -> "Limits":
        return Limits(self.min and rounded(self.min, decimals), self.max and rounded(self.max, decimals))

    def filled(self, nominal: float) -> tuple[float, float]:
        """Both limits, with the other limit or else `nominal` standing in for a missing one."""
        if self.min is None:
            return (nominal, nominal) if self.max is None else (self.max, self.max)
        return self.min, self.min if self.max is None else self.max

    def as_dict(self, decimals: int | None = None) -> dict[str, float | None]:
        if decimals is None:
            return {"min": self.min, "max": self.max}
        return {"min": self.min and rounded(self.min, decimals), "max": self.max and rounded(self.max, decimals)}


@dataclass(frozen=True)
class Shape:
    """Lengths in mm, not rounded. `chamfer` is the radial height of the chamfer on the tips.

    `assumed` names the values that nobody has given, such as form_diameter or width.nominal. They stand in where pins
    and contours need a geometry, and are never reported. `unconfirmed` width limits rest on one source.
    """

    flanks: Flanks
    tolerance: AnyTolerance | None
    nominal_width: float
    nominal_major: float
    nominal_minor: float
    major_diameter: Limits
    minor_diameter: Limits
    form_diameter: float
    actual_width: Limits
    effective_width: Limits
    root_radius: float
    chamfer: float = 0.0
    doubled: Doubled | None = None
    assumed: frozenset[str] = frozenset()
    unconfirmed: bool = False
    inch: bool = False

    @property
    def decimals(self) -> int:
        """Of a reported length in mm. Inch dimensions need more, to convert back exactly."""
        return 5 if self.inch else 3

    def is_known(self, key: str) -> bool:
        return not self.assumed or (key not in self.assumed and key.partition(".")[0] not in self.assumed)

    def reported(self, key: str, value: float) -> float | None:
        return rounded(value, self.decimals) if not self.assumed or self.is_known(key) else None

    @property
    def internal(self) -> bool:
        return self.flanks.internal

    @property
    def kind(self) -> Kind:
        return BOTH[not self.flanks.internal]

    @property
    def outward(self) -> int:
        """+1 if the teeth point away from the axis, −1 if towards it."""
        return -1 if self.flanks.internal else 1

    @property
    def spaces(self) -> int:
        return self.flanks.teeth // 2 if self.doubled else self.flanks.teeth

    @kept
    def pin_centres(self) -> dict[tuple[float, float], float]:
        """Those that `gauging` has worked out, by width and pin."""
        return {}

    # Each range below runs from least to most material.

    @kept
    def width_range(self) -> tuple[float, float]:
        return self._by_material(self.actual_width, self.nominal_width)

    @kept
    def tip_range(self) -> tuple[float, float]:
        if self.internal:
            return self._by_material(self.minor_diameter, self.nominal_minor)
        return self._by_material(self.major_diameter, self.nominal_major)

    @kept
    def root_range(self) -> tuple[float, float]:
        if self.internal:
            return self._by_material(self.major_diameter, self.nominal_major)
        return self._by_material(self.minor_diameter, self.nominal_minor)

    def is_on_flank(self, diameter: float) -> bool:
        """Whether every part within the limits has its true flank on this circle."""
        flank_end = self.tip_range[0] - 2 * self.outward * self.chamfer
        return self.form_diameter <= diameter <= flank_end or flank_end <= diameter <= self.form_diameter

    def _by_material(self, limits: Limits, nominal: float) -> tuple[float, float]:
        low, high = limits.filled(nominal)
        return (high, low) if self.internal else (low, high)
