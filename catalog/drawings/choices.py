"""What a person chooses for a contour or a solid, read alike from page, API and command."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from calculations import InputError
from calculations.messages import Message
from calculations.numeric import read_length
from calculations.profile import Material

from ..text import fold

SOLIDS = ("step", "stp")
CONTOURS = ("dxf", "svg", "r12.dxf", "csv", *SOLIDS)
_LONGEST_NUMBER = 40


class Choices(NamedTuple):
    """Lengths in mm. `length` is that of the solid, and never the datasheet's option of that name."""

    material: Material = Material.MID
    offset: float = 0.0
    length: float | None = None
    outside: float | None = None
    unit: str | None = None


def read_choices(
    kind: str, material: str, offset: str | None, length: str | None, outside: str | None, unit: str | None = None
) -> Choices:
    """What is empty is not given. What does not apply to the kind of file is an error, not ignored."""
    choices = Choices(
        Material(material),
        _number(offset, "offset") or 0.0,
        _number(length, "length"),
        _number(outside, "outside"),
        unit or None,
    )
    if unit and unit != "mm" and kind in CONTOURS:
        raise InputError(Message("A contour or a solid is always in mm."), "unit")
    if choices.offset and kind not in CONTOURS:
        raise InputError(Message("Only a contour or a solid can have an offset."), "offset")
    for field, value in (("length", choices.length), ("outside", choices.outside)):
        if value is not None and kind not in SOLIDS:
            raise InputError(Message("Only a STEP solid has a length and an outside diameter."), field)
    return choices


def split_length(kind: str, query: Mapping[str, Any]) -> tuple[str | None, str | None]:
    """The solid's length and the GB/T option in an address, where both go by the name `length`.

    >>> split_length("step", {"length": "30"}), split_length("dxf", {"length": "30"})
    (('30', None), (None, '30'))
    >>> split_length("step", {"solid_length": "30", "length": "40"})
    ('30', '40')
    """
    solid, length = query.get("solid_length"), query.get("length")
    return (length, None) if kind in SOLIDS and solid is None else (solid, length)


def _number(text: str | None, field: str) -> float | None:
    if not (text := (text or "").strip()):
        return None
    # The sign is taken off first, since in 1-1/2 a hyphen only joins the fraction.
    folded = fold(text.replace("″", '"')).replace("−", "-") if len(text) <= _LONGEST_NUMBER else ""
    digits = folded.removeprefix("-")
    try:
        if digits.lstrip().startswith("-"):
            raise ValueError(text)
        return read_length(digits) * (1 if digits == folded else -1)
    except ValueError:
        problem = Message("“%(text)s” is not a number.", text=text[:_LONGEST_NUMBER])
        raise InputError(problem, field) from None
