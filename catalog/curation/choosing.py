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
        approved = dict(self._approved(user))
        tooled = {size: _dimensions(size, "{}") for size in tools.by_size if size.standard_key in keys}
        self._designations = [*approved, *tooled, *(size for key in keys for size in tabulated(key)[0])]
        parts = [*approved.values(), *tooled.values(), *(tabulated(key)[1] for key in keys)]
        self._survey = survey = Survey(Dimensions.joined(parts), duty, scope)

        sizes = [member.size for member in approved] + self._designations[len(approved) :]
        members: dict[Designation, list[int]] = {}
        for place in survey.carrying:
            if place < len(approved):
                members.setdefault(sizes[place], []).append(place)
        listed = {
            size: Listed(
                size,
                min(places, key=survey.margins.__getitem__),
                [self._designations[p] for p in places],
                tools.of(size),
            )
            for size, places in members.items()
        }
        for place in survey.carrying:
            if (size := sizes[place]) not in listed:
                listed[size] = Listed(size, place, [], tools.of(size))
        self.listed = sorted(listed.values(), key=lambda item: 0 if item.approved else 1 if item.tools else 2)
        self.outside = len({sizes[place] for place in survey.outside})

    def _approved(self, user: Any) -> Iterator[tuple[Designation, Dimensions]]:
        splines = Spline.objects.visible_to(user).approved()
        if self.scope.standard:
            splines = splines.filter(standard=self.scope.standard)
        for text, standard, diameter, options in splines.values_list(
            "designation", "standard", "major_diameter", "options"
        ):
            try:
                if standard in CHOOSABLE and (member := resolve(text).designation):
                    yield member, _dimensions(member, json.dumps(options))
                    continue
            except SplineError:
                pass
            if diameter is None or self.scope.holds(diameter):
                self.not_calculated.append(text)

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


@lru_cache(maxsize=20_000)
def _dimensions(designation: Designation, options_as_json: str) -> Dimensions:
    return dimensions_of(designation, json.loads(options_as_json), {})
