"""The limits of a GB/T 3478.1 hub or shaft."""

from .. import iso286
from ..flanks import Flanks, InvoluteFlanks, StraightFlanks
from ..shape import Kind, Limits, Shape
from . import formulas, tolerances
from .designation import STRAIGHT, GbtDesignation

USUAL_ROOT_GRADE = 12
_NO_LIMITS = Limits()


def tip_grade(module: float) -> int:
    """The IT grade of both tip diameters (table 25)."""
    return 10 if module <= 0.75 else 11 if module <= 1.75 else 12


def shaft_tip(designation: GbtDesignation) -> float:
    """D_ee, basic."""
    factor = designation.factors(Kind.EXTERNAL)["external_major"]
    return formulas.external_major_diameter(designation.module, designation.teeth, factor)


def shaft_form(designation: GbtDesignation, deviation: float = 0.0) -> float:
    """D_Fe for an es_v in µm."""
    depth = designation.factors(Kind.EXTERNAL)["h_s"]
    return float(
        formulas.external_form_diameter(designation.module, designation.teeth, designation.alpha, depth, deviation)
    )


def form_clearance(designation: GbtDesignation) -> float:
    return formulas.FORM_CLEARANCE * designation.module


def hub_tip(designation: GbtDesignation) -> float:
    """D_ii, basic: the same for every fit (table 3, note 2)."""
    return formulas.internal_minor_diameter(designation.module, shaft_form(designation))


def _root_limits(designation: GbtDesignation, kind: Kind, basic: float, shift: float, grade: int | None) -> Limits:
    internal = kind is Kind.INTERNAL
    if grade or not designation.iso:
        return iso286.limits(basic, "H" if internal else "h", grade or USUAL_ROOT_GRADE, shift)
    tolerance = tolerances.iso_root_tolerance(designation.module, designation.teeth, designation.alpha) / 1000
    return Limits(basic, basic + tolerance) if internal else Limits(basic + shift - tolerance, basic + shift)


def shape(designation: GbtDesignation, kind: Kind, root_grade: int | None = None, length: float | None = None) -> Shape:
    """Without a `root_grade` the root has its standard's tolerance: IT12, or that of ISO 4156."""
    module, teeth = designation.module, designation.teeth
    factors, tolerance = designation.factors(kind), designation.tolerance(kind)
    internal = kind is Kind.INTERNAL
    actual, effective, deviation, shift = _NO_LIMITS, _NO_LIMITS, 0.0, 0.0
    if tolerance:
        values = tolerances.class_values(module, teeth, tolerance.grade, length)
        deviation = tolerances.width_deviation(module, teeth, tolerance)
        shift = tolerances.diameter_deviation(module, teeth, tolerance, designation.alpha) / 1000
        widths = formulas.width_limits(module, deviation, values.total, values.allowance, internal)
        actual, effective = Limits(*widths[:2]), Limits(*widths[2:])
    if internal:
        major, minor = module * (teeth + factors["internal_major"]), hub_tip(designation)
        major_limits = _root_limits(designation, kind, major, 0.0, root_grade)
        minor_limits = iso286.limits(minor, "H", tip_grade(module))
        form = shaft_tip(designation) + 2 * form_clearance(designation)
    else:
        major, minor = (
            shaft_tip(designation),
            formulas.external_minor_diameter(module, teeth, factors["external_minor"]),
        )
        major_limits = iso286.limits(major, "h", tip_grade(module), min(shift, 0.0))
        minor_limits = _root_limits(designation, kind, minor, shift, root_grade)
        form = shaft_form(designation, deviation)
    return Shape(
        flanks=_flanks(designation, kind),
        tolerance=tolerance,
        nominal_width=formulas.basic_width(module),
        nominal_major=major,
        nominal_minor=minor,
        major_diameter=major_limits,
        minor_diameter=minor_limits,
        form_diameter=form,
        actual_width=actual,
        effective_width=effective,
        root_radius=factors["root_radius"] * module,
    )


def _flanks(designation: GbtDesignation, kind: Kind) -> Flanks:
    basics = designation.module, designation.teeth, designation.alpha, kind is Kind.INTERNAL
    if designation.profile(kind) == STRAIGHT:
        return StraightFlanks(*basics, formulas.space_angle(designation.teeth))
    return InvoluteFlanks(*basics)
