"""Assembles the datasheet of an ANSI B92.1 spline, saying how far each number can be trusted."""

import math
from collections.abc import Iterator
from functools import partial

from .. import gauging, terms
from ..datasheet import Datasheet, Entry, Origin, Role, Source
from ..members import MemberPlan, build_member, gauging_sources, in_inches
from ..messages import Message
from ..numeric import INCH
from ..options import Options
from ..shape import Kind, Shape
from . import shapes, tables
from .designation import AnsiDesignation

_BASIC = Message("basic dimension, two sources agree")
_ONE_SOURCE = Message("one source")
_INFERRED = Message("inferred; fits the clearances of BS 3550")
_WIDTHS = {
    Kind.INTERNAL: {
        "effective_width.min": Source("s_vmin", "s_v", _BASIC),
        "effective_width.max": Source("s_vmax", "s_v + m", _INFERRED),
        "actual_width.min": Source("s_min", "s_v + λ", _INFERRED),
        "actual_width.max": Source("s_max", "s_v + m + λ", _ONE_SOURCE),
    },
    Kind.EXTERNAL: {
        "effective_width.max": Source("t_vmax", "s_v − c_v", _ONE_SOURCE),
        "effective_width.min": Source("t_vmin", "t_vmax − m", _INFERRED),
        "actual_width.max": Source("t_max", "t_vmax − λ", _INFERRED),
        "actual_width.min": Source("t_min", "t_vmax − m − λ", _ONE_SOURCE),
    },
}


def datasheet(designation: AnsiDesignation, chosen: Options) -> Datasheet:
    warnings = list(_warnings(designation))
    members = {kind: build_member(_plan(designation, kind), chosen, warnings) for kind in designation.kinds}
    return Datasheet(
        parsed=designation,
        standard=tables.DOCUMENT,
        alpha=designation.alpha,
        origin=Origin.CALCULATED,
        entries=in_inches(_size_entries(designation, next(iter(members.values())).shape)),
        internal=members.get(Kind.INTERNAL),
        external=members.get(Kind.EXTERNAL),
        warnings=tuple(warnings),
        discrepancies=(),
    )


def doubt_on_shaft_root(designation: AnsiDesignation) -> Message | None:
    if all(row["root"] == "fillet" for row in designation.types):
        return Message("The basic minor diameter of a fillet root shaft is unconfirmed.")
    return None


def _warnings(designation: AnsiDesignation) -> Iterator[Message]:
    if Kind.EXTERNAL in designation.kinds and (doubt := doubt_on_shaft_root(designation)):
        yield doubt
    if not designation.is_complete:
        yield Message("These are basic dimensions, not limits. Widths need a root, a fit and a class.")
        return
    yield Message(
        "The width limits, and the pin and span dimensions from them, are unconfirmed and bind nothing. "
        "The diameters are basic, not limits. For limits to machine to, enter those of the drawing as an own spline."
    )
    if designation.pitch <= tables.CLASS_5.rows[0]["P_max"]:
        yield Message("At this pitch the sources differ on the machining tolerance of class 5, by 0.0001 in.")


def _width_formula(designation: AnsiDesignation) -> str:
    extra = designation.types[0]["width_extra"]
    return f"(π/2 + {extra:g})/P" if extra else "π/(2·P)"


def _size_entries(designation: AnsiDesignation, shape: Shape) -> Iterator[Entry]:
    flanks, given = shape.flanks, Message("designation")
    yield Entry("teeth", terms.TEETH, flanks.teeth, Source("N", "", given), "", 0)
    yield Entry("diametral_pitch", terms.DIAMETRAL_PITCH, designation.pitch, Source("P", "", given), "1/in", None)
    yield Entry("pressure_angle", terms.PRESSURE_ANGLE, flanks.alpha, Source("φ", "", given), "°", None)
    yield Entry(
        "pitch_diameter", terms.PITCH_DIAMETER, flanks.pitch_diameter, Source("D", "N/P", _BASIC), inch_decimals=6
    )
    yield Entry(
        "base_diameter", terms.BASE_DIAMETER, flanks.base_diameter, Source("D_b", "D·cos φ", _BASIC), inch_decimals=6
    )
    yield Entry("circular_pitch", Message("Circular pitch"), math.pi * flanks.module, Source("p", "π/P", _BASIC))
    yield Entry(
        "nominal_width",
        terms.basic(terms.SPACE_WIDTH),
        shape.nominal_width,
        Source("s_v", _width_formula(designation), _BASIC),
    )
    clearance = Source("c_F", "0.002 ≤ 0.001·D ≤ 0.010", _BASIC)
    yield Entry("form_clearance", terms.FORM_CLEARANCE, INCH * shapes.form_clearance(designation), clearance)


def _plan(designation: AnsiDesignation, kind: Kind) -> MemberPlan:
    shape, row = shapes.shape(designation, kind), designation.types[0]
    pin_factor = row["hub_pin" if shape.internal else "shaft_pin"]
    notes = dict.fromkeys(shape.assumed, Message("It depends on the root or the fit."))
    if shapes.is_form_beyond_root(designation, kind):
        notes["form_diameter"] = Message("The basic formula puts it beyond the root. See the drawing.")
    if shapes.has_too_few_teeth(designation):
        failing = ("form_diameter", *["minor_diameter"] * shape.internal)
        notes |= dict.fromkeys(
            failing, Message("The basic formulas do not hold for this number of teeth. See the drawing.")
        )
    return MemberPlan(
        designation=designation.member_text(kind),
        shape=shape,
        pins=[round(pin_factor * designation.module, 6)],
        span_teeth=gauging.usual_span(shape),
        is_span_reliable=partial(gauging.is_clear_of_flank_ends, shape),
        binding=frozenset(),
        sources=_sources(designation, shape, pin_factor),
        tolerance_entries=list(_tolerance_entries(designation, shape)),
        notes=notes,
        nominal_label=terms.basic,
    )


def _sources(designation: AnsiDesignation, shape: Shape, pin_factor: float) -> dict[str, Source]:
    row = designation.types[0]

    def diameter(key: str, symbol: str, factor: float, rest: str = "", citation: Message = _BASIC) -> Source:
        formula = f"(N {'+' if factor > 0 else '−'} {abs(factor):g})/P{rest}"
        return Source(symbol, formula, citation) if shape.is_known(key) else Source(symbol, "", "")

    if shape.internal:
        offset = f" − {-row['hub_form_offset_in']:g}" if row["hub_form_offset_in"] else ""
        major = diameter("major_diameter", "D_ri", row["hub_major"])
        minor = diameter("minor_diameter", "D_i", row["hub_minor"])
        form = diameter("form_diameter", "D_Fi", row["hub_form"], f"{offset} + 2·c_F")
    else:
        major = diameter("major_diameter", "D_o", row["shaft_major"])
        trust = _BASIC if row["root"] == "flat" else Message("basic dimension, unconfirmed: one source")
        minor = diameter("minor_diameter", "D_re", shapes.shaft_minor_factor(designation, row), citation=trust)
        form = diameter("form_diameter", "D_Fe", row["shaft_form"], " − 2·c_F")
    index, width = ("i", "s") if shape.internal else ("e", "t")
    measured = gauging_sources(shape.internal, f"M_{index}", "W_k", width, Message("involute geometry"))
    return {
        **{
            key: source._replace(formula=_in_own_symbols(source.formula, f"d_{index}"))
            for key, source in measured.items()
        },
        **_WIDTHS[shape.kind],
        "major_diameter.nominal": major,
        "minor_diameter.nominal": minor,
        "form_diameter": form,
        "width.nominal": Source(width, _width_formula(designation), _BASIC),
        "pins.diameter": Source(f"d_{index}", f"{pin_factor:g}/P", Message("two sources agree")),
        "span.k": Source("k", "", Message("chosen to touch near mid-height")),
    }


def _in_own_symbols(formula: str, pin: str) -> str:
    for metric, inch in (
        ("d_b", "D_b"),
        ("/d ", "/D "),
        (" d·", " D·"),
        ("D_M", pin),
        ("α", "φ"),
        ("/z", "/N"),
        ("π·m", "p"),
    ):
        formula = formula.replace(metric, inch)
    return formula


def _tolerance_entries(designation: AnsiDesignation, shape: Shape) -> Iterator[Entry]:
    if shape.tolerance is None or (tolerance := designation.tolerance(shape.kind)) is None:
        return
    machining, allowance = shapes.class_values(designation, tolerance.grade)
    values = [
        ("actual_tolerance", Message("Machining tolerance"), "m", machining),
        ("allowance", Message("Deviation allowance"), "λ", allowance),
        *[("clearance", Message("Least effective clearance"), "c_v", shapes.least_clearance(designation))]
        * (not shape.internal),
    ]
    for key, label, symbol, value in values:
        yield Entry(
            key, label, 1000 * INCH * value, Source(symbol, "", _ONE_SOURCE), "µm", 1, Role.UNCONFIRMED, inch_decimals=5
        )
