"""Own splines: works standards, modified splines and those of standards that are not held."""

from collections.abc import Mapping
from typing import Any

from ..datasheet import Datasheet
from ..errors import InputError
from ..flanks import StraightFlanks
from ..messages import Message
from ..numeric import INCH, printed_in_inches, require_between, require_choice, rounded
from ..options import Option, Options, gauging_options
from ..shape import Kind, Limits, Shape
from ..standard import SplineSystem
from . import checking, shapes, sheet
from .designation import ENTERED, LABELS, LENGTHS, SHEET_KEYS, Numbers, OwnDesignation

__all__ = ["OwnDesignation", "OwnSplines", "checked", "define", "from_definition", "in_unit", "start_from"]


class OwnSplines(SplineSystem):
    key = OwnDesignation.standard_key
    name = Message("Own spline")
    edition = name

    def check(self, designation: OwnDesignation) -> None:
        """`checked` has checked it. A later, stricter check must not take away the datasheet of a stored spline."""

    def shape(self, designation: OwnDesignation, kind: Kind) -> Shape:
        return shapes.shape(designation)

    def options(self, designation: OwnDesignation) -> list[Option]:
        return [] if designation.straight or designation.lacking else gauging_options(designation.kinds)

    def datasheet(self, designation: OwnDesignation, options: Options) -> Datasheet:
        return sheet.datasheet(designation, options)


def define(
    name: str,
    member: Kind | str,
    drawing: str = "",
    flanks: str = "involute",
    unit: str = "mm",
    **numbers: float | None,
) -> OwnDesignation:
    """An own spline from its drawing, or `InputError`. `numbers` are the fields of `Numbers`, with lengths in `unit`.

    `diametral_pitch` may take the place of `module`.

    >>> from calculations import lookup
    >>> over_pins = {"pin": 4, "pins_min": 48.818, "pins_max": 48.884}
    >>> shaft = define("Pump 7", "external", teeth=21, module=2, pressure_angle=30, **over_pins)
    >>> lookup(shaft).external.actual_width
    Limits(min=3.521, max=3.566)
    """
    given = {key: value for key, value in numbers.items() if value is not None}
    if (pitch := given.pop("diametral_pitch", None)) is not None:
        module = INCH / require_between(pitch, 0.6, 500, "diametral_pitch")
        if abs(given.get("module", module) - module) > 0.0005:
            raise InputError(Message("Module and pitch contradict each other. Give one of them."), "module")
        given["module"] = module
    in_mm = {key: round(value * INCH, 9) if unit == "in" and key in LENGTHS else value for key, value in given.items()}
    return checked(
        {"name": name, "member": member, "drawing": drawing, "flanks": flanks, "unit": unit, "numbers": in_mm}
    )


def checked(definition: Mapping[str, Any]) -> OwnDesignation:
    """Like `from_definition`, for a definition that nobody has checked."""
    for field, choices in (("member", tuple(Kind)), ("flanks", ("involute", "straight")), ("unit", ("mm", "in"))):
        require_choice(definition.get(field, ""), choices, field)
    for name in sorted(definition["numbers"]):
        require_choice(name, LABELS, name)
    designation = from_definition(definition)
    checking.check(designation)
    return designation


def from_definition(stored: Mapping[str, Any]) -> OwnDesignation:
    """The inverse of `OwnDesignation.definition`, whose lengths are in mm whatever the unit of the drawing."""
    numbers = Numbers(**stored["numbers"])
    return OwnDesignation(
        name=stored["name"],
        drawing=stored["drawing"],
        straight=stored["flanks"] == "straight",
        inch=stored["unit"] == "in",
        numbers=numbers,
        module=numbers.module,
        teeth=numbers.teeth or 0,
        members=((Kind(stored["member"]), ENTERED),),
    )


def in_unit(numbers: Mapping[str, Any], unit: str) -> dict[str, Any]:
    """Numbers in mm as the arguments of `define` for a drawing in `unit`."""
    scale = INCH if unit == "in" else 1
    values = {key: rounded(value / scale, 7) if key in LENGTHS else value for key, value in numbers.items()}
    if unit == "in" and "module" in values:
        values["diametral_pitch"] = round(INCH / values.pop("module"), 9)
    return values


def start_from(source: Datasheet) -> dict[str, Any]:
    """A definition, without name and drawing, that repeats the datasheet of one member as it is printed."""
    if own := source.parsed.definition().get("own"):
        return own | {"name": "", "drawing": ""}
    member = source.only_member()
    shape, values = member.shape, member.as_dict()
    if shape.doubled or isinstance(shape.flanks, StraightFlanks):
        raise InputError(Message("An own spline cannot have double teeth or the flanks of 45ST. Enter its name alone."))
    numbers: dict[str, Any] = {"teeth": source.z, "module": source.m, "pressure_angle": source.alpha}
    numbers |= {key: values[key] for key in ("form_diameter", "root_radius")} | {"chamfer": rounded(shape.chamfer)}
    for name, key in (("major", "major_diameter"), ("minor", "minor_diameter"), ("width", "width")):
        numbers[f"{name}_nominal"] = values["nominal"][key]
    for name, key in (SHEET_KEYS | {"pins": "pins"}).items():
        numbers |= {f"{name}_{end}": (values[key] or Limits().as_dict())[end] for end in ("min", "max")}
    numbers |= {"pin": member.pins and member.pins.diameter, "k": member.span and member.span.k}
    return {
        "name": "",
        "drawing": "",
        "member": member.kind.value,
        "flanks": "straight" if shape.flanks.is_parallel else "involute",
        "unit": "in" if shape.inch else "mm",
        "numbers": {
            key: printed_in_inches(value) if shape.inch and key in LENGTHS else value
            for key, value in numbers.items()
            if value
        },
    }
