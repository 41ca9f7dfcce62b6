"""Support for the standards' array functions, which take a million splines at once."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from .errors import InputError
from .messages import Message
from .numeric import Real

# Intermediate arrays of this length stay in the processor's cache.
_BLOCK = 8192


class ArrayLimits(NamedTuple):
    """Limits in mm, not rounded. NaN marks a spline that the standard does not allow or a limit that it lacks."""

    actual_min: Real
    actual_max: Real
    effective_min: Real
    effective_max: Real
    pins_min: Real
    pins_max: Real


def in_blocks(calculate: Callable[..., ArrayLimits], *arguments: Real) -> ArrayLimits:
    """Broadcast the arguments and run `calculate` over one-dimensional blocks of them."""
    arrays = np.broadcast_arrays(*arguments)
    flat = [array.reshape(-1) for array in arrays]
    results = np.empty((len(ArrayLimits._fields), flat[0].size))
    with np.errstate(all="ignore"):
        for start in range(0, flat[0].size, _BLOCK):
            block = slice(start, start + _BLOCK)
            for result, values in zip(results, calculate(*(array[block] for array in flat)), strict=True):
                result[block] = values
    return ArrayLimits(*(result.reshape(arrays[0].shape) for result in results))


def is_internal(letter: str, hub_letters: Sequence[str], shaft_letters: Sequence[str]) -> bool:
    if letter not in (*hub_letters, *shaft_letters):
        raise InputError(Message("Choose one of %(choices)s.", choices=[*hub_letters, *shaft_letters]), "letter")
    return letter in hub_letters
