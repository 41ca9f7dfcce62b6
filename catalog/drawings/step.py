"""A solid as STEP: ISO 10303-21 with the schema of AP214, in mm."""

import cmath
import textwrap
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from typing import Any, NamedTuple

from calculations import __version__
from calculations.outlines.fitting import spline
from calculations.outlines.segments import Arc, Involute, Segment
from calculations.outlines.solid import Solid


class _Raw(str):
    """A reference or a keyword, which is written as it is."""


_UNSET, _DERIVED, _UNSPECIFIED = _Raw("$"), _Raw("*"), _Raw(".UNSPECIFIED.")


class _Rim(NamedTuple):
    """One loop at one height. Edge n leads from vertex n to the next."""

    vertices: list[_Raw]
    edges: list[_Raw]


def solid_step(solid: Solid, name: str, notes: Sequence[str]) -> bytes:
    """The notes are the description of the file and of the product, which CAD shows among a part's properties."""
    data, program, description = _Data(), f"splinecat {__version__}", " ".join(notes)
    _product(data, name, description, _body(data, solid, name))
    now = datetime.now(UTC).isoformat(timespec="seconds")
    lines = (
        "ISO-10303-21;",
        "HEADER;",
        # A string of the header has at most 256 characters.
        _record("FILE_DESCRIPTION", textwrap.wrap(description, 250), "2;1") + ";",
        _record("FILE_NAME", name[:250], now, [""], [""], program, program, "") + ";",
        "FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }'));",
        "ENDSEC;",
        "DATA;",
        *(f"{number}={record};" for record, number in data.numbers.items()),
        "ENDSEC;",
        "END-ISO-10303-21;\n",
    )
    return "\n".join(lines).encode("ascii")


class _Data:
    """The numbered records. Equal ones are written once."""

    def __init__(self) -> None:
        self.numbers: dict[str, _Raw] = {}

    def add_text(self, record: str) -> _Raw:
        return self.numbers.setdefault(record, _Raw(f"#{len(self.numbers) + 1}"))

    def add(self, entity: str, *values: Any) -> _Raw:
        return self.add_text(_record(entity, *values))

    def item(self, entity: str, *values: Any) -> _Raw:
        """Of geometry or topology, whose first value is a name."""
        return self.add(entity, "", *values)

    def point(self, at: complex, z: float) -> _Raw:
        return self.item("CARTESIAN_POINT", (at.real, at.imag, float(z)))

    def direction(self, across: complex, z: float = 0.0) -> _Raw:
        return self.item("DIRECTION", (across.real, across.imag, z))

    def line(self, at: complex, z: float, direction: _Raw) -> _Raw:
        return self.item("LINE", self.point(at, z), self.item("VECTOR", direction, 1.0))

    def upright_axes(self, at: complex, z: float, up: float = 1.0, x_axis: complex = 1 + 0j) -> _Raw:
        return self.item("AXIS2_PLACEMENT_3D", self.point(at, z), self.direction(0j, up), self.direction(x_axis))

    def bound(self, edges: Iterable[tuple[_Raw, bool]], is_outer: bool = True) -> _Raw:
        oriented = [self.item("ORIENTED_EDGE", _DERIVED, _DERIVED, edge, sense) for edge, sense in edges]
        return self.item("FACE_OUTER_BOUND" if is_outer else "FACE_BOUND", self.item("EDGE_LOOP", oriented), True)


def _body(data: _Data, solid: Solid, name: str) -> _Raw:
    faces, floor, roof, up = [], [], [], data.direction(0j, 1.0)
    for loop in solid.loops:
        bottom, top = _rim(data, loop, 0.0), _rim(data, loop, solid.length)
        uprights = [
            data.item("EDGE_CURVE", low, high, data.line(piece.start, 0.0, up), True)
            for piece, low, high in zip(loop, bottom.vertices, top.vertices, strict=True)
        ]
        for index, piece in enumerate(loop):
            edges = bottom.edges[index], uprights[(index + 1) % len(loop)], top.edges[index], uprights[index]
            bound = data.bound(zip(edges, (True, True, False, False), strict=True))
            faces.append(data.item("ADVANCED_FACE", [bound], *_surface(data, piece, solid.length)))
        is_outer = loop is solid.loops[0]
        floor.append(data.bound(((edge, False) for edge in reversed(bottom.edges)), is_outer))
        roof.append(data.bound(((edge, True) for edge in top.edges), is_outer))
    for bounds, z, normal in ((floor, 0.0, -1.0), (roof, solid.length, 1.0)):
        faces.append(data.item("ADVANCED_FACE", bounds, data.item("PLANE", data.upright_axes(0j, z, normal)), True))
    return data.add("MANIFOLD_SOLID_BREP", name, data.item("CLOSED_SHELL", faces))


def _rim(data: _Data, loop: list[Segment], z: float) -> _Rim:
    vertices = [data.item("VERTEX_POINT", data.point(piece.start, z)) for piece in loop]
    ends = zip(loop, vertices, vertices[1:] + vertices[:1], strict=True)
    return _Rim(vertices, [data.item("EDGE_CURVE", a, b, _curve(data, piece, z), True) for piece, a, b in ends])


def _curve(data: _Data, piece: Segment, z: float) -> _Raw:
    if isinstance(piece, Arc):
        return data.item("CIRCLE", data.upright_axes(piece.centre, z, piece.sense, _seam(piece)), piece.radius)
    if isinstance(piece, Involute):
        curve = spline(piece)
        points, knots = [data.point(point, z) for point in curve.points], (curve.multiplicities, curve.knots)
        return data.item("B_SPLINE_CURVE_WITH_KNOTS", 5, points, _UNSPECIFIED, False, False, *knots, _UNSPECIFIED)
    return data.line(piece.start, z, data.direction(piece.direction(0)))


def _surface(data: _Data, piece: Segment, length: float) -> tuple[_Raw, bool]:
    """With whether its normal points out of the material, which is to the right of the piece."""
    if isinstance(piece, Arc):
        axes = data.upright_axes(piece.centre, 0.0, x_axis=_seam(piece))
        return data.item("CYLINDRICAL_SURFACE", axes, piece.radius), piece.sweep > 0
    if isinstance(piece, Involute):
        curve = spline(piece)
        net = [(data.point(point, 0.0), data.point(point, length)) for point in curve.points]
        knots = curve.multiplicities, (2, 2), curve.knots, (0.0, length)
        form = _UNSPECIFIED, False, False, False
        return data.item("B_SPLINE_SURFACE_WITH_KNOTS", 5, 1, net, *form, *knots, _UNSPECIFIED), True
    along = piece.direction(0)
    axes = data.item("AXIS2_PLACEMENT_3D", data.point(piece.start, 0.0), *map(data.direction, (-1j * along, along)))
    return data.item("PLANE", axes), True


def _seam(arc: Arc) -> complex:
    """Where its circle starts: opposite the arc, so that no reader has to split the face."""
    return -cmath.rect(1, arc.angle + arc.sweep / 2)


def _product(data: _Data, name: str, description: str, body: _Raw) -> None:
    millimetre = data.add_text("(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.))")
    radian = data.add_text("(NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.))")
    steradian = data.add_text("(NAMED_UNIT(*) SI_UNIT($,.STERADIAN.) SOLID_ANGLE_UNIT())")
    uncertainty = data.add(
        "UNCERTAINTY_MEASURE_WITH_UNIT", _Raw("LENGTH_MEASURE(1.E-06)"), millimetre, "distance_accuracy_value", ""
    )
    space = data.add_text(
        f"(GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({uncertainty})) "
        f"GLOBAL_UNIT_ASSIGNED_CONTEXT(({millimetre},{radian},{steradian})) REPRESENTATION_CONTEXT('',''))"
    )
    shape = data.add("ADVANCED_BREP_SHAPE_REPRESENTATION", name, [data.upright_axes(0j, 0.0), body], space)
    application = data.add("APPLICATION_CONTEXT", "core data for automotive mechanical design processes")
    data.add("APPLICATION_PROTOCOL_DEFINITION", "international standard", "automotive_design", 2000, application)
    product = data.add("PRODUCT", name, name, description, [data.add("PRODUCT_CONTEXT", "", application, "mechanical")])
    data.add("PRODUCT_RELATED_PRODUCT_CATEGORY", "part", _UNSET, [product])
    version = data.add("PRODUCT_DEFINITION_FORMATION", "", "", product)
    stage = data.add("PRODUCT_DEFINITION_CONTEXT", "part definition", application, "design")
    definition = data.add("PRODUCT_DEFINITION", "design", "", version, stage)
    data.add("SHAPE_DEFINITION_REPRESENTATION", data.add("PRODUCT_DEFINITION_SHAPE", "", "", definition), shape)


def _record(entity: str, *values: Any) -> str:
    return entity + _value(values)


def _value(value: Any) -> str:
    r"""
    >>> print(_value([1, 2.0, -1e-7, True, "Ø 1' \\"]))
    (1,2.,-0.0000001,.T.,'\X2\00D8\X0\ 1'' \\')
    """
    if isinstance(value, _Raw):
        return value
    if isinstance(value, float):
        return f"{value:z.12f}".rstrip("0")
    if isinstance(value, str):
        return "'" + "".join(map(_character, value)) + "'"
    if isinstance(value, bool):
        return ".T." if value else ".F."
    if isinstance(value, int):
        return str(value)
    # The loop of an end face names thousands of edges, and some readers have a limit on a line.
    return "(" + (",\n" if len(value) > 20 else ",").join(map(_value, value)) + ")"


def _character(character: str) -> str:
    if " " <= character <= "~":
        return character * 2 if character in "'\\" else character
    code = ord(character)
    return f"\\X2\\{code:04X}\\X0\\" if code <= 0xFFFF else f"\\X4\\{code:08X}\\X0\\"
