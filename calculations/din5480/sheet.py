"""Assembles the datasheet of a DIN 5480 designation."""

from collections.abc import Iterator
from functools import cache

from .. import iso286, terms
from ..datasheet import Datasheet, Entry, Origin, Source
from ..laziness import later
from ..members import MemberPlan, build_member
from ..messages import Message
from ..options import Option, Options, gauging_options
from ..shape import Kind, Shape
from ..tables import cite_clause
from . import formulas, rows, shapes, sizes, sources, tables, tolerances
from .designation import DinDesignation
from .verification import PrintedSize, printed_size, series_conflicts

_METHODS = {
    shapes.THEORETICAL: Message("Any cutting method, or broaching"),
    "hobbing": Message("Hobbing"),
    "shaping": Message("Shaping"),
    shapes.COLD_ROLLING: Message("Cold rolling"),
}
METHOD_OPTIONS = {Kind.INTERNAL: "hub_method", Kind.EXTERNAL: "shaft_method"}
# The GO gauge checks the effective limit, pins the limit at least material; the third is a reference (figure 6).
_BINDING = {
    Kind.INTERNAL: frozenset({"effective_width.min", "actual_width.max"}),
    Kind.EXTERNAL: frozenset({"effective_width.max", "actual_width.min"}),
}


def options(designation: DinDesignation) -> list[Option]:
    """The method decides the root of flank-centred members only."""
    kinds = designation.kinds
    methods = [] if designation.centring else [_method_option(designation.module, kind) for kind in kinds]
    return methods + gauging_options(kinds)


@cache
def _method_option(module: float, kind: Kind) -> Option:
    label = Message("Manufacturing method")
    if kind is Kind.INTERNAL:
        label, methods = terms.of_hub(label), [shapes.THEORETICAL, "shaping"]
    else:
        can_roll = tables.ROOT_FILLETS.row(module)["rho_F_cold_rolled"] is not None
        label, methods = terms.of_shaft(label), [name for name in _METHODS if can_roll or name != shapes.COLD_ROLLING]
    return Option(METHOD_OPTIONS[kind], label, {name: _METHODS[name] for name in methods}, default=shapes.THEORETICAL)


def datasheet(designation: DinDesignation, chosen: Options) -> Datasheet:
    printed = printed_size(size := designation.size)
    warnings = [*sizes.range_warnings(designation), *_warnings(designation, printed)]
    members = {
        kind: build_member(_plan(designation, size, kind, chosen, printed), chosen, warnings)
        for kind in designation.kinds
    }
    return Datasheet(
        parsed=designation,
        standard="DIN 5480",
        alpha=formulas.ALPHA,
        origin=Origin.PRINTED if printed else Origin.CALCULATED,
        entries=later(lambda: tuple(_size_entries(designation, next(iter(members.values())).shape))),
        internal=members.get(Kind.INTERNAL),
        external=members.get(Kind.EXTERNAL),
        warnings=tuple(warnings),
        discrepancies=(*(printed.discrepancies if printed else ()), *series_conflicts(designation)),
    )


def _warnings(designation: DinDesignation, printed: PrintedSize | None) -> Iterator[Message]:
    if printed and printed.special_tool and Kind.EXTERNAL in designation.kinds:
        yield Message("DIN 5480-2 notes that this shaft needs a special tool.")
    if not designation.centring:
        if designation.double_teeth:
            yield Message("No centring (A or I) says which member has the double teeth; the shaft was assumed.")
        return
    for kind in designation.kinds:
        fit = designation.diameter_fit(kind)
        centres_on_tip = shapes.centres_on_tip(designation, kind)
        diameter = (shapes.nominal_tip if centres_on_tip else shapes.nominal_root)(designation, kind)
        if problem := iso286.problem(diameter, *fit):
            yield Message(
                "The limits of the diameter fit %(fit)s are not available. %(reason)s", fit=str(fit), reason=problem
            )


def _size_entries(designation: DinDesignation, shape: Shape) -> Iterator[Entry]:
    diameter, module, flanks = designation.reference_diameter, designation.module, shape.flanks
    given, table = Message("designation"), sources.TABLE_3
    yield Entry("reference_diameter", terms.REFERENCE_DIAMETER, diameter, Source("d_B", "", given), decimals=None)
    yield Entry("module", terms.MODULE, module, Source("m", "", given), decimals=None)
    yield Entry("teeth", terms.TEETH, designation.teeth, Source("z", "", given), "", 0)
    if designation.double_teeth:
        yield Entry("double_teeth", Message("Double teeth"), shape.spaces, Source("n", "z/2", given), "", 0)
    yield Entry("pressure_angle", terms.PRESSURE_ANGLE, flanks.alpha, Source("α", "", table), "°", None)
    yield Entry("pitch_diameter", terms.PITCH_DIAMETER, flanks.pitch_diameter, Source("d", "m·z", table))
    yield Entry("base_diameter", terms.BASE_DIAMETER, flanks.base_diameter, Source("d_b", "d·cos α", table))
    shift = formulas.profile_shift(diameter, module, designation.teeth)
    yield Entry(
        "profile_shift", terms.PROFILE_SHIFT, shift, Source("x_1·m", "(d_B − m·z − 1.1·m)/2", table), decimals=4
    )
    width = Source("e_2 = s_1", "π·m/2 + 2·x_1·m·tan α", table)
    yield Entry("nominal_width", Message("Nominal width"), shape.nominal_width, width)
    clearance = Source("c_Fmin", "", tables.FORM_CLEARANCE.citation)
    yield Entry("form_clearance", terms.FORM_CLEARANCE, tolerances.form_clearance(diameter, module), clearance)


def _plan(
    designation: DinDesignation, size: DinDesignation, kind: Kind, chosen: Options, printed: PrintedSize | None
) -> MemberPlan:
    method = chosen.get(METHOD_OPTIONS[kind], shapes.THEORETICAL)
    shape = shapes.shape(designation, kind, method)
    span_teeth = printed.span_teeth if printed else rows.best_span_teeth(size)

    def is_span_reliable(k: int) -> bool:
        flagged = printed is not None and k == printed.span_teeth and printed.span_unreliable
        return not flagged and rows.is_span_reliable(size, k)

    return MemberPlan(
        designation=designation.member_text(kind),
        shape=shape,
        pins=later(lambda: [*([printed.pins[kind]] if printed else []), *rows.pins_by_preference(size, kind)]),
        usual_pin=printed.pins[kind] if printed else None,
        span_teeth=span_teeth,
        is_span_reliable=is_span_reliable,
        binding=_BINDING[kind],
        sources=later(lambda: sources.member_sources(designation, kind, method, printed)),
        pin_is_printed=printed is not None,
        extra_entries=later(lambda: list(_root_and_tip_entries(shape, method))),
        tolerance_entries=list(_tolerance_entries(designation, shape)),
    )


def _root_and_tip_entries(shape: Shape, method: str) -> Iterator[Entry]:
    rolled = method == shapes.COLD_ROLLING
    label = terms.nominal(terms.ROOT_RADIUS) if rolled else terms.minimum(terms.ROOT_RADIUS)
    source = Source("ρ_F", f"{tables.BASIC_RACK.row(method)['rho_fP']}·m", sources.TABLE_3)
    yield Entry("root_radius", label, shape.root_radius, source, decimals=2)
    if shape.chamfer:
        source = Source("h_K", f"{shapes.CHAMFER}·m", cite_clause(tables.PART_1, "7.2"))
        yield Entry("chamfer", terms.minimum(Message("Tip chamfer")), shape.chamfer, source)


def _tolerance_entries(designation: DinDesignation, shape: Shape) -> Iterator[Entry]:
    if tolerance := designation.tolerance(shape.kind):
        values = tolerances.field_values(designation.reference_diameter, designation.module, tolerance)
        yield from tolerances.tolerance_values(values).entries
    if not shape.internal:
        yield tolerances.runout_entry(shape.flanks.pitch_diameter)
