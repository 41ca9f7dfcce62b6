"""The contour of a hub or shaft: as vertices and arcs for drawing, and as exact segments for CAD and machines."""

import math
from dataclasses import dataclass
from enum import StrEnum
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from . import terms
from .errors import DesignationError
from .flanks import InvoluteFlanks
from .messages import Message
from .numeric import Real, rounded
from .outlines import Outline
from .outlines.offsetting import offset_outline
from .outlines.segments import SAME_POINT, Arc, Involute, Line, Segment
from .shape import Doubled, Shape

# In mm. Over two pins a chord's error counts about four times.
CHORD_ERROR = 0.0001
# A fillet keeps this much root land, in mm, so that no two vertices coincide.
_LEAST_LAND = 0.0005


class Material(StrEnum):
    MINIMUM = "min"
    MID = "mid"
    MAXIMUM = "max"

    @property
    def label(self) -> Message:
        return {
            Material.MINIMUM: Message("Minimum material"),
            Material.MID: Message("Mid tolerance"),
            Material.MAXIMUM: Message("Maximum material"),
        }[self]

    def within(self, least_to_most: tuple[float, float]) -> float:
        least, most = least_to_most
        return {Material.MINIMUM: least, Material.MID: (least + most) / 2, Material.MAXIMUM: most}[self]


class Vertex(NamedTuple):
    """A point in mm. `bulge` is tan(¼ of the arc's angle) to the next vertex, anticlockwise, as in DXF."""

    x: float
    y: float
    bulge: float


@dataclass(frozen=True)
class Contour:
    """One closed, anticlockwise outline about the origin, with the middle of a space on the positive y axis."""

    vertices: tuple[Vertex, ...]
    spaces: int
    width: float
    tip_diameter: float
    root_diameter: float
    root_radius: float


class _Polar(NamedTuple):
    """`bulge` and `starts_flank` describe the way to the next point."""

    diameter: float
    angle: float
    bulge: float = 0.0
    starts_flank: bool = False


class _Dimensions(NamedTuple):
    width: float
    tip: float
    root: float
    radius: float


def contour(
    shape: Shape, material: Material = Material.MID, chord_error: float = CHORD_ERROR, offset: float = 0.0
) -> Contour:
    """The outline at one material condition; a member without a tolerance has nominal flanks.

    An `offset` moves the vertices as `offset_outline` does. The dimensions remain those of the part.
    """
    dimensions = _dimensions(shape, material)
    if offset:
        pieces = offset_outline(exact_outline(shape, material), offset).segments()
        moved = tuple(vertex for piece in pieces for vertex in _vertices(piece, chord_error))
        return Contour(moved, shape.spaces, *dimensions)

    pitch, points = 2 * math.pi / shape.spaces, _one_space(shape, dimensions, chord_error)
    vertices = tuple(
        Vertex(*_cartesian(point.diameter, math.pi / 2 + space * pitch + point.angle), point.bulge)
        for space in range(shape.spaces)
        for point in points
    )
    return Contour(vertices, shape.spaces, *dimensions)


def one_space(shape: Shape, chord_error: float) -> Contour:
    """Of `contour` at mid tolerance, the vertices of the first space alone. The others are these, turned."""
    dimensions = _dimensions(shape, Material.MID)
    points = _one_space(shape, dimensions, chord_error)
    vertices = tuple(Vertex(*_cartesian(point.diameter, math.pi / 2 + point.angle), point.bulge) for point in points)
    return Contour(vertices, shape.spaces, *dimensions)


def _one_space(shape: Shape, dimensions: _Dimensions, chord_error: float) -> list[_Polar]:
    pitch, rising = 2 * math.pi / shape.spaces, _side(shape, dimensions, chord_error)
    bulges = [point.bulge for point in reversed(rising[:-1])] + [math.tan(rising[0].angle / 2)]
    falling = [_Polar(point.diameter, -point.angle, bulge) for point, bulge in zip(rising[::-1], bulges, strict=True)]
    rising[-1] = rising[-1]._replace(bulge=math.tan((pitch - 2 * rising[-1].angle) / 4))
    return falling + rising


def exact_outline(shape: Shape, material: Material = Material.MID) -> Outline:
    """The same outline as `contour`, with each flank in one piece."""
    side: list[Segment] = []
    flank = None
    for corner, following in pairwise(_side(shape, _dimensions(shape, material), chord_error=math.inf)):
        piece = _segment(shape, corner, following)
        if piece.chord >= SAME_POINT / 2:
            flank = len(side) if corner.starts_flank else flank
            side.append(piece)
    if flank is None or not (outline := Outline(tuple(side), flank, shape.spaces, shape.internal)).is_simple():
        raise DesignationError(Message("At this material condition the contour crosses itself; it is not drawn."))
    return outline


def assumptions(shape: Shape, outline: Contour) -> list[Message]:
    """What a contour shows that neither a standard nor a drawing has given."""
    low, high = sorted((outline.tip_diameter, outline.root_diameter))
    values = {
        "major_diameter": (terms.MAJOR_DIAMETER, high),
        "minor_diameter": (terms.MINOR_DIAMETER, low),
        "width": (terms.SPACE_WIDTH if shape.internal else terms.TOOTH_THICKNESS, outline.width),
        "root_radius": (terms.ROOT_RADIUS, outline.root_radius),
    }
    assumed = [
        Message("%(quantity)s %(value)s mm", quantity=name, value=rounded(value))
        for key, (name, value) in values.items()
        if key in shape.assumed
    ]
    notes = [Message("Not known, and assumed for the contour: %(values)s.", values=assumed)] if assumed else []
    if shape.unconfirmed:
        notes.append(Message("The contour has basic diameters, and its flanks are at unconfirmed limits."))
    return notes


def _cartesian(diameter: float, angle: float) -> tuple[float, float]:
    return diameter / 2 * math.cos(angle), diameter / 2 * math.sin(angle)


def _segment(shape: Shape, corner: _Polar, following: _Polar) -> Segment:
    start, end = (complex(*_cartesian(point.diameter, point.angle)) for point in (corner, following))
    if corner.starts_flank and isinstance(shape.flanks, InvoluteFlanks):
        return Involute.between(start, end, shape.flanks.base_diameter / 2, shape.outward)
    return Arc.between(start, end, 4 * math.atan(corner.bulge)) if corner.bulge else Line.between(start, end)


def _vertices(piece: Segment, chord_error: float) -> list[Vertex]:
    if isinstance(piece, Arc):
        return [Vertex(piece.start.real, piece.start.imag, math.tan(piece.sweep / 4))]
    return [Vertex(point.real, point.imag, 0.0) for point in map(piece.point, piece.chord_fractions(chord_error)[:-1])]


def _dimensions(shape: Shape, material: Material) -> _Dimensions:
    width = material.within(shape.width_range)
    return _Dimensions(width, material.within(shape.tip_range), *_choose_root(shape, width, material))


def _side(shape: Shape, dimensions: _Dimensions, chord_error: float) -> list[_Polar]:
    """The points of `_flank`, with their angles from the middle of the space as it is cut."""
    # With double spaces the two flanks of a space are one whole pitch further apart.
    spread = math.pi / shape.flanks.teeth if shape.doubled is Doubled.SPACES else 0.0
    side = [point._replace(angle=point.angle + spread) for point in _flank(shape, *dimensions, chord_error)]
    if side[-1].angle >= math.pi / shape.spaces:
        raise DesignationError(Message("At this material condition the teeth are pointed; no contour is drawn."))
    return side


def _fillet(shape: Shape, width: float, root: Real, radius: Real) -> tuple[Real, Real]:
    """For a fillet tangent to root and flank: the angle to its centre, and the diameter where the flank starts."""
    flanks, circle = shape.flanks, 2 * radius
    centre = root + shape.outward * circle
    angle, start = flanks.circle_angle(width, centre, circle), flanks.contact_diameter(width, centre, circle)
    if shape.internal or flanks.is_parallel:
        return angle, start
    # Inside the base circle there is no involute, and the flank goes on as a radial line.
    radial = np.isnan(start)
    radial_angle = flanks.half_space(width, flanks.base_diameter) - np.arcsin(circle / centre)
    return np.where(radial, radial_angle, angle), np.where(radial, np.sqrt(centre**2 - circle**2), start)


def _fits(shape: Shape, width: float, root: Real, radius: Real) -> Real:
    angle, flank_start = _fillet(shape, width, root, radius)
    return (angle * root >= _LEAST_LAND) & (shape.outward * (shape.form_diameter - flank_start) >= 0)


def _choose_root(shape: Shape, width: float, material: Material) -> tuple[float, float]:
    """A root diameter within its limits, and a fillet that fits the space without rising past the form diameter.

    The standard's radius comes first, then the root diameter of the material condition. In narrow spaces and
    shallow roots, where no root takes that radius, the nearest radius that fits is used.
    """
    wanted = material.within(shape.root_range)
    if not shape.root_radius:
        return wanted, 0.0
    if _fits(shape, width, wanted, shape.root_radius):
        return wanted, shape.root_radius
    roots = np.append(np.linspace(*shape.root_range, 41), wanted)[:, np.newaxis]
    radii = shape.root_radius * np.arange(2, 161)[np.newaxis, :] / 40
    fits = _fits(shape, width, roots, radii)
    if not fits.any() and not shape.is_known("root_radius"):
        return wanted, 0.0
    if not fits.any():
        raise DesignationError(Message("No root fillet fits between the form and root diameters; no contour is drawn."))
    # A larger radius still meets a minimum, so it costs far less than a smaller one.
    miss = radii / shape.root_radius - 1
    cost = np.maximum(-1000 * miss, miss) + 1e-3 * np.abs(roots - wanted) / shape.flanks.module
    row, column = np.unravel_index(np.argmin(np.where(fits, cost, np.inf)), fits.shape)
    return float(roots[row, 0]), float(radii[0, column])


def _flank(shape: Shape, width: float, tip: float, root: float, radius: float, chord_error: float) -> list[_Polar]:
    """From the end of the root land, through fillet, flank and chamfer, to the start of the tip land."""
    flanks = shape.flanks
    root_angle, flank_start = map(float, _fillet(shape, width, root, radius)) if radius else (0.0, root)
    flank_end = tip - 2 * shape.outward * shape.chamfer
    radial = not shape.internal and flank_start < flanks.base_diameter
    diameters = flanks.chord_diameters(flanks.base_diameter if radial else flank_start, flank_end, chord_error)
    points = [_Polar(float(d), float(a)) for d, a in zip(diameters, flanks.half_space(width, diameters), strict=True)]
    points[0] = points[0]._replace(starts_flank=True)
    if radial:
        points.insert(0, _Polar(flank_start, points[0].angle))

    if radius:
        chord = math.dist(_cartesian(root, root_angle), _cartesian(flank_start, points[0].angle))
        turn = 2 * math.asin(min(1.0, chord / (2 * radius)))
        points.insert(0, _Polar(root, root_angle, -shape.outward * math.tan(turn / 4)))
    elif not points[0].angle > 0:
        raise DesignationError(
            Message("At this material condition the flanks meet above the root; no contour is drawn.")
        )
    if shape.chamfer:
        # The chamfer takes as much off the tip land as off the height, but leaves half of the land.
        corner = float(flanks.half_space(width, tip))
        points.append(_Polar(tip, corner + min(2 * shape.chamfer / tip, (math.pi / flanks.teeth - corner) / 2)))
    return points
