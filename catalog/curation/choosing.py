"""The sizes that carry a load: approved ones first, then those for which the company has tools."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, NamedTuple

from calculations import Designation, Kind, SplineError
from calculations.capacity import Check, Duty, Factor, remarks
from calculations.capacity.checks import governing
from calculations.capacity.choosing import CHOOSABLE, Scope, Survey, tabulated
from calculations.capacity.geometry import dimensions_of
from calculations.connection import Dimensions
from calculations.designation import ToothForm
from calculations.messages import Message

from ..models import Equipment, Spline
from ..resolution import resolve
from . import frozen
from .stock import CuttingTools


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
        self._forms = [size.tooth_form(Kind.EXTERNAL) for size in self._sizes[: len(approved) + len(tooled)]]
        self._forms += [form for key in keys for form in _tabulated_forms(key)]
        parts = [*(item.dimensions for item in approved), *tooled.values(), *(tabulated(key)[1] for key in keys)]
        self._survey = Survey(Dimensions.joined(parts), duty, scope)
        self._tools, self._first_tabulated = tools, len(approved) + len(tooled)
        self._carrying_members = self._approved_by_weakest(len(approved))
        self.listed = self._in_order(len(approved), keys)
        self.outside = len({self._sizes[place] for place in self._survey.outside})

    def _approved_by_weakest(self, count: int) -> dict[int, list[Designation]]:
        """The approved members of each size that carry the load. They have the first places in the survey."""
        by_size: dict[Designation, list[int]] = {}
        for place in self._survey.carrying:
            if place < count:
                by_size.setdefault(self._sizes[place], []).append(place)
        return {
            min(places, key=self._survey.margins.__getitem__): [self._designations[place] for place in places]
            for places in by_size.values()
        }

    def _in_order(self, approved_count: int, keys: list[str]) -> list[int]:
        """The places in the survey, one for each size. A size with an approved spline or its own tool has several."""
        approved = {self._sizes[place] for place in self._carrying_members}
        tooled = range(approved_count, self._first_tabulated)
        doubles, start = {place for place in tooled if self._sizes[place] in approved}, tooled.stop
        for places in map(_tabulated_places, keys):
            doubles |= {start + places[size] for size in (*approved, *self._tools.by_size) if size in places}
            start += len(places)
        rest = [place for place in self._survey.carrying if place >= approved_count and place not in doubles]
        cut = self._tools.by_form
        rest.sort(key=lambda place: not (place in tooled or self._forms[place] in cut))
        return [*self._carrying_members, *rest]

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

    def choice(self, place: int) -> Choice:
        """Of one of `listed`."""
        survey, size = self._survey, self._sizes[place]
        approved, tools = (
            sorted(self._carrying_members.get(place, []), key=str),
            self._tools.of(size, self._forms[place]),
        )
        diameter = float(survey.diameters[place])
        return Choice(
            size, self._designations[place], approved, tools, diameter, survey.checks(place), survey.k4(place)
        )

    def one_source(self, shown: list[Choice]) -> Message:
        return remarks.one_source([*self.factors, *(choice.k4 for choice in shown)], self.duty)

    def cautions(self, shown: list[Choice]) -> list[Message]:
        return list(remarks.cautions([*self.factors, *(choice.k4 for choice in shown)], self.duty))


def changed_numbers(shown: list[Choice]) -> list[Message]:
    return list(frozen.warnings_about(member for choice in shown for member in choice.approved).values())


@cache
def _tabulated_forms(standard: str) -> list[ToothForm | None]:
    return [size.tooth_form(Kind.EXTERNAL) for size in tabulated(standard)[0]]


@cache
def _tabulated_places(standard: str) -> dict[Designation, int]:
    return {size: place for place, size in enumerate(tabulated(standard)[0])}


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
