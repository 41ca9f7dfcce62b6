"""The margins of many connections at once."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from ..connection import Connections, Dimensions
from ..designation import Designation
from ..errors import InputError
from ..messages import Message
from ..numeric import LARGEST_LENGTH, require_between, require_choice
from ..registry import ALL_STANDARDS
from . import factors
from .checks import Check, evaluate
from .duty import Duty
from .factors import Factor

CHOOSABLE = {key: standard for key, standard in ALL_STANDARDS.items() if isinstance(standard, Connections)}


class Scope(NamedTuple):
    """Where to look: a range of the shaft's major diameter in mm, ends included, and one of `CHOOSABLE` or all."""

    least_diameter: float | None = None
    greatest_diameter: float | None = None
    standard: str | None = None

    def check(self) -> None:
        for name in ("least_diameter", "greatest_diameter"):
            require_between(getattr(self, name) or 0, 0, LARGEST_LENGTH, name)
        if self.greatest_diameter is not None and self.greatest_diameter < (self.least_diameter or 0):
            raise InputError(Message("The greatest diameter cannot be below the least."), "greatest_diameter")
        if self.standard is not None:
            require_choice(self.standard, list(CHOOSABLE), "standard")

    def holds(self, diameter: np.ndarray | float) -> np.ndarray:
        diameter, greatest = np.round(diameter, 6), np.inf if self.greatest_diameter is None else self.greatest_diameter
        return (diameter >= (self.least_diameter or 0)) & (diameter <= greatest)


@cache
def tabulated(standard: str) -> tuple[Sequence[Designation], Dimensions]:
    return CHOOSABLE[standard].tabulated_connections()


class Survey:
    """Arrays of connections under one duty. `carrying` and `outside` are indices into them.

    `carrying` runs from the smallest major diameter up, and at equal diameters from the best margin down. `outside`
    are in the scope, but beyond the table of K4.
    """

    def __init__(self, dimensions: Dimensions, duty: Duty, scope: Scope) -> None:
        self.duty, self.common = duty, factors.common_factors(duty)
        self._working = evaluate(dimensions, duty, self.common, duty.length)
        self.margins, self.diameters = self._working.margin, dimensions.shaft_major_diameter.round(6)
        in_scope, order = scope.holds(self.diameters), np.lexsort((-self.margins, self.diameters))
        self.carrying: list[int] = order[(in_scope & (self.margins >= 1))[order]].tolist()
        self.outside: list[int] = np.flatnonzero(in_scope & (self._working.k4_cell == factors.OUTSIDE)).tolist()

    def checks(self, index: int) -> tuple[Check, ...]:
        return tuple(check.at(index) for check in self._working.checks)

    def k4(self, index: int) -> Factor:
        return factors.k4_factor(self.duty, self._working.k4_cell[index])
