"""Rounding and checking of numbers."""

import math
from typing import Any, TypeAlias

from .errors import InputError
from .messages import Message

# A float or a NumPy array of them. Results have the shape of the arguments, which no static type can say.
Real: TypeAlias = Any

EPSILON = 1e-9
LARGEST_LENGTH = 10_000.0


def rounded(value: float, decimals: int = 3) -> float:
    """Round halves away from zero, as the standards' tables do.

    >>> rounded(0.0275), rounded(-2.5, 0)
    (0.028, -3.0)
    """
    scale = 10**decimals
    return math.copysign(math.floor(abs(value) * scale + 0.5 + 1e-6), value) / scale + 0.0


def require_between(value: float, low: float, high: float, field: str) -> float:
    """Return `value` if it lies in the closed range, which NaN never does."""
    if not low <= value <= high:
        raise InputError(Message("Enter a number from %(low)s to %(high)s.", low=low, high=high), field)
    return value


def require_length(value: float, field: str) -> float:
    """Return `value` if it can be a length on a machine part, in mm."""
    return require_between(value, 0.001, LARGEST_LENGTH, field)


def require_count(value: float, low: int, high: int, field: str) -> int:
    if not low <= value <= high or value != int(value):
        raise InputError(Message("Enter a whole number from %(low)s to %(high)s.", low=low, high=high), field)
    return int(value)
