"""The sizes that carry a load: approved ones first, then those for which the company has tools."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

from calculations import Designation, SplineError
from calculations.capacity import Check, Duty, Factor, remarks
from calculations.capacity.checks import governing
from calculations.capacity.choosing import CHOOSABLE, Scope, Survey, tabulated
from calculations.capacity.geometry import dimensions_of
from calculations.connection import Dimensions
from calculations.messages import Message

from ..models import Equipment, Spline
from ..resolution import resolve
from . import frozen
from .stock import CuttingTools


class Listed(NamedTuple):
    """A size with its place in the survey. With `approved` members that carry the load, that of the weakest."""

    size: Designation
    place: int
    approved: list[Designation]
    tools: list[Equipment]


@dataclass(frozen=True)
class Choice:
    """`designation` is what the checks are for: the size, or else the weakest of its `approved` members."""

    size: Designation
    designation: Designation
    approved: list[Designation]
    tools: list[Equipment]
    major_diameter: float
    checks: tuple[Check, ...]
    k4: Factor

    @property
    def governing(self) -> Check:
        return governing(self.checks)


class Choosing:
    """Of the tabulated sizes, those with a tool of their own, and the approved splines.

    `outside` counts the sizes beyond the tables. `not_calculated` names approved splines that lack numbers or a method.
    """

    def __init__(self, duty: Duty, scope: Scope, user: Any) -> None:
        scope.check()
        self.duty, self.scope = duty, scope
        self.not_calculated: list[str] = []
        tools, keys = CuttingTools(user), [scope.standard] if scope.standard else list(CHOOSABLE)
        approved = list(self._approved(user))
        tooled = {size: found for size in tools.by_size if size.standard_key in keys and (found := _dimensions(size))}
        plain = [*tooled, *(size for key in keys for size in tabulated(key)[0])]
        self._designations = [item.member for item in approved] + plain
        self._sizes = [item.size for item in approved] + plain
        parts = [*(item.dimensions for item in approved), *tooled.values(), *(tabulated(key)[1] for key in keys)]
        self._survey = Survey(Dimensions.joined(parts), duty, scope)
        self.listed = self._in_order(len(approved), tools)
        self.outside = len({self._sizes[place] for place in self._survey.outside})

    def _in_order(self, approved_count: int, tools: CuttingTools) -> list[Listed]:
        """Each size once. The approved splines have the first places in the survey."""
        approved: dict[Designation, list[int]] = {}
        for place in self._survey.carrying:
            if place < approved_count:
                approved.setdefault(self._sizes[place], []).append(place)
        listed = {}
        for size, places in approved.items():
            weakest = min(places, key=self._survey.margins.__getitem__)
            listed[size] = Listed(size, weakest, [self._designations[place] for place in places], tools.of(size))
        for place in self._survey.carrying:
            size = self._sizes[place]
            listed.setdefault(size, Listed(size, place, [], tools.of(size)))
        return sorted(listed.values(), key=lambda item: 0 if item.approved else 1 if item.tools else 2)

    def _approved(self, user: Any) -> Iterator["_Approved"]:
        splines = Spline.objects.visible_to(user).approved()
        if self.scope.standard:
            splines = splines.filter(standard=self.scope.standard)
        rows = splines.values_list("designation", "standard", "major_diameter", "options")
        for text, standard, diameter, options in rows:
            if standard in CHOOSABLE and (item := _approved(text, json.dumps(options) if options else "{}")):
                yield item
            elif diameter is None or self.scope.holds(diameter):
                self.not_calculated.append(text)

    @property
    def not_checked(self) -> dict[str, Message]:
        return remarks.not_checked(self._survey.checks(0), self.duty)

    @property
    def factors(self) -> list[Factor]:
        """Those that are the same for every size."""
        return list(self._survey.common.values())

    def choice(self, item: Listed) -> Choice:
        survey, place = self._survey, item.place
        diameter, approved = float(survey.diameters[place]), sorted(item.approved, key=str)
        return Choice(
            item.size, self._designations[place], approved, item.tools, diameter, survey.checks(place), survey.k4(place)
        )

    def one_source(self, shown: list[Choice]) -> Message:
        return remarks.one_source([*self.factors, *(choice.k4 for choice in shown)], self.duty)

    def cautions(self, shown: list[Choice]) -> list[Message]:
        return list(remarks.cautions([*self.factors, *(choice.k4 for choice in shown)], self.duty))


def changed_numbers(shown: list[Choice]) -> list[Message]:
    return list(frozen.warnings_about(member for choice in shown for member in choice.approved).values())


class _Approved(NamedTuple):
    member: Designation
    size: Designation
    dimensions: Dimensions


@lru_cache(maxsize=20_000)
def _approved(text: str, options_as_json: str) -> _Approved | None:
    member = resolve(text).designation
    dimensions = _dimensions(member, options_as_json) if member else None
    return _Approved(member, member.size, dimensions) if member and dimensions else None


@lru_cache(maxsize=20_000)
def _dimensions(designation: Designation, options_as_json: str = "{}") -> Dimensions | None:
    try:
        return dimensions_of(designation, json.loads(options_as_json), {})
    except SplineError:
        return None
