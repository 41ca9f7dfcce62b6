"""The limits of a DIN 5480 hub or shaft."""

from functools import cache

from .. import iso286
from ..flanks import InvoluteFlanks
from ..numeric import rounded
from ..shape import Doubled, Kind, Limits, Shape
from . import formulas, tables, tolerances
from .designation import Centring, DiameterFit, DinDesignation

THEORETICAL = "broaching"
COLD_ROLLING = "cold_rolling"
CHAMFER = 0.1
DEEPEST_ROLLED_ROOT = 0.76


def shape(designation: DinDesignation, kind: Kind, method: str = THEORETICAL) -> Shape:
    diameter, module, teeth = designation.reference_diameter, designation.module, designation.teeth
    internal = kind is Kind.INTERNAL
    tip, root = nominal_tip(designation, kind), nominal_root(designation, kind)
    tip_limits = iso286.limits(tip, *tip_fit(designation, kind))
    fit = root_fit(designation, kind)
    root_limits = iso286.limits(root, *fit) if fit else _machined_root(designation, kind, method)

    mating_chamfer = 2 * chamfer(designation, kind.mate)
    mating_flank_end = nominal_tip(designation, kind.mate) + (-mating_chamfer if internal else mating_chamfer)
    width = formulas.nominal_width(diameter, module, teeth)
    actual, effective = _width_limits(designation, kind, width)
    return Shape(
        flanks=InvoluteFlanks(module, teeth, formulas.ALPHA, internal),
        tolerance=designation.tolerance(kind),
        nominal_width=width,
        nominal_major=root if internal else tip,
        nominal_minor=tip if internal else root,
        major_diameter=root_limits if internal else tip_limits,
        minor_diameter=tip_limits if internal else root_limits,
        form_diameter=formulas.form_diameter(mating_flank_end, tolerances.form_clearance(diameter, module), internal),
        actual_width=actual,
        effective_width=effective,
        root_radius=tables.BASIC_RACK.row(method)["rho_fP"] * module,
        chamfer=chamfer(designation, kind),
        doubled=_doubled(designation, kind),
    )


def centres_on_tip(designation: DinDesignation, kind: Kind) -> bool:
    return bool(designation.centring) and designation.centring is (
        Centring.INTERNAL if kind is Kind.INTERNAL else Centring.EXTERNAL
    )


def chamfer(designation: DinDesignation, kind: Kind) -> float:
    """A centring tip is chamfered to clear the mating root fillet (clauses 7.2.2 and 7.2.3)."""
    return CHAMFER * designation.module if centres_on_tip(designation, kind) else 0.0


def nominal_tip(designation: DinDesignation, kind: Kind) -> float:
    diameters = formulas.diameters(designation.reference_diameter, designation.module)
    if kind is Kind.INTERNAL:
        return diameters.hub_tip
    return diameters.hub_root if centres_on_tip(designation, kind) else diameters.shaft_tip


def nominal_root(designation: DinDesignation, kind: Kind) -> float:
    diameters = formulas.diameters(designation.reference_diameter, designation.module)
    if kind is Kind.INTERNAL:
        return diameters.hub_root
    return diameters.hub_tip if centres_on_tip(designation, kind.mate) else diameters.shaft_root


def tip_fit(designation: DinDesignation, kind: Kind) -> DiameterFit:
    """The ISO 286 field of the tip diameter (table 5)."""
    if centres_on_tip(designation, kind):
        return designation.diameter_fit(kind)
    return DiameterFit("H" if kind is Kind.INTERNAL else "h", 11)


def root_fit(designation: DinDesignation, kind: Kind) -> DiameterFit | None:
    """The ISO 286 field of the root diameter; a flank-centred root has a deviation instead (table 5)."""
    if not designation.centring:
        return None
    if centres_on_tip(designation, kind.mate):
        return designation.diameter_fit(kind)
    return DiameterFit("H" if kind is Kind.INTERNAL else "h", 14)


@cache
def extra_depth(method: str) -> float:
    """How much a method deepens the theoretical root, on the diameter, in modules (clause 7.1)."""
    return round(2 * (tables.BASIC_RACK.row(method)["h_fP"] - tables.BASIC_RACK.row(THEORETICAL)["h_fP"]), 2)


def _machined_root(designation: DinDesignation, kind: Kind, method: str) -> Limits:
    module, root = designation.module, nominal_root(designation, kind)
    # DIN 5480-2 prints the deviation in hundredths, and drawings quote it so.
    deviation = rounded(tolerances.root_deviation(designation.reference_diameter, module, kind), 2)
    if method == COLD_ROLLING:
        deviation = -DEEPEST_ROLLED_ROOT * module
    depth = extra_depth(method) * module
    return Limits(root + depth, root + deviation) if kind is Kind.INTERNAL else Limits(root + deviation, root - depth)


def _width_limits(designation: DinDesignation, kind: Kind, width: float) -> tuple[Limits, Limits]:
    if (tolerance := designation.tolerance(kind)) is None:
        return Limits(), Limits()
    internal = kind is Kind.INTERNAL
    values = tolerances.field_values(designation.reference_diameter, designation.module, tolerance)
    limit, low, high = formulas.width_limits(width, values.deviation, values.total, values.effective, internal)
    return Limits(low, high), Limits(min=limit) if internal else Limits(max=limit)


def _doubled(designation: DinDesignation, kind: Kind) -> Doubled | None:
    """The member that centres on its tips carries the double teeth; without centring, the shaft (figure 1)."""
    if not designation.double_teeth:
        return None
    carrier = Kind.INTERNAL if designation.centring is Centring.INTERNAL else Kind.EXTERNAL
    return Doubled.TEETH if kind is carrier else Doubled.SPACES
