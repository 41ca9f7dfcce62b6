"""Rounding and checking of numbers."""

import math
import re
from collections.abc import Collection
from types import SimpleNamespace
from typing import Any, TypeAlias

import numpy as np

from .errors import InputError
from .messages import Message

# A float or a NumPy array of them. Results have the shape of the arguments, which no static type can say.
Real: TypeAlias = Any

EPSILON = 1e-9
LARGEST_LENGTH = 10_000.0
LEAST_LENGTH = 0.001
INCH = 25.4

_LENGTH = re.compile(
    r"(?=[-+.0-9])(?P<number>[-+]?[0-9.]+(?:e[-+]?[0-9]+)?)??"
    r"(?:(?:^|[ -])(?P<over>[0-9]{1,3})/(?P<under>[1-9][0-9]{0,2}))?"
    r" ?(?P<unit>mm|in|inch|[\"”″])?"
)


_FOR_ONE_NUMBER = SimpleNamespace(
    **{name: getattr(math, name) for name in ("sin", "cos", "tan", "radians", "sqrt", "cbrt", "hypot")},
    arctan=math.atan,
    minimum=min,
    where=lambda condition, yes, no: yes if condition else no,
)


def maths(value: Real) -> Any:
    """NumPy, or for a single number the same functions from `math`, which are many times quicker."""
    return _FOR_ONE_NUMBER if isinstance(value, (float, int)) else np


def rounded(value: float, decimals: int = 3) -> float:
    """Round halves away from zero, as the standards' tables do.

    >>> rounded(0.0275), rounded(-2.5, 0)
    (0.028, -3.0)
    """
    scale = 10**decimals
    if value < 0:
        return -math.floor(-value * scale + 0.5 + 1e-6) / scale
    return math.floor(value * scale + 0.5 + 1e-6) / scale


def printed_in_inches(length: float) -> float:
    """A length in mm, as it is after rounding to 0.0001 in."""
    return round(rounded(length / INCH, 4) * INCH, 9)


def read_length(text: str, unit: str = "mm") -> float:
    """A length in mm, from a number in `unit` or with its own. Raise `ValueError` for other text.

    >>> read_length("4,5"), read_length('1 3/4"'), read_length("0.12 in")
    (4.5, 44.45, 3.048)
    >>> read_length("2", "in"), read_length("2mm", "in")
    (50.8, 2.0)
    """
    found = _LENGTH.fullmatch(text.strip().lower().replace(",", "."))
    if not found:
        raise ValueError(text)
    value = float(found["number"] or 0) + (int(found["over"]) / int(found["under"]) if found["over"] else 0)
    return round(value * INCH, 9) if (found["unit"] or unit) != "mm" else value


def require_between(value: float, low: float, high: float, field: str) -> float:
    """Return `value` if it lies in the closed range, which NaN never does."""
    if not low <= value <= high:
        raise InputError(Message("Enter a number from %(low)s to %(high)s.", low=low, high=high), field)
    return value


def require_length(value: float, field: str) -> float:
    """Return `value` if it can be a length on a machine part, in mm."""
    return require_between(value, LEAST_LENGTH, LARGEST_LENGTH, field)


def require_choice(value: str, choices: Collection[str], field: str) -> str:
    if value not in choices:
        raise InputError(Message("Choose one of %(choices)s.", choices=list(choices)), field)
    return value


def require_count(value: float, low: int, high: int, field: str) -> int:
    if not low <= value <= high or value != int(value):
        raise InputError(Message("Enter a whole number from %(low)s to %(high)s.", low=low, high=high), field)
    return int(value)
