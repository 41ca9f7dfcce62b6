"""Exact outlines of lines, arcs and involutes, and what CAD and machines need of them.

`profile.exact_outline` makes one. `offsetting` moves it, `fitting` approximates it, and `solid` gives it a length.
"""

import cmath
import math
from collections.abc import Iterable
from dataclasses import dataclass

from .segments import SAME_POINT, Arc, Segment

# In mm: half of the narrowest land, or neck of a tooth, that is still taken to be there.
_LEAST_HALF_WIDTH = 0.00005


@dataclass(frozen=True)
class Outline:
    """`side` leads from the root land of a space about the x axis to the next tip land, and `side[flank]` is the flank.

    All else follows by symmetry.
    """

    side: tuple[Segment, ...]
    flank: int
    spaces: int
    internal: bool

    @property
    def pitch(self) -> float:
        return 2 * math.pi / self.spaces

    @property
    def outward(self) -> int:
        """+1 if the side leads away from the axis, −1 if towards it."""
        return -1 if self.internal else 1

    @property
    def root_land(self) -> Arc:
        radius, angle = cmath.polar(self.side[0].start)
        return Arc(0j, radius, -angle, 2 * angle)

    @property
    def tip_land(self) -> Arc:
        radius, angle = cmath.polar(self.side[-1].end)
        return Arc(0j, radius, angle, self.pitch - 2 * angle)

    def is_simple(self) -> bool:
        """A side that never turns back, and keeps off the middles of space and tooth, crosses nothing."""
        polar = (cmath.polar(point) for piece in self.side for point in piece.outermost_points())
        return all(self.outward * (abs(piece.end) - abs(piece.start)) > -SAME_POINT for piece in self.side) and all(
            radius * min(angle, self.pitch / 2 - angle) >= _LEAST_HALF_WIDTH for radius, angle in polar
        )

    def segments(self, side: Iterable[Segment] | None = None) -> list[Segment]:
        """The closed chain, anticlockwise, from the root of a space on the positive y axis.

        `side` is an approximation that takes the place of the exact one.
        """
        rising = list(self.side if side is None else side)
        falling = [piece.mirrored().reversed().turned(self.pitch) for piece in reversed(rising)]
        one_pitch = [self.root_land, *rising, self.tip_land, *falling]
        return [piece.turned(math.pi / 2 + space * self.pitch) for space in range(self.spaces) for piece in one_pitch]
