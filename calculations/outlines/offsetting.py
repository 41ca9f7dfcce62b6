"""The outline at a constant distance: round about outer corners, and trimmed in inner ones."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ..errors import InputError
from ..messages import Message
from . import Outline
from .segments import SAME_POINT, Arc, Segment

# In mm.
LEAST_OFFSET, LARGEST_OFFSET = 0.001, 100.0
_TOUCHING = 1e-9


class _Piece(NamedTuple):
    segment: Segment
    is_flank: bool = False


def offset_outline(outline: Outline, offset: float) -> Outline:
    """A positive `offset`, in mm, moves it into the air, as a wire's path; a negative one takes material off."""
    if offset and not LEAST_OFFSET <= abs(offset) <= LARGEST_OFFSET:
        problem = Message(
            "The offset must be 0, or a number from %(low)s to %(high)s mm of either sign.",
            low=LEAST_OFFSET,
            high=LARGEST_OFFSET,
        )
        raise InputError(problem, "offset")
    moved = _moved(outline, offset) if offset else outline
    if isinstance(moved, Outline):
        return moved
    # The limit is sought in whole µm, so that it works as it is printed. Its cause is the one that comes first.
    works, fails, cause = 0, math.ceil(1000 * abs(offset)), moved
    while fails - works > 1:
        middle = (works + fails) // 2
        tried = _moved(outline, math.copysign(middle / 1000, offset))
        works, fails, cause = (middle, fails, cause) if isinstance(tried, Outline) else (works, middle, tried)
    problem = Message(
        "An offset of %(offset)s mm is too large: %(cause)s. The largest that works is %(limit)s mm.",
        offset=offset,
        cause=cause,
        limit=math.copysign(works / 1000, offset),
    )
    raise InputError(problem, "offset")


def _moved(outline: Outline, offset: float) -> Outline | Message:
    """The new outline, or why there is none."""
    left = -outline.outward * offset
    for piece in outline.side:
        if isinstance(piece, Arc) and piece.shifted(left).radius < -_TOUCHING:
            return Message("the root fillet has a radius of only %(radius)s mm", radius=round(piece.radius, 4))
    crossing = (
        Message("the spaces would close, so that the contour crosses itself")
        if offset > 0
        else Message("the teeth would be cut through or come to a point, so that the contour crosses itself")
    )
    root, tip = (land.shifted(left).radius for land in (outline.root_land, outline.tip_land))
    if min(root, tip) <= 0:
        return crossing
    pieces = _between_lands(_without_loops(_parallel(outline, left)), root, tip)
    if not pieces:
        return crossing
    flank = next((index for index, piece in enumerate(pieces) if piece.is_flank), None)
    moved = replace(outline, side=tuple(piece.segment for piece in pieces), flank=flank or 0)
    if not moved.is_simple():
        return crossing
    return Message("nothing would be left of the flanks") if flank is None else moved


def _parallel(outline: Outline, left: float) -> Iterator[_Piece]:
    """Each piece of the side shifted, and an arc about each corner at which they part."""
    before: Segment = outline.root_land
    for index, piece in enumerate((*outline.side, outline.tip_land)):
        turn = cmath.phase(piece.direction(0) / before.direction(1))
        if turn * left < 0:
            yield _Piece(Arc(piece.start, abs(left), cmath.phase(1j * left * before.direction(1)), turn))
        if index < len(outline.side):
            yield _Piece(piece.shifted(left), index == outline.flank)
        before = piece


def _without_loops(pieces: Iterator[_Piece]) -> list[_Piece]:
    """One chain. A piece that does not join it is cut where it crosses it, and left out if it does neither."""
    chain: list[_Piece] = []
    for piece in pieces:
        if piece.segment.chord < SAME_POINT / 2:
            continue
        if not chain or abs(piece.segment.start - chain[-1].segment.end) <= SAME_POINT:
            chain.append(piece)
            continue
        for index, earlier in enumerate(chain):
            if (radius := _crossing(earlier.segment, piece.segment)) is not None:
                chain[index:] = _cut(earlier, end=radius), _cut(piece, start=radius)
                break
    return chain


def _crossing(one: Segment, other: Segment) -> float | None:
    """The distance from the axis at which two pieces cross."""
    (low, high), (other_low, other_high) = _radii(one), _radii(other)
    low, high = max(low, other_low), min(high, other_high)
    if low > high:
        return None

    def gap(radius: float) -> float:
        return radius * (one.angle_at(radius) - other.angle_at(radius))

    at_low, at_high = gap(low), gap(high)
    if at_low * at_high > 0:
        return low if abs(at_low) < _TOUCHING else high if abs(at_high) < _TOUCHING else None
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (middle, high) if gap(middle) * at_low > 0 else (low, middle)
    return low


def _between_lands(chain: list[_Piece], root: float, tip: float) -> list[_Piece]:
    """What lies between the radii of the lands; nothing, if the chain does not reach both."""
    outward, kept = math.copysign(1, tip - root), []
    for piece in chain:
        start, end = abs(piece.segment.start), abs(piece.segment.end)
        if outward * (end - root) > 0 and outward * (tip - start) > 0:
            is_below, is_above = outward * (root - start) > _TOUCHING, outward * (end - tip) > _TOUCHING
            piece = _cut(piece, root if is_below else None, tip if is_above else None)
            kept += [piece] if piece.segment.chord >= SAME_POINT / 2 else []
    ends = (abs(kept[0].segment.start), abs(kept[-1].segment.end)) if kept else (0, 0)
    return kept if math.dist(ends, (root, tip)) <= SAME_POINT else []


def _cut(piece: _Piece, start: float | None = None, end: float | None = None) -> _Piece:
    """Its part between two distances from the axis."""
    segment = piece.segment
    first, last = 0 if start is None else segment.fraction_at(start), 1 if end is None else segment.fraction_at(end)
    return piece._replace(segment=segment.part(first, last))


def _radii(segment: Segment) -> list[float]:
    return sorted((abs(segment.start), abs(segment.end)))
