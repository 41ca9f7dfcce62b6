"""What is in the files for CAD and machines, read back without a CAD kernel."""

import cmath
import csv
import io
import itertools
import math
import re
from collections import Counter
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pytest
import shapely

from calculations import lookup, own
from calculations.profile import Material
from catalog.drawings import files
from catalog.drawings.choices import Choices
from tests.contours import EACH_KIND, apart, as_pairs, buffered_ring, constructed_ring, shape_of
from tests.reference import enclosed_area

STRING = r"'(?:[^']|'')*'"
NAME = "=1+1;@x 'a' \\ \"Größe\" 泵轴 𠮷 #9999999"
OFFSETS = pytest.mark.parametrize("modules", [0, 0.1, -0.15])


def made(subject, kind, **choices):
    return files.draw(lookup(subject), kind, Choices(**choices), None).data


def with_offset(subject, kind, modules):
    """The file, and the ring that it should show."""
    shape = shape_of(subject)
    offset = round(modules * min(shape.flanks.module, 3), 3)
    ring = buffered_ring(shape, offset, Material.MAXIMUM) if offset else constructed_ring(shape, Material.MAXIMUM)
    return made(subject, kind, material=Material.MAXIMUM, offset=offset), ring


def read_dxf(data):
    document = ezdxf.read(io.StringIO(data.decode(), newline=None))
    assert not document.audit().errors
    return document


def traced(entity):
    """Points of a LINE or ARC, and its directions at both ends."""
    if entity.dxftype() == "LINE":
        start, end = (complex(point.x, point.y) for point in (entity.dxf.start, entity.dxf.end))
        return np.array([start, end]), end - start, end - start
    arc = entity.dxf
    sweep = math.radians((arc.end_angle - arc.start_angle) % 360)
    steps = np.linspace(0, sweep, 2 + int(sweep * math.sqrt(arc.radius / 0.0002)))
    spokes = np.exp(1j * (math.radians(arc.start_angle) + steps))
    return complex(arc.center.x, arc.center.y) + arc.radius * spokes, 1j * spokes[0], 1j * spokes[-1]


def followed(entities):
    """The points along entities that join in their order, and the angle at each joint."""
    pieces = [traced(entities[0])]
    for points, first, last in map(traced, entities[1:]):
        here = pieces[-1][0][-1]
        is_forward = abs(points[0] - here) < abs(points[-1] - here)
        pieces.append((points, first, last) if is_forward else (points[::-1], -last, -first))
    joints = list(itertools.pairwise([*pieces, pieces[0]]))
    assert max(abs(one[0][-1] - other[0][0]) for one, other in joints) < 1e-6
    turns = np.array([cmath.phase(other[1] / one[2]) for one, other in joints])
    return np.concatenate([points[:-1] for points, _, _ in pieces]), turns


@EACH_KIND
@OFFSETS
@pytest.mark.sweep
def test_r12_is_one_chain_of_lines_and_arcs_within_a_micron(subject, modules):
    data, expected = with_offset(subject, "r12.dxf", modules)
    document = read_dxf(data)
    entities = list(document.modelspace())
    assert document.dxfversion == "AC1009"
    assert {(entity.dxftype(), entity.dxf.layer) for entity in entities} <= {("LINE", "PROFILE"), ("ARC", "PROFILE")}
    ring, turns = followed(entities)
    assert apart(ring, expected) < 0.0005
    assert enclosed_area(ring) > 0
    # A joint is smooth, or a real corner of root, chamfer or tip. An offset can add a slight one at the base circle.
    assert modules or not any((abs(turns) > 0.001) & (abs(turns) < 0.1))
    assert sum(abs(turns) > 0.001) <= 6 * shape_of(subject).spaces


@pytest.mark.parametrize(("offset", "corners"), [(0, 2), (0.15, 0), (-0.15, 2)])
def test_r12_has_few_entities_and_corners_only_at_the_tips(offset, corners):
    entities = list(read_dxf(made("W 45x2x21x9g", "r12.dxf", offset=offset)).modelspace())
    assert sum(abs(followed(entities)[1]) > 1e-6) == 21 * corners
    assert len(entities) <= 21 * 18


def test_r12_has_no_arc_that_a_control_could_round_to_a_circle():
    entities = read_dxf(made("W 45x2x21x9g", "r12.dxf", offset=0.319)).modelspace()
    assert entities.query("LINE")
    assert min((arc.start_point - arc.end_point).magnitude for arc in entities.query("ARC")) > 0.002


@EACH_KIND
@OFFSETS
@pytest.mark.sweep
def test_points_are_a_closed_polygon_within_a_micron(subject, modules):
    data, expected = with_offset(subject, "csv", modules)
    header, *rows = csv.reader(io.StringIO(data.decode("utf-8-sig")))
    ring = np.array(rows, dtype=float) @ [1, 1j]
    assert (header[:2], rows[0]) == (["x_mm", "y_mm"], rows[-1])
    assert apart(ring[:-1], expected) < 0.0005
    assert shapely.LinearRing(as_pairs(ring)).is_simple


def test_points_without_remarks_are_plain():
    assert re.fullmatch(rb"x_mm,y_mm\r\n(-?\d+\.\d{6},-?\d+\.\d{6}\r\n)+", made("W 45x2x21x9g", "csv"))


@pytest.mark.parametrize("subject", ["W 80x10x6x9g", "NI 17x1.25x6(12)xH7x9H", "ISO 14 - EXT 8 x 46f7 x 50a11 x 9d10"])
@pytest.mark.parametrize("modules", [0.1, -0.15])
def test_default_dxf_and_svg_take_the_offset(subject, modules):
    data, expected = with_offset(subject, "dxf", modules)
    (outline,) = read_dxf(data).modelspace()
    assert (outline.dxftype(), outline.closed) == ("LWPOLYLINE", True)
    assert apart(followed(list(outline.virtual_entities()))[0], expected) < 0.0003
    root = ElementTree.fromstring(with_offset(subject, "svg", modules)[0])
    points = np.array(re.findall(r"(-?[\d.]+) (-?[\d.]+)(?=[ALZ])", root.find("{*}path").get("d")), dtype=float)
    assert shapely.distance(shapely.points(points * (1, -1)), shapely.LinearRing(as_pairs(expected))).max() < 0.0002
    assert abs(points).max() < -float(root.get("viewBox").split()[0])


def step_records(data):
    """By number: the entity, and its values without the strings."""
    body = re.sub(STRING, "''", data.decode("ascii").replace("\n", "")).partition("DATA;")[2]
    *records, end_of_data, end, rest = body.split(";")
    assert (end_of_data, end, rest) == ("ENDSEC", "END-ISO-10303-21", "")
    found = [re.fullmatch(r"(#\d+)=(\w*)\((.*)\)", record).groups() for record in records]
    assert len({number for number, _, _ in found}) == len(found)
    return {number: (entity, values) for number, entity, values in found}


def references(values):
    return re.findall(r"#\d+", values)


@EACH_KIND
def test_step_is_a_closed_shell_of_shared_edges(subject):
    shape = shape_of(subject)
    records = step_records(made(subject, "step", length=10, outside=200 if shape.internal else None))
    count = Counter(entity for entity, _ in records.values())
    assert {number for _, values in records.values() for number in references(values)} <= records.keys()
    assert (count["MANIFOLD_SOLID_BREP"], count["CLOSED_SHELL"], count["PRODUCT"]) == (1, 1, 1)

    uses = Counter()
    for loop in (values for entity, values in records.values() if entity == "EDGE_LOOP"):
        edges = [(*references(records[number][1]), records[number][1][-2]) for number in references(loop)]
        ends = [references(records[edge][1])[:2][:: 1 if sense == "T" else -1] for edge, sense in edges]
        assert all(one[1] == other[0] for one, other in itertools.pairwise([*ends, ends[0]]))
        uses.update(edges)
    every_edge = (number for number, (entity, _) in records.items() if entity == "EDGE_CURVE")
    assert uses == Counter(itertools.product(every_edge, "TF"))
    # Euler and Poincaré: a ring has one hole.
    faces = count["ADVANCED_FACE"] - count["FACE_BOUND"]
    assert count["VERTEX_POINT"] - count["EDGE_CURVE"] + faces == (0 if shape.internal else 2)

    measures = ("CARTESIAN_POINT", "DIRECTION", "VECTOR", "CIRCLE", "CYLINDRICAL_SURFACE")
    words = {word for entity, values in records.values() if entity in measures for word in re.split("[(),]", values)}
    assert [word for word in words if not re.fullmatch(r"|''|#\d+|-?\d+\.\d*", word)] == []


@pytest.mark.parametrize(("subject", "outside"), [("W 80x10x6x9g", None), ("NI 17x1.25x6(12)xH7x9H", 30)])
def test_step_faces_look_out_of_the_material(subject, outside):
    """Open CASCADE turns a solid that is inside out without a word, and other programs might not."""
    records = step_records(made(subject, "step", length=10, outside=outside))
    bore_or_shaft = shapely.Polygon(as_pairs(constructed_ring(shape_of(subject))))

    def follow(number, *path):
        return follow(references(records[number][1])[path[0]], *path[1:]) if path else number

    def vector(*path):
        return np.array(records[follow(*path)][1][4:-1].split(","), dtype=float)

    def is_material(point):
        is_inside = bore_or_shaft.contains(shapely.Point(point[:2]))
        return 0 < point[2] < 10 and (math.hypot(*point[:2]) < outside / 2 and not is_inside if outside else is_inside)

    for face, values in ((number, values) for number, (entity, values) in records.items() if entity == "ADVANCED_FACE"):
        surface, edge = follow(face, -1), follow(face, 0, 0, 0, 0)
        start, end = vector(edge, 0, 0), vector(edge, 1, 0)
        if records[surface][0] == "PLANE":
            normal = vector(surface, 0, 1)
            point = (0.49 * (outside or 0), 0, start[2]) if normal[2] else (start + end) / 2 + (0, 0, 5)
        elif records[surface][0] == "CYLINDRICAL_SURFACE":
            centre = vector(surface, 0, 0)
            normal = -vector(surface, 0, 2)
            point = centre + np.linalg.norm(start - centre) * normal + (0, 0, 5)
        else:
            along = vector(surface, 2) - vector(surface, 0)
            normal = np.cross(along / np.linalg.norm(along), vector(surface, 1) - vector(surface, 0)) / 10
            point = start + np.array([0, 0, 5])
        step = 0.001 * normal * (1 if values.endswith(".T.") else -1)
        assert (is_material(point - step), is_material(point + step)) == (True, False), records[surface][0]


def test_a_name_stays_text():
    subject = own.define(NAME, "external", teeth=12, module=2, pressure_angle=30)
    step = made(subject, "step", length=5)
    written = r"""'=1+1;@x ''a'' \\ "Gr\X2\00F6\X0\\X2\00DF\X0\e" \X2\6CF5\X0\\X2\8F74\X0\ \X4\00020BB7\X0\ #9999999'"""
    assert f"PRODUCT({written},{written}," in step.decode()
    assert len(step_records(step)) > 1000

    header = made(subject, "csv").decode("utf-8-sig").splitlines()[0]
    (cells,) = csv.reader([header])
    assert (len(cells), cells[2][:2], ";" in header, NAME.partition(";")[2] in cells[2]) == (3, "# ", False, True)

    r12 = made(subject, "r12.dxf")
    assert r12.startswith(rb"999" + b"\r\n" + rb"# =1+1;@x 'a' \U+005C " + b'"Gr' + rb"\U+00F6")
    assert {entity.dxftype() for entity in read_dxf(r12).modelspace()} <= {"LINE", "ARC"}
