"""The load capacity of one connection."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ..datasheet import Datasheet, Entry
from ..flanks import StraightFlanks
from ..gbt3478 import GbtDesignation
from ..messages import Message
from ..numeric import rounded
from ..shape import Kind
from . import derivation, factors, remarks, solving, tables
from .checks import Check, evaluate, governing
from .duty import Duty
from .factors import Factor
from .geometry import dimensions_of, unconfirmed

_COARSEST_FINE_CLASS = 5
_ANGLE_OF_EXAMPLES = 30


@dataclass(frozen=True)
class Capacity:
    """`lengths` are the stretches, in mm, over which every check passes. `assumptions` are about the teeth."""

    sheet: Datasheet
    duty: Duty
    checks: tuple[Check, ...]
    factors: tuple[Factor, ...]
    largest_torque: float | None
    lengths: tuple[tuple[float, float], ...]
    dimensions: tuple[Entry, ...]
    steps: tuple[Entry, ...]
    assumptions: tuple[Message, ...]

    @property
    def governing(self) -> Check:
        return governing(self.checks)

    @property
    def passes(self) -> bool:
        return self.governing.passes

    @property
    def shortest_length(self) -> float | None:
        return self.lengths[0][0] if self.lengths else None

    @property
    def is_extension(self) -> bool:
        return not isinstance(self.sheet.parsed, GbtDesignation)

    @property
    def not_checked(self) -> dict[str, Message]:
        return remarks.not_checked(self.checks, self.duty)

    @property
    def one_source(self) -> Message:
        return remarks.one_source(self.factors, self.duty)

    @property
    def cautions(self) -> list[Message]:
        """Those that the datasheet does not have already."""
        doubts = (doubt for doubt in unconfirmed(self.sheet.parsed).values() if doubt not in self.sheet.warnings)
        return [*doubts, *remarks.cautions(self.factors, self.duty), *self._about_lengths()]

    def _about_lengths(self) -> Iterator[Message]:
        if not self.lengths:
            ratio = factors.length_ratios()[-1]
            yield Message("No length up to %(ratio)s pitch diameters carries this load.", ratio=ratio)
        elif self.duty.k4:
            yield Message("The lengths are for the K_4 that was set. In the table it rises with the length.")
        elif not self.passes and self.duty.length > self.lengths[0][1]:
            yield Message("A shorter spline carries this load, because K_4 rises with the length.")

    def as_dict(self) -> dict[str, Any]:
        return {
            "designation": self.sheet.designation,
            "method": tables.EDITION,
            "extension": self.is_extension,
            "torque": rounded(self.duty.acting_torque, 6),
            "length": self.duty.length,
            "passes": self.passes,
            "governing": self.governing.name,
            "margin": self.governing.shown_margin(3),
            "checks": {check.name: check.as_dict() for check in self.checks},
            "not_checked": self.not_checked,
            "largest_torque": self.largest_torque,
            "shortest_length": self.shortest_length,
            "lengths": [{"min": low, "max": high} for low, high in self.lengths],
            "factors": {factor.name: factor.as_dict() for factor in self.factors},
            "dimensions": {
                entry.key: {"value": rounded(entry.value or 0, 5), "source": entry.source.citation}
                for entry in self.dimensions
            },
            "steps": {entry.key: rounded(entry.value or 0, 5) for entry in self.steps},
            "notes": [*remarks.SCOPE, self.one_source, *self.assumptions],
            "warnings": [*self.sheet.warnings, *self.cautions],
        }


def rate(sheet: Datasheet, duty: Duty, **entered: float | None) -> Capacity:
    """Every check of a hub, a shaft, a pair or a plain size. `entered` gives the dimensions that `gaps` names, in mm.

    >>> from calculations import lookup
    >>> duty = Duty(torque=500, length=40, yield_strength=835, tensile_strength=980, k1=1.25, k2=1)
    >>> rate(lookup("W45x2x21x9g"), duty).governing.name
    'root_shear'
    """
    given = {name: value for name, value in entered.items() if value is not None}
    dimensions = dimensions_of(sheet.parsed, sheet.options, given)
    cell = factors.require_in_table(dimensions, duty.length)
    common = factors.common_factors(duty, _is_fine(sheet))
    working = evaluate(dimensions, duty, common, duty.length)
    every = common | {"k4": factors.k4_factor(duty, cell)}
    return Capacity(
        sheet=sheet,
        duty=duty,
        checks=tuple(check.at() for check in working.checks),
        factors=tuple(every[name] for name in factors.NAMES),
        largest_torque=solving.largest_torque(working, duty),
        lengths=tuple(solving.passing_lengths(dimensions, duty, common)),
        dimensions=tuple(derivation.dimension_entries(sheet, dimensions, given)),
        steps=tuple(derivation.step_entries(working, duty, dimensions)),
        assumptions=tuple(_assumptions(sheet)),
    )


def _is_fine(sheet: Datasheet) -> bool:
    """The classes of other standards are not those of the table, and a mate that is not named may be coarse."""
    pair = sheet.parsed
    return isinstance(pair, GbtDesignation) and all(
        tolerance and tolerance.grade <= _COARSEST_FINE_CLASS for tolerance in map(pair.tolerance, Kind)
    )


def _assumptions(sheet: Datasheet) -> Iterator[Message]:
    if not sheet.external and not sheet.parsed.definition():
        yield Message("The shaft is taken as the standard's for this hub, with the same kind of root.")
    if sheet.internal and isinstance(sheet.internal.shape.flanks, StraightFlanks):
        yield Message("The straight flanks of the hub are taken as involutes.")
    if sheet.alpha != _ANGLE_OF_EXAMPLES:
        yield Message("The published examples confirm the formulas at 30° only.")
