"""A shaft stub or a hub ring: an outline, extruded along the z axis from 0."""

import math
from typing import NamedTuple

from ..errors import InputError
from ..messages import Message
from ..numeric import EPSILON, LARGEST_LENGTH, LEAST_LENGTH, rounded
from . import Outline
from .offsetting import offset_outline
from .segments import Arc, Segment


class Solid(NamedTuple):
    """The outer loop comes first. Seen from above, each has the material on its left."""

    loops: list[list[Segment]]
    length: float


def extruded(outline: Outline, length: float | None, outside: float | None = None, offset: float = 0.0) -> Solid:
    """All in mm. A hub needs its `outside` diameter. The offset moves only the teeth."""
    if length is None or not LEAST_LENGTH <= length <= LARGEST_LENGTH:
        problem = Message("A solid needs a length from %(low)s to %(high)s mm.", low=LEAST_LENGTH, high=LARGEST_LENGTH)
        raise InputError(problem, "length")
    moved = offset_outline(outline, offset)
    if not outline.internal:
        if outside is not None:
            raise InputError(Message("Only a hub has an outside diameter. Leave it out for a shaft."), "outside")
        return Solid([moved.segments()], float(length))
    root = rounded(2 * max(outline.root_land.radius, moved.root_land.radius))
    if outside is None or not root + LEAST_LENGTH - EPSILON <= outside <= LARGEST_LENGTH:
        problem = Message(
            "A hub needs an outside diameter above its root diameter of %(root)s mm, and of at most %(high)s mm.",
            root=root,
            high=LARGEST_LENGTH,
        )
        raise InputError(problem, "outside")
    rim: list[Segment] = [Arc(0j, outside / 2, angle, math.pi) for angle in (0, math.pi)]
    return Solid([rim, [piece.reversed() for piece in reversed(moved.segments())]], float(length))
