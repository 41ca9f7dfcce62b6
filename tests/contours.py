"""A member of every kind that has a contour, and its outline by the construction in `reference`."""

from functools import cache

import numpy as np
import pytest
import shapely

from calculations import lookup, own
from calculations.profile import Material, contour
from tests.reference import constructed_side, whole_ring

_INCH = "ANSI B92.1 {} 13T 8/16 30° {} ROOT SIDE FIT CLASS 5"
_STRAIGHT = {"flanks": "straight", "teeth": 4, "minor_nominal": 20, "major_nominal": 26, "width_nominal": 7}
_INVOLUTE = {"teeth": 9, "module": 3, "pressure_angle": 20, "width_min": 4.65, "width_max": 4.7}
SUBJECTS = {
    "DIN shaft": "W 45x2x21x9g",
    "DIN hub": "N 45x2x21x9H",
    "DIN without tolerance": "W 20x1.25x14",
    "DIN radial flanks": "W 80x10x6x9g",
    "DIN hub of few teeth": "N 6x0.8x6x9H",
    "DIN double teeth": "WA 120x3x19(38)xh6x8f",
    "DIN double spaces": "NA 120x3x19(38)xH7x9H",
    "DIN chamfered hub": "NI 17x1.25x6(12)xH7x9H",
    "DIN shaft with double spaces": "WI 17x1.25x6(12)xh6x9e",
    "DIN chamfered shaft": "WA 20x1x18xh6x9e",
    "GB/T flat root": "EXT 12z x 2.5m x 30P x 5f",
    "GB/T fillet root": "INT 12z x 2.5m x 30R x 5H",
    "GB/T few teeth": "EXT 6z x 2m x 30R x 5h",
    "GB/T 37.5": "EXT 14z x 1m x 37.5 x 6e",
    "GB/T 45": "INT 16z x 0.25m x 45 x 6H",
    "GB/T straight flanks": "INT 24z x 1.5m x 45ST x 6H",
    "ISO 14 shaft": "ISO 14 - EXT 8 x 46f7 x 50a11 x 9d10",
    "ISO 14 hub": "ISO 14 - INT 6 x 23H7 x 28H10 x 6H9",
    "ANSI shaft": _INCH.format("EXT", "FILLET"),
    "ANSI hub": _INCH.format("INT", "FLAT"),
    "own undercut": own.define(
        "Pinion", "external", major_nominal=33, minor_nominal=19.5, root_radius=0.9, chamfer=0.3, **_INVOLUTE
    ),
    "own sharp root": own.define("Sharp", "external", major_nominal=33, minor_nominal=22, **_INVOLUTE),
    "own hub near the base circle": own.define("Ring", "internal", major_nominal=32, minor_nominal=25.375, **_INVOLUTE),
    "own straight shaft": own.define("Keys", "external", root_radius=0.4, chamfer=0.3, **_STRAIGHT),
    "own straight hub": own.define("Grooves", "internal", root_radius=0.4, chamfer=0.3, **_STRAIGHT),
}
EACH_KIND = pytest.mark.parametrize("subject", SUBJECTS.values(), ids=SUBJECTS)


def shape_of(subject):
    return lookup(subject).only_member().shape


@cache
def constructed_ring(shape, material=Material.MID):
    """Only the four chosen dimensions come from the product; other tests hold those against the limits."""
    chosen = contour(shape, material, chord_error=1)
    side = constructed_side(shape, chosen.width, chosen.tip_diameter, chosen.root_diameter, chosen.root_radius)
    # Fewer points, within 0.01 µm.
    return whole_ring(as_complex(shapely.LineString(as_pairs(side)).simplify(1e-5)), shape.spaces)


@cache
def buffered_ring(shape, offset, material=Material.MID):
    """Shapely's idea of the offset."""
    area = shapely.Polygon(as_pairs(constructed_ring(shape, material)))
    return as_complex(area.buffer(-offset if shape.internal else offset, quad_segs=128).exterior)[:-1]


def as_pairs(points):
    return np.column_stack([np.real(points), np.imag(points)])


def as_complex(geometry):
    return shapely.get_coordinates(geometry) @ [1, 1j]


def distances(ring, other):
    """From corners and middles of edges of one closed polygon to another. The teeth repeat, so a sample will do."""
    points = np.concatenate([ring, (ring + np.roll(ring, 1)) / 2])
    sample = shapely.points(as_pairs(np.random.default_rng(0).permutation(points)[:800]))
    edges = shapely.linestrings(np.stack([as_pairs(other), as_pairs(np.roll(other, 1))], axis=1))
    return shapely.STRtree(edges).query_nearest(sample, return_distance=True, all_matches=False)[1]


def apart(ring, other):
    return max(distances(ring, other).max(), distances(other, ring).max())
