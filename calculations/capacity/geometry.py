"""From a designation to the dimensions of its connection. What is only assumed must come from the drawing."""

import math
from collections.abc import Mapping

from .. import involute, terms
from ..ansi_b92_1 import AnsiDesignation
from ..ansi_b92_1.sheet import doubt_on_shaft_root
from ..connection import Connections, Dimensions
from ..designation import Designation
from ..errors import InputError
from ..messages import Message, joined
from ..numeric import require_choice, require_length, rounded
from ..options import Options
from ..registry import standard_of
from ..shape import Kind, Shape
from . import formulas

# Those that a drawing may have to give, with symbol and label.
ENTERABLE = {
    "shaft_major_diameter": ("D_ee", terms.of_shaft(terms.MAJOR_DIAMETER)),
    "shaft_minor_diameter": ("D_ie", terms.of_shaft(terms.MINOR_DIAMETER)),
    "form_diameter": ("D_Fe", terms.of_shaft(terms.FORM_DIAMETER)),
    "hub_minor_diameter": ("D_ii", terms.of_hub(terms.MINOR_DIAMETER)),
    "tooth_thickness": ("S", terms.TOOTH_THICKNESS),
    "root_radius": ("ρ", terms.of_shaft(terms.ROOT_RADIUS)),
}


def gaps(designation: Designation) -> list[str]:
    """The names of the dimensions that have to be entered. Raise `SplineError` for teeth that the method lacks."""
    return [name for name, value in _known(*_members(designation, {})).items() if value is None]


def dimensions_of(designation: Designation, options: Options, entered: Mapping[str, float]) -> Dimensions:
    """A member that the designation does not name is the standard's. `entered` may fill gaps, and nothing else."""
    hub, shaft = _members(designation, options)
    known = _known(hub, shaft)
    for name, value in entered.items():
        require_choice(name, ENTERABLE, name)
        if known[name] is not None:
            raise InputError(Message("This spline has that dimension already. Leave it empty."), name)
        known[name] = require_length(value, name)
    if missing := [name for name, value in known.items() if value is None]:
        labels = joined(*(ENTERABLE[name][1] for name in missing))
        problem = Message("Enter from the drawing what is not known of this spline: %(numbers)s.", numbers=labels)
        raise InputError(problem, missing[0])
    flanks = next(member.flanks for member in (shaft, hub) if member)
    found = Dimensions(flanks.module, flanks.teeth, flanks.alpha, **known)
    found = found._replace(chamfer=_chamfers(hub, shaft, found.shaft_major_diameter))
    if entered:
        _require_possible(found, list(entered))
    return found


def unconfirmed(designation: Designation) -> dict[str, Message]:
    """The dimensions that rest on one source, each with its warning. Limits of width are never used."""
    doubt = doubt_on_shaft_root(designation) if isinstance(designation, AnsiDesignation) else None
    return {"shaft_minor_diameter": doubt} if doubt else {}


def _members(designation: Designation, options: Options) -> tuple[Shape | None, Shape | None]:
    """Hub and shaft; an own spline has only one."""
    system = standard_of(designation)
    shapes = {shape.kind: shape for shape in (system.shape(designation, kind) for kind in Kind)}
    if any(shape.flanks.is_parallel for shape in shapes.values()):
        raise InputError(Message("Load capacity is calculated for involute splines only."), "designation")
    if any(shape.doubled for shape in shapes.values()):
        raise InputError(Message("The method for load capacity does not cover double teeth."), "designation")
    if isinstance(system, Connections):
        shapes[Kind.EXTERNAL] = system.shaft_as_made(designation, options)
    return shapes.get(Kind.INTERNAL), shapes.get(Kind.EXTERNAL)


def _known(hub: Shape | None, shaft: Shape | None) -> dict[str, float | None]:
    def of(shape: Shape | None, key: str, attribute: str) -> float | None:
        return getattr(shape, attribute) if shape and shape.is_known(key) else None

    return {
        "shaft_major_diameter": of(shaft, "major_diameter", "nominal_major"),
        "shaft_minor_diameter": of(shaft, "minor_diameter", "nominal_minor"),
        "form_diameter": of(shaft, "form_diameter", "form_diameter"),
        "hub_minor_diameter": of(hub, "minor_diameter", "nominal_minor"),
        # Only the nominal width of a hub is also that of its shaft.
        "tooth_thickness": of(shaft, "width", "nominal_width") or of(hub, "width.nominal", "nominal_width"),
        "root_radius": of(shaft, "root_radius", "root_radius"),
    }


def _chamfers(hub: Shape | None, shaft: Shape | None, major_diameter: float) -> float:
    """A shaft's tip that passes the hub's form circle carries nothing there, whether or not its chamfer is known."""
    beyond_form = formulas.height(major_diameter, hub.form_diameter) if hub and hub.is_known("form_diameter") else 0.0
    return max(shaft.chamfer if shaft else 0.0, beyond_form) + (hub.chamfer if hub else 0.0)


def _require_possible(found: Dimensions, entered: list[str]) -> None:
    m, z, alpha, S, D_ee, D_ie, D_ii, D_Fe, rho, chamfer = found

    def require(holds: bool, problem: Message, *names: str) -> None:
        if not holds:
            raise InputError(problem, next((name for name in names if name in entered), "designation"))

    order = Message("The diameters must rise in this order: shaft's minor, shaft's form, hub's minor, shaft's major.")
    require(D_ie <= D_Fe, order, "form_diameter", "shaft_minor_diameter")
    require(D_Fe <= D_ii, order, "hub_minor_diameter", "form_diameter")
    require(formulas.height(D_ee, D_ii) > chamfer, order, "hub_minor_diameter", "shaft_major_diameter")
    no_involute = Message("The form diameter would lie inside the base circle, where there is no involute.")
    require(D_Fe >= involute.base_diameter(m, z, alpha), no_involute, "form_diameter")
    no_tooth = Message("With these numbers the teeth would be pointed, or leave no space between them.")
    has_space = math.pi * m > S and formulas.root_chord(S, m, z, alpha, D_Fe) < D_Fe * math.sin(math.pi / z)
    require(has_space, no_tooth, "tooth_thickness", "form_diameter")
    # Far out, the chord's sine turns positive again.
    is_blunt = D_ee < 2 * D_Fe and formulas.root_chord(S, m, z, alpha, D_ee - 2 * chamfer) > 0
    require(is_blunt, no_tooth, "shaft_major_diameter", "tooth_thickness")
    height = formulas.height(D_ee, D_ie)
    too_round = Message("The root radius cannot be above the tooth height, %(height)s mm.", height=rounded(height))
    require(rho <= height, too_round, "root_radius")
