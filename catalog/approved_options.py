"""Datasheets that start from the options with which a spline was approved, and say where they depart from them.

It needs no Django, so `lookup` can use it.
"""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from calculations import Datasheet, Designation, InputError, SplineError, lookup, standard_of
from calculations.designation import Parsed
from calculations.messages import Message, joined
from calculations.options import Option, Options

from .approved_numbers import Approval, warned, warnings_of

# As the value of an option: the standard's default, whatever was approved.
DEFAULT = "default"


def member_names(designation: Designation) -> list[str]:
    """Of the members that could have been approved."""
    return [designation.member_text(kind) for kind in designation.kinds if not designation.missing(kind)]


def declared(designation: Designation) -> list[Option]:
    return standard_of(designation).options(designation)


def explicit(values: Options) -> dict[str, Any]:
    """For `started`, where an empty option is to have its default rather than the approved value."""
    return {name: DEFAULT if value in ("", None) else value for name, value in values.items()}


def for_approval(member: Designation, given: Options) -> dict[str, Any]:
    """Checked, in one spelling, and without those at their default."""
    chosen = started(member, [], given).options
    return {option.name: chosen[option.name] for option in declared(member) if chosen[option.name] != option.default}


def starting_options(approvals: Iterable[Approval]) -> dict[str, Any]:
    """Where hub and shaft were approved with different values of one option, one of them departs."""
    ordered = sorted(approvals, key=lambda approval: approval.designation, reverse=True)
    return {name: value for approval in ordered for name, value in approval.options.items()}


def started(subject: str | Designation | Parsed, approvals: Iterable[Approval], given: Options) -> Datasheet:
    """An option that is not `given`, or is None, has its approved value."""
    own = {name: None if value == DEFAULT else value for name, value in given.items() if value is not None}
    start = starting_options(approvals)
    while True:
        try:
            return lookup(subject, **start | own)
        except InputError as error:
            # An approved pin may not suit another length, or a later release. `departures` then tells of it.
            if error.field in own or start.pop(error.field, None) is None:
                raise


def departures(sheet: Datasheet, approvals: Iterable[Approval]) -> dict[str, Message]:
    """By designation, for the members whose options on this sheet are not the approved ones."""
    return {
        approval.designation: Message(
            "These numbers are not for the approved options of %(spline)s. Approved: %(options)s.",
            spline=approval.designation,
            options=joined(*(in_words(option, approval.options.get(option.name)) for option in differing)),
        )
        for approval in approvals
        if (differing := _differing(sheet, approval))
    }


def _differing(sheet: Datasheet, approval: Approval) -> list[Option]:
    member = next((member for member in sheet.members if member.designation == approval.designation), None)
    if member is None:
        return []
    designation, approved = sheet.parsed.member(member.kind), approval.options
    differing = [o for o in declared(designation) if sheet.options[o.name] != approved.get(o.name, o.default)]
    if differing and not any(option.choices for option in differing):
        # To name the usual pin is no departure.
        with suppress(SplineError):
            if lookup(designation, **approved).only_member().as_dict() == member.as_dict():
                return []
    return differing


def in_words(option: Option, value: Any) -> Message:
    if option.choices:
        value = option.choices.get(value or option.default or "", value)
    elif value and option.count is None:
        value = Message("%(length)s mm", length=float(value))
    return Message("%(option)s: %(value)s", option=option.label, value=value or Message("as in the standard"))


def all_in_words(member: Designation, options: Mapping[str, Any]) -> list[Message]:
    return [in_words(option, options[option.name]) for option in declared(member) if option.name in options]


def company_lookup(subject: str | Designation | Parsed, approvals: Sequence[Approval], given: Options) -> Datasheet:
    """With all that the approvals say of it among its warnings, for outputs that have no other place for that."""
    sheet = started(subject, approvals, given)
    departing, with_options = departures(sheet, approvals), {item.designation: item.options for item in approvals}
    remarks = []
    for member in sheet.members:
        name = member.designation
        if name in departing:
            remarks.append(departing[name])
        elif with_options.get(name) and (words := all_in_words(sheet.parsed.member(member.kind), with_options[name])):
            remarks.append(
                Message(
                    "The numbers are for the approved options of %(spline)s: %(options)s.",
                    spline=name,
                    options=joined(*words),
                )
            )
    return warned(replace(sheet, warnings=(*remarks, *sheet.warnings)), warnings_of(approvals))
