"""The contour for controls and scripts, in mm: DXF R12 of lines and arcs, and points as CSV."""

import csv
import io
import math
import re
import textwrap
from collections.abc import Iterator, Sequence

from calculations.outlines import Outline
from calculations.outlines.fitting import lines_and_arcs, polygon
from calculations.outlines.segments import Arc, Segment

_Tag = tuple[int, str | int | float]

_HEAD: tuple[_Tag, ...] = (
    *((0, "SECTION"), (2, "HEADER"), (9, "$ACADVER"), (1, "AC1009"), (0, "ENDSEC")),
    *((0, "SECTION"), (2, "TABLES")),
    *((0, "TABLE"), (2, "LTYPE"), (70, 1)),
    *((0, "LTYPE"), (2, "CONTINUOUS"), (70, 0), (3, "Solid line"), (72, 65), (73, 0), (40, 0.0), (0, "ENDTAB")),
    *((0, "TABLE"), (2, "LAYER"), (70, 1)),
    *((0, "LAYER"), (2, "PROFILE"), (70, 0), (62, 7), (6, "CONTINUOUS"), (0, "ENDTAB")),
    *((0, "ENDSEC"), (0, "SECTION"), (2, "ENTITIES")),
)


def contour_r12(outline: Outline, notes: Sequence[str]) -> bytes:
    """The notes are comments: a control might cut a TEXT entity, or stop at it."""
    # The mark keeps a line of a user's text from looking like a keyword.
    comments = [(999, f"# {line}") for note in notes for line in textwrap.wrap(_ascii(note), 200)]
    entities = (tag for piece in lines_and_arcs(outline) for tag in _entity(piece))
    tags = (*comments, *_HEAD, *entities, (0, "ENDSEC"), (0, "EOF"))
    lines = (f"{code:3}\r\n{format(value, 'z.9f' if isinstance(value, float) else '')}\r\n" for code, value in tags)
    return "".join(lines).encode("ascii")


def points_csv(outline: Outline, notes: Sequence[str]) -> bytes:
    """The notes are a third cell of the header, so that all other lines are two numbers."""
    # Where Excel splits at semicolons, one in a user's text could start a formula.
    remark = " ".join(" ".join(notes).replace(";", ",").split())
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["x_mm", "y_mm", *([f"# {remark}"] if remark else [])])
    writer.writerows((f"{point.real:z.6f}", f"{point.imag:z.6f}") for point in polygon(outline))
    # Excel needs the byte-order mark for other letters, and scripts are better off without it.
    return text.getvalue().encode("ascii" if remark.isascii() else "utf-8-sig")


def _entity(piece: Segment) -> Iterator[_Tag]:
    yield from ((0, "ARC" if isinstance(piece, Arc) else "LINE"), (8, "PROFILE"))
    if isinstance(piece, Arc):
        # An ARC is always anticlockwise.
        first, last = (math.degrees(angle) % 360 for angle in sorted((piece.angle, piece.angle + piece.sweep)))
        yield from (*_point(10, piece.centre), (40, piece.radius), (50, first), (51, last))
    else:
        yield from (*_point(10, piece.start), *_point(11, piece.end))


def _point(code: int, point: complex) -> tuple[_Tag, ...]:
    return (code, point.real), (code + 10, point.imag), (code + 20, 0.0)


def _ascii(text: str) -> str:
    r"""
    >>> print(_ascii("30° \\"))
    30\U+00B0 \U+005C
    """
    return re.sub(r"[^ -~]|\\", lambda found: f"\\U+{ord(found[0]):04X}", text)
