"""Contours as SVG, at true size in mm."""

import math
from itertools import pairwise

from django.utils.html import escape

from calculations import Member
from calculations.profile import Contour, Material, Vertex, contour


def path_data(vertices: tuple[Vertex, ...], decimals: int = 5) -> str:
    """A closed path. SVG's y axis points down, so y changes sign and arcs their sense."""
    steps = [f"M{vertices[0].x:.{decimals}f} {-vertices[0].y:.{decimals}f}"]
    for start, end in pairwise((*vertices, vertices[0])):
        point = f"{end.x:.{decimals}f} {-end.y:.{decimals}f}"
        if start.bulge:
            radius = math.dist(start[:2], end[:2]) * (1 + start.bulge**2) / (4 * abs(start.bulge))
            steps.append(f"A{radius:.{decimals}f} {radius:.{decimals}f} 0 0 {int(start.bulge < 0)} {point}")
        else:
            steps.append(f"L{point}")
    return "".join(steps) + "Z"


def outer_radius(outline: Contour) -> float:
    return max(outline.tip_diameter, outline.root_diameter) / 2


def contour_svg(member: Member, material: Material) -> str:
    outline = contour(member.shape, material)
    half = math.ceil(outer_radius(outline) + 1)
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{2 * half}mm" height="{2 * half}mm" '
        f'viewBox="{-half} {-half} {2 * half} {2 * half}">\n<title>{escape(member.designation)}</title>\n'
        f'<path id="PROFILE" fill="none" stroke="black" stroke-width="0.05" d="{path_data(outline.vertices)}"/>\n'
        "</svg>\n"
    )
