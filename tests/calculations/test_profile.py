import itertools
import math

import numpy as np
import pytest
from shapely import LinearRing, Polygon

from calculations import STANDARDS, Kind, lookup
from calculations.profile import Material, contour
from tests.reference import distance_to_polyline, unwound_flank


def traced(vertices):
    """The vertices with seven more points on each arc."""
    points = []
    for (x, y, bulge), (next_x, next_y, _) in itertools.pairwise(vertices):
        start, end = complex(x, y), complex(next_x, next_y)
        points.append(start)
        if bulge:
            turn = 4 * math.atan(bulge)
            centre = start + (end - start) / (1 - np.exp(1j * turn))
            points.extend(centre + (start - centre) * np.exp(1j * turn * np.arange(1, 8) / 8))
    return np.array(points)


def one_pitch(outline):
    return traced(outline.vertices[: len(outline.vertices) // outline.spaces + 1])


def check(member, material):
    outline = contour(member.shape, material, chord_error=0.005)
    pitch = one_pitch(outline)
    # A curve whose polar angle only grows cannot cross itself. Fillets below the base circle may lean back.
    if not (np.diff(np.unwrap(np.angle(pitch))) > 0).all():
        ring = traced(outline.vertices + outline.vertices[:1])
        assert LinearRing(np.column_stack([ring.real, ring.imag])).is_simple
    assert member.minor_diameter.min - 0.001 <= 2 * abs(pitch).min() <= member.minor_diameter.max + 0.001
    assert member.major_diameter.min - 0.001 <= 2 * abs(pitch).max() <= member.major_diameter.max + 0.001


@pytest.mark.parametrize("kind", Kind)
@pytest.mark.parametrize("standard", STANDARDS.values(), ids=STANDARDS)
@pytest.mark.sweep
def test_every_tabulated_size_has_a_simple_contour_within_its_diameters(standard, kind):
    fields = standard.common_tolerances(kind)
    for index, size in enumerate(standard.printed_sizes()):
        member = lookup(size.designation.with_members({kind: fields[index % len(fields)]})).only_member()
        check(member, list(Material)[index // len(fields) % 3])


@pytest.mark.parametrize("material", Material)
@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("A 120x3x19(38)xH7h6x9H9e", {}),
        ("I 17x1.25x6(12)xH7h6x9H9e", {}),
        ("I 8x0.5x14xH7h6x9H9e", {}),
        ("W 15x2x6x9g", {"shaft_method": "cold_rolling"}),
        ("6x0.8x6x12F12a", {}),
        ("INT 10z x 0.25m x 45ST x 7H", {}),
        ("INT/EXT 6z x 2m x 30R x 5H/5h", {"root_grade": 14}),
    ],
)
def test_special_forms(text, options, material):
    for member in lookup(text, **options).members:
        check(member, material)


@pytest.mark.parametrize("text", ["W 80x10x6x9g", "N 500x10x48x9H", "N 6x0.5x10x9H", "EXT 10z x 2.5m x 45 x 6h"])
def test_flank_is_within_a_micron_of_the_involute(text):
    sheet = lookup(text)
    member = sheet.only_member()
    outline = contour(member.shape)
    exact = unwound_flank(sheet.m, sheet.z, sheet.alpha, outline.width, member.shape.internal)
    vertices = outline.vertices[: len(outline.vertices) // outline.spaces]
    chords = [(a, b) for a, b in itertools.pairwise(vertices) if not a.bulge and a.x < 0]
    assert len(chords) > 3
    for a, b in chords:
        assert distance_to_polyline(np.array([(a.y + b.y) / 2, -(a.x + b.x) / 2]), exact)[0] < 0.001


def test_material_conditions_of_figure_6():
    sheet = lookup("120x3x38x9H8f")
    widths = [[round(contour(member.shape, material).width, 3) for material in Material] for member in sheet.members]
    assert widths == [[6.361, 6.333, 6.305], [6.180, 6.200, 6.220]]


def test_double_teeth_fill_the_mating_double_spaces():
    rings = (traced(contour(member.shape).vertices) for member in lookup("A 120x3x19(38)xH7h6x9H9e").members)
    bore, shaft = rings
    # Turn the shaft by half of a double pitch, which puts a tooth where the hub has a space.
    bore, shaft = (
        Polygon(np.column_stack([ring.real, ring.imag])) for ring in (bore, shaft * np.exp(1j * math.pi / 19))
    )
    assert bore.contains(shaft)
    assert shaft.area / bore.area > 0.99
