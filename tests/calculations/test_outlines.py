"""Exact outlines, their offsets and their approximations, against the construction and against Shapely."""

import cmath
import itertools
import math
import random
import re

import numpy as np
import pytest
import shapely

from calculations import ALL_STANDARDS, DesignationError, InputError, Kind, own
from calculations.outlines import fitting
from calculations.outlines.offsetting import offset_outline
from calculations.outlines.segments import Involute
from calculations.outlines.solid import extruded
from calculations.profile import Material, contour, exact_outline
from tests.contours import EACH_KIND, SUBJECTS, apart, as_pairs, buffered_ring, constructed_ring, distances, shape_of
from tests.reference import distance_to_polyline, enclosed_area, unwound_flank


def points_of(outline):
    return np.array([piece.point(at) for piece in outline.segments() for at in piece.chord_fractions(2e-5)[:-1]])


def largest_offset(outline, sign):
    with pytest.raises(InputError) as refusal:
        offset_outline(outline, sign * 100)
    return float(re.search(r"largest that works is (\S+) mm", str(refusal.value))[1])


def widest_gap(chain):
    return max(abs(one.end - other.start) for one, other in itertools.pairwise([*chain, chain[0]]))


@EACH_KIND
def test_exact_outline_is_the_constructed_one(subject):
    shape = shape_of(subject)
    for material in (Material.MINIMUM, Material.MAXIMUM):
        outline = exact_outline(shape, material)
        assert widest_gap(outline.segments()) < 1e-9
        assert apart(points_of(outline), constructed_ring(shape, material)) < 0.00005


@EACH_KIND
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.sweep
def test_offset_is_shapelys_buffer_up_to_the_named_limit(subject, sign):
    shape = shape_of(subject)
    outline = exact_outline(shape)
    limit = largest_offset(outline, sign)
    usual = sign * min(abs(limit) / 2, shape.flanks.module / 3)
    assert apart(points_of(offset_outline(outline, usual)), buffered_ring(shape, usual)) < 0.0002
    # At large offsets Shapely's buffer cuts corners. The distance still tells.
    extreme = offset_outline(outline, limit)
    assert widest_gap(extreme.segments()) < 1e-6
    assert shapely.LinearRing(as_pairs(points_of(extreme))).is_simple
    assert distances(points_of(extreme), constructed_ring(shape)) == pytest.approx(abs(limit), abs=0.0001)
    with pytest.raises(InputError, match="too large"):
        offset_outline(outline, limit + sign * 0.001)


@pytest.mark.parametrize(
    ("subject", "offset", "cause"),
    [
        # The standard's fillet is 0.16·m.
        ("W 45x2x21x9g", 0.33, r"radius of only 0\.32 mm\. The largest that works is 0\.32 mm"),
        ("W 45x2x21x9g", -3, "teeth would be cut through or come to a point"),
        ("N 45x2x21x9H", -3, "teeth would be cut through or come to a point"),
        (SUBJECTS["own sharp root"], 3, "spaces would close"),
        (SUBJECTS["ISO 14 shaft"], 3, "nothing would be left of the flanks"),
        # Grooves of 2 mm close at half of that.
        ("grooves", 1.5, r"spaces would close.* works is 0\.999 mm"),
        # Keys of 2 mm are cut through likewise.
        ("keys", -1.5, r"cut through.* works is -0\.999 mm"),
    ],
)
def test_refusal_names_cause_and_limit(subject, offset, cause):
    if member := {"grooves": "internal", "keys": "external"}.get(subject):
        subject = own.define(
            "x", member, flanks="straight", teeth=6, minor_nominal=20, major_nominal=30, width_nominal=2
        )
    with pytest.raises(InputError, match=cause) as refusal:
        offset_outline(exact_outline(shape_of(subject)), offset)
    assert refusal.value.field == "offset"


def test_tooth_that_is_thinnest_at_its_neck_is_not_cut_off():
    numbers = {"teeth": 5, "module": 4, "pressure_angle": 14, "major_nominal": 25, "minor_nominal": 6}
    shape = shape_of(own.define("Necked", "external", width_nominal=6, root_radius=0.5, **numbers))
    limit, area = largest_offset(exact_outline(shape), -1), shapely.Polygon(as_pairs(constructed_ring(shape)))
    assert [shapely.get_num_geometries(area.buffer(limit + step, quad_segs=64)) for step in (0.002, -0.002)] == [1, 6]


@pytest.mark.parametrize("offset", [math.nan, math.inf, -1e9, 1e-9])
def test_impossible_offset(offset):
    with pytest.raises(InputError, match="must be 0, or a number"):
        contour(shape_of("W 45x2x21x9g"), offset=offset)


@pytest.mark.sweep
def test_random_sizes_at_random_offsets_keep_their_distance_and_stay_simple():
    chance = random.Random(4156)
    for standard, kind in itertools.product(ALL_STANDARDS.values(), Kind):
        for size in chance.sample(standard.sizes, 12):
            shape = chance.choice(list(standard.likely_shapes(size.designation, kind).values()))
            outline = exact_outline(shape, chance.choice(list(Material)))
            offset = round(largest_offset(outline, chance.choice((1, -1))) * chance.random(), 3)
            before, after = (np.array(fitting.polygon(item)[1:]) for item in (outline, offset_outline(outline, offset)))
            assert shapely.LinearRing(as_pairs(after)).is_simple, size.designation
            assert distances(after, before) == pytest.approx(abs(offset), abs=0.0006), size.designation


def test_chamfer_that_reaches_into_the_fillet_is_refused():
    numbers = {"teeth": 6, "minor_nominal": 20, "major_nominal": 24, "width_nominal": 5}
    shape = shape_of(own.define("x", "external", flanks="straight", root_radius=0.9, chamfer=1.6, **numbers))
    with pytest.raises(DesignationError, match="crosses itself"):
        exact_outline(shape)


def test_straight_sided_shaft_takes_a_fillet():
    assert contour(shape_of(SUBJECTS["own straight shaft"])).root_radius == 0.4


def de_boor(spline, at):
    knots = np.repeat(spline.knots, spline.multiplicities)
    span = np.searchsorted(knots, at, side="right") - 1
    points = list(spline.points[span - 5 : span + 1])
    for level in range(1, 6):
        for index in range(5, level - 1, -1):
            low, high = knots[span - 5 + index], knots[span + 1 + index - level]
            points[index] = points[index - 1] + (at - low) / (high - low) * (points[index] - points[index - 1])
    return points[5]


@pytest.mark.parametrize(
    ("text", "m", "z"), [("W 80x10x6x9g", 10, 6), ("N 80x10x6x9H", 10, 6), ("W 45x2x21x9g", 2, 21)]
)
def test_spline_is_within_a_hundredth_of_a_micron_and_never_stands_still(text, m, z):
    shape = shape_of(text)
    (flank,) = (piece for piece in exact_outline(shape).side if isinstance(piece, Involute))
    spline, exact = fitting.spline(flank), unwound_flank(m, z, 30, contour(shape).width, shape.internal)
    points = [de_boor(spline, at) for at in np.linspace(0, spline.knots[-1], 60, endpoint=False)]
    assert max(distance_to_polyline(point, exact)[0] for point in as_pairs(points)) < 0.000012
    assert abs(cmath.phase((spline.points[1] - spline.points[0]) / flank.direction(0))) < 1e-6


def test_solid_keeps_the_material_on_the_left():
    shape = shape_of("N 45x2x21x9H")
    rim, bore = (
        enclosed_area(np.array([piece.point(at) for piece in loop for at in np.arange(200) / 200]))
        for loop in extruded(exact_outline(shape), 10, outside=60).loops
    )
    assert (rim, bore) == pytest.approx((math.pi * 30**2, -enclosed_area(constructed_ring(shape))), rel=1e-4)
