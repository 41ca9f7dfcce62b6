"""Judging measured dimensions against a datasheet."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from . import gauging
from .datasheet import Datasheet, Member
from .errors import InputError
from .gauging import Pins, Span
from .messages import Message
from .numeric import require_length, rounded
from .registry import standard_of
from .shape import Shape

GAUGE_NOTE = Message(
    "Pins and spans show the actual width only. They do not replace the GO gauge, which checks the effective limit."
)
MOST_READINGS = 100


class Verdict(StrEnum):
    """From best to worst."""

    PASS = "pass"
    UNDECIDED = "undecided"
    FAIL = "fail"

    @property
    def label(self) -> Message:
        return {
            Verdict.PASS: Message("Pass"),
            Verdict.UNDECIDED: Message("Gauge decides"),
            Verdict.FAIL: Message("Fail"),
        }[self]


@dataclass(frozen=True)
class Reading:
    """One measured dimension, and the width on the pitch circle that it means."""

    method: str
    measured: float
    width: float
    verdict: Verdict
    reason: Message


@dataclass(frozen=True)
class Inspection:
    """`fields_met` are the tolerance fields whose actual limits hold every reading."""

    member: Member
    readings: tuple[Reading, ...]
    fields_met: tuple[str, ...]

    @property
    def verdict(self) -> Verdict | None:
        return max((reading.verdict for reading in self.readings), key=list(Verdict).index, default=None)

    def as_dict(self) -> dict[str, Any]:
        return {
            "member": self.member.as_dict(),
            "verdict": self.verdict,
            "readings": [vars(reading) for reading in self.readings],
            "fields_met": list(self.fields_met),
            "note": GAUGE_NOTE,
        }


def inspect(sheet: Datasheet, pins: Sequence[float] = (), spans: Sequence[float] = ()) -> Inspection:
    """Judge dimensions measured with the datasheet's pins and k; look it up with options for other ones.

    >>> from calculations import lookup
    >>> result = inspect(lookup("W 45x2x21x9g"), pins=[48.85])
    >>> result.verdict.value, result.readings[0].width
    ('pass', 3.543)
    """
    member = sheet.only_member()
    readings = (*_read(member, "pins", member.pins, pins), *_read(member, "span", member.span, spans))
    candidates = standard_of(sheet.parsed).shapes(sheet.parsed, member.kind).values() if readings else ()
    met = [str(shape.tolerance) for shape in candidates if all(_meets(shape, member, item) for item in readings)]
    return Inspection(member, readings, tuple(met))


def _read(member: Member, method: str, limits: Pins | Span | None, values: Sequence[float]) -> list[Reading]:
    if not values:
        return []
    if len(values) > MOST_READINGS:
        raise InputError(Message("Enter at most %(limit)s values.", limit=MOST_READINGS), method)
    if limits is None:
        raise InputError(Message("This member cannot be measured in this way."), method)
    shape, readings = member.shape, []
    for value in values:
        require_length(value, method)
        if isinstance(limits, Pins):
            width = gauging.width_from_pins(shape, value, limits.diameter)
        else:
            width = gauging.width_from_span(shape, value, limits.k)
        if not abs(width - shape.nominal_width) < 0.25 * math.pi * shape.flanks.module:
            raise InputError(
                Message("%(value)s mm cannot be this spline; check the size, the pins and k.", value=float(value)),
                method,
            )
        readings.append(Reading(method, value, rounded(width), *_judge(member, limits, value, width)))
    return readings


def _judge(member: Member, limits: Pins | Span, value: float, width: float) -> tuple[Verdict, Message]:
    """The dimension is held against its rounded limits, so that the verdict agrees with the printed sheet."""
    if limits.min is None or limits.max is None:
        return Verdict.UNDECIDED, Message("The designation has no tolerance.")
    beyond = "min" if value < limits.min else "max" if value > limits.max else None
    if beyond is None:
        if not any(key.startswith("actual_width") for key in member.binding):
            return Verdict.UNDECIDED, Message("Within the actual limits, but this method accepts by gauges alone.")
        return Verdict.PASS, Message("Within the limits.")
    if f"actual_width.{beyond}" in member.binding:
        return Verdict.FAIL, Message("Below the minimum.") if beyond == "min" else Message("Above the maximum.")
    low, high = member.effective_width.filled(width)
    if rounded(width) < low if member.shape.internal else rounded(width) > high:
        return Verdict.FAIL, Message("Beyond the effective limit, so the GO gauge cannot fit.")
    return Verdict.UNDECIDED, Message("Beyond a reference limit only; the gauge decides.")


def _meets(shape: Shape, member: Member, reading: Reading) -> bool:
    limits: Pins | Span
    if reading.method == "pins" and member.pins:
        limits = gauging.pin_limits(shape, member.pins.diameter)
    else:
        assert member.span
        limits = gauging.span_limits(shape, member.span.k, member.span.reliable)
    return limits.min is not None and limits.max is not None and limits.min <= reading.measured <= limits.max
