"""Contours as SVG, at true size in mm."""

import math
import textwrap
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from django.utils.html import escape

from calculations import Member
from calculations.profile import Contour, Material, Vertex, contour


def path_data(vertices: tuple[Vertex, ...], decimals: int = 5) -> str:
    """A closed path. SVG's y axis points down, so y changes sign and arcs their sense."""
    steps = [f"M{vertices[0].x:.{decimals}f} {-vertices[0].y:.{decimals}f}"]
    for start, end in pairwise((*vertices, vertices[0])):
        steps.append(f"{_command(start, end[:2], decimals)}{end.x:.{decimals}f} {-end.y:.{decimals}f}")
    return "".join(steps) + "Z"


def repeated_path(space: Contour) -> str:
    """For a picture, the closed path of all spaces, from the vertices of one."""
    points = np.array([complex(x, y) for x, y, _bulge in space.vertices])
    turns = np.exp(2j * math.pi / space.spaces * np.arange(space.spaces))
    ends = np.roll(np.outer(turns, points), -1).ravel()
    steps = (
        _command(start, (end.real, end.imag), 3) + "%.3f %.3f" for start, end in zip(space.vertices, ends, strict=False)
    )
    coordinates = np.append(points[0], ends).conj().view(float).tolist()
    return f"M%.3f %.3f{''.join(steps) * space.spaces}Z" % tuple(coordinates)


def _command(start: Vertex, end: Sequence[float], decimals: int) -> str:
    if not start.bulge:
        return "L"
    radius = math.dist(start[:2], end) * (1 + start.bulge**2) / (4 * abs(start.bulge))
    return f"A{radius:.{decimals}f} {radius:.{decimals}f} 0 0 {int(start.bulge < 0)} "


def outer_radius(outline: Contour) -> float:
    return max(outline.tip_diameter, outline.root_diameter) / 2


def title(member: Member, offset: float) -> str:
    return member.designation + (f" (offset {offset:+g} mm)" if offset else "")


def contour_svg(member: Member, material: Material, warning: str = "", offset: float = 0.0) -> str:
    outline = contour(member.shape, material, offset=offset)
    half = math.ceil(outer_radius(outline) + abs(offset) + 1)
    # A Chinese character is twice as wide as a letter.
    lines, leading = textwrap.wrap(warning, 32 if max(warning, default="") >= "\u3000" else 60), half / 14
    height = 2 * half + math.ceil(leading * (len(lines) + 1) if lines else 0)
    text = "".join(
        f'<text x="{1 - half}" y="{half + row * leading:.2f}" font-size="{0.75 * leading:.2f}" fill="red">'
        f"{escape(line)}</text>\n"
        for row, line in enumerate(lines, 1)
    )
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{2 * half}mm" height="{height}mm" '
        f'viewBox="{-half} {-half} {2 * half} {height}">\n<title>{escape(title(member, offset))}</title>\n'
        f'<path id="PROFILE" fill="none" stroke="black" stroke-width="0.05" d="{path_data(outline.vertices)}"/>\n'
        f"{text}</svg>\n"
    )
