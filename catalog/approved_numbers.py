"""The numbers that were approved, against the ones calculated today. It needs no Django, so `lookup` can use it."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from calculations import Datasheet, Kind, SplineError, lookup
from calculations.messages import Message
from calculations.own import from_definition

NOT_COMPARED = "No catalog set up for this release answered, so the numbers were not compared with approved ones."
_MOST_NAMED = 4


class Change(NamedTuple):
    key: str
    label: str
    approved: Any
    current: Any


class Approval(NamedTuple):
    """What the catalog stores of an approved or deprecated spline."""

    designation: str
    status: str
    frozen: Mapping[str, Any]
    options: Mapping[str, Any]

    def changes(self) -> list[Change]:
        """Every frozen number that now comes out otherwise. A quantity that a later release adds is no change."""
        approved = dict(_numbers(self.frozen[Kind.INTERNAL] or self.frozen[Kind.EXTERNAL] or {}))
        try:
            subject = from_definition(own) if (own := self.frozen.get("own")) else self.designation
            member = lookup(subject, **self.options).only_member()
        except SplineError:
            return [Change(key, key, value, None) for key, value in approved.items() if value is not None]
        if (current := dict(_numbers(member.as_dict()))) == approved:
            return []
        labels = {entry.key: entry.label for entry in (*member.entries, *member.tolerance_entries)}
        return [
            Change(key, labels.get(key.removeprefix("details."), key), value, current.get(key))
            for key, value in approved.items()
            if current.get(key) != value
        ]

    def warning(self) -> Message | None:
        if not (changes := self.changes()):
            return None
        named = [*map(_in_words, changes[:_MOST_NAMED]), *["…"] * (len(changes) > _MOST_NAMED)]
        if self.status == "deprecated":
            return Message(
                "%(spline)s is deprecated, and was approved with other numbers than are calculated now: %(changes)s.",
                spline=self.designation,
                changes=named,
            )
        return Message(
            "%(spline)s was approved with other numbers than are calculated now: %(changes)s. "
            "The approved ones hold until a curator has reviewed the new.",
            spline=self.designation,
            changes=named,
        )


def warnings_of(approvals: Iterable[Approval]) -> dict[str, Message]:
    """By designation, for those approvals whose numbers have changed."""
    return {approval.designation: warning for approval in approvals if (warning := approval.warning())}


def warned(sheet: Datasheet, warnings: Mapping[str, Message]) -> Datasheet:
    """The datasheet with its members' warnings before its own, so that every output of it carries them."""
    found = [warnings[member.designation] for member in sheet.members if member.designation in warnings]
    return replace(sheet, warnings=(*found, *sheet.warnings)) if found else sheet


def _in_words(change: Change) -> Message:
    approved, current = ("–" if value is None else value for value in (change.approved, change.current))
    return Message(
        "%(quantity)s %(current)s (approved %(approved)s)", quantity=change.label, current=current, approved=approved
    )


def _numbers(values: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in values.items():
        if isinstance(value, dict):
            yield from _numbers(value, f"{prefix}{name}.")
        elif value is None or type(value) in (int, float):
            yield prefix + name, value
