"""The numbers that were approved, against the ones calculated today."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from calculations import SplineError, lookup

from ..models import Spline


class Change(NamedTuple):
    key: str
    label: str
    approved: Any
    current: Any


def current_numbers(designation: str) -> dict[str, Any]:
    return lookup(designation).as_dict()


def changes(spline: Spline) -> list[Change]:
    """Every frozen number that now comes out otherwise. A quantity that a later release adds is no change."""
    if spline.frozen is None:
        return []
    try:
        sheet = lookup(spline.designation)
    except SplineError:
        return [
            Change(key, key, value, None) for key, value in _numbers(spline.frozen[spline.member]) if value is not None
        ]
    member = sheet.only_member()
    labels = {entry.key: entry.label for entry in (*member.entries, *member.tolerance_entries)}
    current = dict(_numbers(member.as_dict()))
    return [
        Change(key, labels.get(key.removeprefix("details."), key), value, current.get(key))
        for key, value in _numbers(spline.frozen[spline.member])
        if current.get(key) != value
    ]


def _numbers(values: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in values.items():
        if isinstance(value, Mapping):
            yield from _numbers(value, f"{prefix}{name}.")
        elif value is None or type(value) in (int, float):
            yield prefix + name, value
