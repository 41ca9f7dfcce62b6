"""An outline in the terms of those who know no involute: arcs, points and B-splines."""

import cmath
import math
from itertools import count, pairwise
from typing import NamedTuple

import numpy as np

from . import Outline
from .segments import Arc, Involute, Line, Segment

# In mm. Over two pins an error counts about four times, and then is still within 1 µm.
DEVIATION = 0.00025
SPLINE_DEVIATION = 0.00001
# A control that rounds the ends of a shorter arc to one point would cut a whole circle.
_SHORTEST_ARC = 0.003


class Spline(NamedTuple):
    """A B-spline of degree 5. Each knot counts as often as `multiplicities` says."""

    points: list[complex]
    knots: list[float]
    multiplicities: list[int]


def lines_and_arcs(outline: Outline) -> list[Segment]:
    """The closed chain, with tangent arcs for each involute."""
    side = [arc for piece in outline.side for arc in (_arcs(piece) if isinstance(piece, Involute) else [piece])]
    return [Line.between(piece.start, piece.end) if _is_speck(piece) else piece for piece in outline.segments(side)]


def polygon(outline: Outline) -> list[complex]:
    """Points on the outline, anticlockwise. The last is the first again."""
    points = [piece.point(at) for piece in outline.segments() for at in piece.chord_fractions(DEVIATION)[:-1]]
    return [*points, points[0]]


def spline(flank: Involute) -> Spline:
    """It has the involute's point, tangent and curvature at each knot, so that it joins a fillet without an edge."""
    # Hermite's remainder is the sixth derivative, at most base·(5 + roll), times (step/2)⁶/6!.
    sixth = flank.base * (5 + max(abs(flank.first_roll), abs(flank.last_roll)))
    spans = math.ceil(abs(flank.sweep) / (2 * (720 * SPLINE_DEVIATION / sixth) ** (1 / 6)))
    step, points = flank.sweep / spans, []
    for knot in range(spans + 1):
        point, roll, tangent = flank.point(knot / spans), flank.roll(knot / spans), flank.direction(knot / spans)
        # On the base circle the involute stands still, and a surface made from it would have no normal there.
        speed = flank.base * abs(step) * max(abs(roll), 1e-4 * abs(step)) * tangent
        acceleration = cmath.rect(flank.base * step**2, flank.angle + roll) * (1 + 1j * roll)
        before, after = -(knot > 0), int(knot < spans)
        pairs = (before, before), (before, after), (after, after)
        points += [point + speed * (one + other) / 5 + acceleration * one * other / 20 for one, other in pairs]
    return Spline(points, [float(knot) for knot in range(spans + 1)], [6, *[3] * (spans - 1), 6])


def _arcs(flank: Involute) -> list[Arc]:
    """The fewest pairs of arcs that follow it. Their error goes with the cube of the roll angle, so steps are equal."""
    for pairs in count(1):
        ends = pairwise(np.linspace(0, 1, pairs + 1).tolist())
        arcs = [arc for first, last in ends for arc in _biarc(flank.part(first, last))]
        if max(_distance(arc.point(at / 12), flank) for arc in arcs for at in range(1, 12)) <= DEVIATION:
            break
    return arcs


def _biarc(piece: Involute) -> list[Arc]:
    """Two arcs with the piece's ends and end tangents, which meet where they are parallel to its chord."""
    chord = piece.end - piece.start
    first, second = cmath.phase(chord / piece.direction(0)), cmath.phase(piece.direction(1) / chord)
    if first * second <= 0 or piece.chord < _SHORTEST_ARC:
        return [Arc.between(piece.start, piece.end, piece.sweep)]
    joint = piece.start + chord * cmath.rect(math.sin(second / 2) / math.sin((first + second) / 2), -first / 2)
    return [Arc.between(piece.start, joint, first), Arc.between(joint, piece.end, second)]


def _distance(point: complex, flank: Involute) -> float:
    """Involutes of one base circle are parallel, and as far apart as their starts on it."""
    return flank.base * abs(cmath.phase(point) - flank.angle_at(abs(point)))


def _is_speck(piece: Segment) -> bool:
    return isinstance(piece, Arc) and piece.chord < _SHORTEST_ARC and piece.chord * abs(piece.sweep) / 8 < 2 * DEVIATION
