"""Assembles the datasheet of a GB/T 3478.1 or ISO 4156 designation."""

from collections.abc import Iterator
from functools import cache, partial

from .. import gauging, involute, terms
from ..datasheet import Datasheet, Entry, Origin, Source, Unwritten
from ..laziness import later
from ..members import MemberPlan, build_member
from ..messages import Message
from ..numeric import rounded
from ..options import Option, Options, gauging_options
from ..shape import Kind, Shape
from ..verify import Discrepancy
from . import formulas, shapes, sizes, sources, tables, tolerances, verification
from .designation import STRAIGHT, GbtDesignation

GREATEST_DEPARTURE = 40
_ISO_ROOT = "iso"

# Clause 11: the limits of a hub that each method checks. A shaft has the opposite ends.
_INSPECTION_METHODS = {
    "basic": (Message("Basic: GO gauge, and pins or NOT GO sector gauge"), ("effective_width.min", "actual_width.max")),
    "A": (
        Message("A: basic, and composite NOT GO gauge"),
        ("effective_width.min", "actual_width.max", "effective_width.max"),
    ),
    "B": (Message("B: composite GO and NOT GO gauges"), ("effective_width.min", "effective_width.max")),
    "single": (Message("Single elements: pins and each deviation"), ("actual_width.min", "actual_width.max")),
}


def options(designation: GbtDesignation) -> list[Option]:
    return list(_options(designation.iso, designation.kinds))


@cache
def _options(iso: bool, kinds: tuple[Kind, ...]) -> list[Option]:
    methods = {name: label for name, (label, _) in _INSPECTION_METHODS.items()}
    grades = ({_ISO_ROOT: "ISO 4156"} if iso else {}) | {str(grade): f"IT{grade}" for grade in (12, 13, 14)}
    usual_root = _ISO_ROOT if iso else str(shapes.USUAL_ROOT_GRADE)
    series = {"": Message("All")} | {name: name for name in tables.RUNOUT_SERIES}
    return [
        Option("inspection", Message("Inspection method"), methods, default="basic"),
        Option("length", terms.LENGTH),
        Option("root_grade", Message("Root tolerance"), grades, default=usual_root),
        Option("runout", Message("Runout series"), series),
        *gauging_options(kinds),
    ]


def datasheet(designation: GbtDesignation, chosen: Options) -> Datasheet:
    warnings = list(_warnings(designation, chosen))
    members = {kind: build_member(_plan(designation, kind, chosen), chosen, warnings) for kind in designation.kinds}
    every_shape = [member.shape for member in members.values()]
    if any(
        None in (shape.major_diameter.min, shape.major_diameter.max, shape.minor_diameter.min, shape.minor_diameter.max)
        for shape in every_shape
    ):
        warnings.append(Message("Diameter tolerances are not available above 1250 mm."))
    shaft = members.get(Kind.EXTERNAL)
    # Only a tooth that is thicker than basic can have it so.
    is_thick = shaft and (shaft.shape.effective_width.max or 0) > shaft.shape.nominal_width
    if shaft and is_thick and shaft.shape.form_diameter > shapes.hub_tip(designation):
        warnings.append(
            Message("In this fit the shaft's form diameter is above the hub's tips, which can touch its fillets.")
        )
    return Datasheet(
        parsed=designation,
        standard="ISO 4156" if designation.iso else tables.DOCUMENT,
        alpha=designation.alpha,
        origin=Origin.PRINTED if designation.teeth in sizes.TABULATED_TEETH else Origin.CALCULATED,
        entries=later(lambda: tuple(_size_entries(designation, every_shape[0]))),
        internal=members.get(Kind.INTERNAL),
        external=members.get(Kind.EXTERNAL),
        warnings=tuple(warnings),
        discrepancies=tuple(_discrepancies(designation)),
    )


def _is_straight(designation: GbtDesignation) -> bool:
    return designation.hub_profile == STRAIGHT


def _departure(designation: GbtDesignation, diameter: float) -> float:
    return rounded(float(formulas.straight_flank_departure(designation.module, designation.teeth, diameter)), 0)


def _warnings(designation: GbtDesignation, chosen: Options) -> Iterator[Message]:
    if designation.iso and chosen["root_grade"] == _ISO_ROOT:
        yield Message(
            "Calculated by GB/T 3478.1-2008, a modified adoption of ISO 4156-1:2005, with ISO's root tolerance."
        )
    elif designation.iso:
        yield Message("Calculated by GB/T 3478.1-2008, a modified adoption of ISO 4156-1:2005.")
        yield Message("The chosen root tolerance IT%(grade)s is not that of ISO 4156.", grade=chosen["root_grade"])
    if designation.teeth not in sizes.TABULATED_TEETH:
        yield Message("The tables run from 10 to 100 teeth; the values of this size are calculated.")
    if (
        _is_straight(designation)
        and (departure := _departure(designation, shapes.shaft_tip(designation))) > GREATEST_DEPARTURE
    ):
        yield Message(
            "The straight flanks depart %(departure)s µm from the involute; annex A advises at most %(limit)s µm.",
            departure=departure,
            limit=GREATEST_DEPARTURE,
        )


def _discrepancies(designation: GbtDesignation) -> Iterator[Discrepancy]:
    module, teeth = designation.module, designation.teeth
    if row := tables.MAJOR_DIAMETERS.get(designation.alpha, module, teeth):
        yield from verification.check_major_diameter(row)
    fields = [tolerance for _, tolerance in designation.members if tolerance]
    classes = [tolerances.class_values(module, teeth, field.grade, None) for field in fields]
    if lines := {found.row.line for found in classes if found.row and len(found.printed) < len(found.values)}:
        yield from (cell for cell in verification.check_tolerances(module, teeth) if cell.row in lines)
    for letter in (field.letter for field in fields if field.letter not in tolerances.SHARES):
        _, cells = verification.checked_deviation(tolerances.deviation_row(designation.pitch_diameter, letter), letter)
        columns = (letter, f"{letter}_{tables.ANGLE_SUFFIXES[designation.alpha]}")
        yield from (cell for cell in cells if cell.column in columns)
    if _is_straight(designation) and (row := tables.STRAIGHT_FLANK_DEPARTURE.get(module, teeth)):
        yield from verification.check_departure(row)
        for row in tables.STRAIGHT_FLANK_ANGLE.rows:
            if row["z"] == teeth:
                yield from verification.check_space_angle(row)


def _size_entries(designation: GbtDesignation, shape: Shape) -> Iterator[Entry]:
    flanks, given, table = shape.flanks, Message("designation"), sources.TABLE_3
    note = None if flanks.module in sizes.FIRST_CHOICE else Message("The standard's second choice.")
    yield Entry("module", terms.MODULE, flanks.module, Source("m", "", given), decimals=None, note=note)
    yield Entry("teeth", terms.TEETH, flanks.teeth, Source("z", "", given), "", 0)
    yield Entry("pressure_angle", terms.PRESSURE_ANGLE, flanks.alpha, Source("α", "", given), "°", None)
    yield Entry("pitch_diameter", terms.PITCH_DIAMETER, flanks.pitch_diameter, Source("D", "m·z", table))
    yield Entry("base_diameter", terms.BASE_DIAMETER, flanks.base_diameter, Source("D_b", "D·cos α", table))
    yield Entry("nominal_width", Message("Nominal width"), shape.nominal_width, Source("E = S", "π·m/2", table))
    yield Entry(
        "form_clearance", terms.FORM_CLEARANCE, shapes.form_clearance(designation), Source("c_F", "0.1·m", table)
    )


def _plan(designation: GbtDesignation, kind: Kind, chosen: Options) -> MemberPlan:
    root_grade = None if chosen["root_grade"] == _ISO_ROOT else int(chosen["root_grade"])
    shape = shapes.shape(designation, kind, root_grade, chosen["length"])
    ideal_pin = _ideal_pin(designation, shape)
    return MemberPlan(
        designation=designation.member_text(kind),
        shape=shape,
        pins=later(lambda: gauging.nearest_pins(gauging.R40_PINS, ideal_pin)),
        usual_pin=gauging.nearest_pins(gauging.R40_PINS, ideal_pin, 1)[0],
        span_teeth=int(formulas.teeth_spanned(designation.teeth, designation.alpha)),
        is_span_reliable=partial(gauging.is_clear_of_flank_ends, shape),
        binding=_binding(chosen["inspection"], kind),
        sources=later(lambda: sources.member_sources(designation, kind, root_grade)),
        extra_entries=later(lambda: list(_profile_entries(designation, shape))),
        tolerance_entries=_tolerance_entries(designation, shape, chosen),
    )


@cache
def _binding(method: str, kind: Kind) -> frozenset[str]:
    of_hub = _INSPECTION_METHODS[method][1]
    if kind is Kind.INTERNAL:
        return frozenset(of_hub)
    return frozenset(key[:-3] + ("max" if key.endswith("min") else "min") for key in of_hub)


def _ideal_pin(designation: GbtDesignation, shape: Shape) -> float:
    """The pin that touches at mid-height, at least material (annex C)."""
    if shape.internal:
        contact = (shapes.shaft_tip(designation) + shape.nominal_minor) / 2
    else:
        contact = (shape.tip_range[1] + shape.form_diameter + 2 * shapes.form_clearance(designation)) / 2
    ideal = involute.pin_touching_at(
        contact, shape.width_range[0], designation.module, designation.teeth, designation.alpha, shape.internal
    )
    return float(ideal)


def _profile_entries(designation: GbtDesignation, shape: Shape) -> Iterator[Entry]:
    factor = designation.factors(shape.kind)["root_radius"]
    source = Source("R_imin" if shape.internal else "R_emin", f"{factor:g}·m", tables.ROOT_RADII.citation)
    yield Entry("root_radius", terms.minimum(terms.ROOT_RADIUS), shape.root_radius, source)
    if shape.internal and _is_straight(designation):
        source = Source("β", "90° − 180°/z", sources.ANNEX_A)
        yield Entry("space_angle", tables.SPACE_ANGLE, formulas.space_angle(designation.teeth), source, "°", 2)


def _tolerance_entries(designation: GbtDesignation, shape: Shape, chosen: Options) -> list[Entry] | Unwritten:
    module, teeth, kind = designation.module, designation.teeth, shape.kind
    departures = list(_departure_entries(designation, shape)) if _is_straight(designation) and shape.internal else []
    if not (tolerance := designation.tolerance(kind)):
        return departures
    field = module, teeth, tolerance, chosen["length"]
    others = tolerances.runout_entries(module, teeth, tolerance.grade, chosen["runout"] or tables.RUNOUT_SERIES)
    others += departures
    values = tolerances.field_values(*field) | {entry.key: entry.value for entry in others}
    return Unwritten(values, lambda: tolerances.field_entries(*field) + others)


def _departure_entries(designation: GbtDesignation, shape: Shape) -> Iterator[Entry]:
    for index, symbol, diameter in ((1, "D_ee", shapes.shaft_tip(designation)), (2, "D_ii", shape.nominal_minor)):
        formula = f"D_b/2·(sin γ + 1 − (γ + 1)·cos γ); γ = √({symbol}²/D_b² − 1) − 1"
        source = Source(f"Δ_{index}", formula, sources.ANNEX_A)
        yield Entry(f"departure_{index}", tables.DEPARTURE, _departure(designation, diameter), source, "µm", None)
