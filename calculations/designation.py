"""What every standard's designation can do."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, ClassVar, Generic, NamedTuple, Self, TypeVar

from .errors import DesignationError
from .laziness import changed
from .messages import Message
from .shape import BOTH, AnyTolerance, Fields, Kind, Tolerance  # noqa: F401

Members = Mapping[Kind, Any]
T = TypeVar("T", bound=AnyTolerance)


class ToothForm(NamedTuple):
    """What the sizes that one hob or shaper cutter makes have in common. `root` is empty where it is not chosen."""

    standard: str
    module: float
    pressure_angle: float
    root: str


@dataclass(frozen=True, kw_only=True)
class Designation(ABC, Generic[T]):
    """A hub, a shaft or both, each with or without a tolerance. `str()` gives the canonical text."""

    standard_key: ClassVar[str]

    # None for straight-sided teeth.
    module: float | None
    teeth: int
    members: tuple[tuple[Kind, T | None], ...] = ((Kind.INTERNAL, None), (Kind.EXTERNAL, None))

    @abstractmethod
    def __str__(self) -> str: ...

    @property
    @abstractmethod
    def size(self) -> "Designation":
        """The plain size, as the catalog lists it: both members and no tolerances."""

    @property
    @abstractmethod
    def mating_traits(self) -> tuple[tuple[Message, str | float | None], ...]:
        """What a hub and a shaft must have in common to go together, by name; None where it is left open."""

    @property
    @abstractmethod
    def mating_key(self) -> str:
        """Equal for exactly those designations with equal `mating_traits`. Databases store it, so it never changes."""

    @property
    def kinds(self) -> tuple[Kind, ...]:
        return tuple([kind for kind, _ in self.members])

    def tolerance(self, kind: Kind) -> T | None:
        for member, tolerance in self.members:
            if member == kind:
                return tolerance
        return None

    def missing(self, kind: Kind) -> Message | None:
        """What a member still needs in order to be one spline that can be made and approved."""
        return None if self.tolerance(kind) else Message("The tolerance is missing, such as 9g or 5H.")

    @property
    def is_complete(self) -> bool:
        return not any(map(self.missing, self.kinds))

    def is_completed_by(self, other: "Designation") -> bool:
        """Whether one toleranced member agrees with all that this designation says, and adds what it leaves open."""
        kind = other.kinds[0]
        if type(other) is not type(self) or kind not in self.kinds:
            return False
        mine = self.member(kind)
        given, full = mine.tolerance(kind), other.tolerance(kind)
        pairs = [
            (getattr(mine, item.name), getattr(other, item.name)) for item in fields(mine) if item.name != "members"
        ]
        if isinstance(given, Fields) and isinstance(full, Fields):
            pairs += [(name or None, wanted) for name, wanted in zip(given.names, full.names, strict=True)]
        else:
            pairs.append((given, full))
        return all(value is None or value == wanted for value, wanted in pairs)

    def tooth_form(self, kind: Kind) -> ToothForm | None:
        """None for a member that needs a cutter of its own."""
        return None

    def definition(self) -> dict[str, Any]:
        """For JSON: what is needed beside the text in order to make this designation again."""
        return {}

    def without_geometry(self) -> DesignationError:
        return DesignationError(Message("The numbers entered for %(name)s do not determine its teeth.", name=str(self)))

    def only_kind(self) -> Kind:
        """Hub or shaft, for work that needs exactly one."""
        if len(self.kinds) != 1:
            problem = Message("This designation has a hub and a shaft; name one of them.")
            raise DesignationError(problem, map(self.member, self.kinds))
        return self.kinds[0]

    def with_members(self, members: Members) -> Self:
        """The same teeth with exactly these members and tolerances."""
        return changed(self, members=tuple([(kind, members[kind]) for kind in BOTH if kind in members]))

    def member(self, kind: Kind) -> Self:
        return self.with_members({kind: self.tolerance(kind)})

    def member_text(self, kind: Kind) -> str:
        return str(self if self.kinds == (kind,) else self.member(kind))


class Parsed(NamedTuple):
    """A designation, and everything that had to be inferred to read it."""

    designation: Designation
    warnings: tuple[Message, ...]
