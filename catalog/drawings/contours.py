"""The contour or the solid of one member, in each format, with what its reader must be told."""

from collections.abc import Sequence

from calculations import Member
from calculations.messages import Message, format_number
from calculations.outlines.offsetting import offset_outline
from calculations.outlines.solid import extruded
from calculations.profile import exact_outline

from ..language import say
from .choices import SOLIDS, Choices
from .dxf import contour_dxf
from .machine_files import contour_r12, points_csv
from .step import solid_step
from .svg import contour_svg, title

# These draw a warning where a person sees it. The others can only hold it where nobody looks unprompted.
_SHOWING_WARNINGS = ("dxf", "svg")


def contour_file(member: Member, kind: str, choices: Choices, warnings: Sequence[Message]) -> bytes:
    material, offset = choices.material, choices.offset
    if kind in _SHOWING_WARNINGS:
        note = " ".join(map(say, warnings))
        return (
            contour_dxf(member, material, note, offset)
            if kind == "dxf"
            else contour_svg(member, material, note, offset).encode()
        )
    outline = exact_outline(member.shape, material)
    heading = Message("%(spline)s: %(material)s, in mm.", spline=member.designation, material=material.label)
    remarks = [*offset_remarks(offset), *(Message("Warning: %(text)s", text=warning) for warning in warnings)]
    if kind in SOLIDS:
        solid = extruded(outline, choices.length, choices.outside, offset)
        return solid_step(solid, title(member, offset), [say(note) for note in (heading, *remarks)])
    moved = offset_outline(outline, offset)
    if kind == "csv":
        return points_csv(moved, [say(note) for note in (heading, *remarks)] if remarks else [])
    # In English, since R12 is ASCII.
    return contour_r12(moved, [heading, *remarks])


def offset_remarks(offset: float) -> list[Message]:
    if offset > 0:
        return [Message("The contour has an offset of +%(offset)s mm, away from the material.", offset=offset)]
    return [Message("The contour has an offset of %(offset)s mm, into the material.", offset=offset)] if offset else []


def name_suffix(kind: str, choices: Choices, has_warning: bool) -> str:
    """
    >>> name_suffix("step", Choices(offset=-0.15, length=30.0, outside=62.5), has_warning=True)
    '_mid_L30_D62.5_offset-0.15_WARNING'
    """
    numbers = {"L": choices.length, "D": choices.outside, "offset+" if choices.offset > 0 else "offset": choices.offset}
    parts = [choices.material.value, *(label + format_number(value) for label, value in numbers.items() if value)]
    return "".join(f"_{part}" for part in parts) + ("_WARNING" if has_warning and kind not in _SHOWING_WARNINGS else "")
