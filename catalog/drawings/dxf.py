"""The contour and the data table as DXF, in mm."""

import io
import re
from typing import Any

from calculations import Datasheet, Member
from calculations.profile import Material, contour

from .symbols import symbol_parts
from .text import Wording, drawing_rows, notes

_ROW, _TEXT = 6.0, 2.5
_EDGES = (0.0, 85.0, 110.0, 140.0, 150.0)


def contour_dxf(member: Member, material: Material, warning: str = "", offset: float = 0.0) -> bytes:
    document = _document("PROFILE")
    vertices = contour(member.shape, material, offset=offset).vertices
    document.modelspace().add_lwpolyline(vertices, format="xyb", close=True, dxfattribs={"layer": "PROFILE"})
    document.header.custom_vars.append("designation", member.designation)
    document.header.custom_vars.append("material", material.value)
    if offset:
        document.header.custom_vars.append("offset", f"{offset:+g} mm")
    size = member.shape.nominal_major + 2 * abs(offset)
    if warning:
        # Below the contour and on a layer of its own, where a person sees it and a machine does not cut it.
        document.layers.add("WARNING", color=1)
        document.styles.add("WARNING", font="arial.ttf")
        placing = {"insert": (-size / 2, -0.58 * size), "width": size, "char_height": size / 45}
        document.modelspace().add_mtext(
            _literal(warning), dxfattribs={"layer": "WARNING", "style": "WARNING", **placing}
        )
    document.set_modelspace_vport((1.8 if warning else 1.1) * size)
    return _saved(document)


def table_dxf(sheet: Datasheet, wording: Wording) -> bytes:
    """One table for each member, side by side, hanging from the origin."""
    document = _document("TABLE")
    space, lowest = document.modelspace(), 0.0
    # An inch table has the metric values at its right.
    edges = (*_EDGES[:-1], _EDGES[-1] + 22 * any(entry.inch_decimals for entry in sheet.entries))
    tables = {f"{wording.say(member.kind.label)} {member.designation}": member.entries for member in sheet.members}
    tables = tables or {sheet.designation: ()}

    def line(x1: float, y1: float, x2: float, y2: float) -> None:
        space.add_line((x1, y1), (x2, y2), dxfattribs={"layer": "TABLE"})

    def write(text: str, x: float, y: float, attachment: int = 4, width: float = 0) -> None:
        placing = {"insert": (x, y), "attachment_point": attachment, "width": width}
        space.add_mtext(text, dxfattribs={"layer": "TABLE", "char_height": _TEXT, "style": "TABLE", **placing})

    document.styles.add("TABLE", font="arial.ttf")
    for index, (title, entries) in enumerate(tables.items()):
        left, right = index * edges[-1], (index + 1) * edges[-1]
        rows = drawing_rows((*sheet.entries, *entries), wording)
        bottom = -_ROW * (len(rows) + 1)
        lowest = min(lowest, bottom)
        write(_literal(title), left + 2, -_ROW / 2)
        for number, (label, symbol, value, unit) in enumerate(rows, 1):
            y = -_ROW * (number + 0.5)
            write(label, left + 2, y)
            write(
                "".join(rf"{{\H0.7x;\S^ {part};}}" if low else part for part, low in symbol_parts(symbol)),
                left + edges[1] + 2,
                y,
            )
            write(value, left + edges[3] - 2, y, attachment=6)
            write(unit, left + edges[3] + 1, y)
        for number in range(len(rows) + 2):
            line(left, -_ROW * number, right, -_ROW * number)
        for edge in (*edges[:3], edges[-1]):
            line(left + edge, 0 if edge in (0, edges[-1]) else -_ROW, left + edge, bottom)
    write(r"\P".join(map(_literal, notes(sheet, wording))), 0, lowest - 3, attachment=1, width=edges[-1] * len(tables))
    document.set_modelspace_vport(-1.3 * lowest, (edges[-1] * len(tables) / 2, lowest / 2))
    return _saved(document)


def _literal(text: str) -> str:
    """The name of an own spline is a user's text, in which MTEXT must find no codes."""
    return re.sub(r"([\\{}])", r"\\\1", text).replace("^", "^ ").replace("%%", "%%%%%%")


def _document(layer: str) -> Any:
    from ezdxf import units
    from ezdxf.filemanagement import new

    document = new("R2010", units=units.MM)
    document.layers.add(layer)
    return document


def _saved(document: Any) -> bytes:
    text = io.StringIO()
    document.write(text)
    return text.getvalue().encode()
