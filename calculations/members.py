"""Turns a standard's shape of one member into its part of the datasheet: pins, span and data table."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from . import gauging, terms
from .datasheet import Entry, Member, Role, Source, Unwritten
from .errors import InputError
from .gauging import Pins, Span
from .laziness import deferring, later
from .messages import Message
from .numeric import rounded
from .options import PIN_OPTIONS, SPAN_OPTION, Options
from .shape import Doubled, Limits, Shape

# For a plan of straight-sided teeth.
MEASURED_DIRECTLY: Mapping[str, Any] = {"pins": (), "span_teeth": 0, "is_span_reliable": bool}


@deferring("pins", "sources", "extra_entries")
@dataclass(frozen=True)
class MemberPlan:
    """What a standard says about one member.

    `pins` are in order of preference; `pin_is_printed` says that the standard prescribes the first.
    `usual_pin` is the first too, where that is quicker to find than the rest.
    `binding` holds the keys of the width limits that decide acceptance.
    `sources` has an item for the key of every entry. A member without `pins` is measured directly.
    `given_pins` are limits that a drawing states. `notes` says by key why a value is not known.
    """

    designation: str
    shape: Shape
    pins: Sequence[float]
    span_teeth: int
    is_span_reliable: Callable[[int], bool]
    binding: frozenset[str]
    sources: Mapping[str, Source]
    extra_entries: Sequence[Entry] = ()
    tolerance_entries: Sequence[Entry] | Unwritten = ()
    pin_is_printed: bool = False
    given_pins: Pins | None = None
    notes: Mapping[str, Message] = field(default_factory=dict)
    nominal_label: Callable[[Message], Message] = terms.nominal
    usual_pin: float | None = None


def build_member(plan: MemberPlan, options: Options, warnings: list[Message]) -> Member:
    shape = plan.shape
    binding = plan.binding if shape.tolerance else frozenset()
    pins = span = pin_note = span_note = None
    own_pin, own_k = options.get(PIN_OPTIONS[shape.kind].name), options.get(SPAN_OPTION.name)
    if usual_pin := plan.usual_pin or next(iter(plan.pins), None):
        pins, pin_note = _choose_pins(plan, usual_pin, own_pin)
        span, span_note = (None, None) if shape.internal else _choose_span(plan, own_k)
    if pin_note:
        warnings.append(Message("%(member)s: %(note)s", member=shape.kind.label, note=pin_note))

    def entries() -> tuple[Entry, ...]:
        table = _Table(plan, dict(plan.sources))
        found = [*table.diameters(), *plan.extra_entries, *table.widths()]
        if usual_pin:
            table.say_why("pins.diameter", own_pin, pins.diameter if pins else None, usual_pin)
            table.say_why("span.k", own_k, span.k if span else None, plan.span_teeth)
            found += [*table.pins(pins, pin_note), *(() if shape.internal else table.span(span, span_note))]
        return in_inches(found) if shape.inch else tuple(found)

    given = plan.tolerance_entries
    tolerances = later(given) if isinstance(given, Unwritten) else tuple(given)
    return Member(plan.designation, shape, pins, span, later(entries), tolerances, binding)


def in_inches(entries: Iterable[Entry]) -> tuple[Entry, ...]:
    """Show lengths to 0.0001 in, unless an entry has its own number of places."""
    return tuple(
        replace(entry, inch_decimals=entry.inch_decimals or 4) if entry.unit == "mm" else entry for entry in entries
    )


def _choose_pins(plan: MemberPlan, usual: float, own_pin: float | None) -> tuple[Pins | None, Message | None]:
    shape = plan.shape
    if plan.given_pins and own_pin in (None, usual):
        return plan.given_pins, None
    if (problem := gauging.pin_problem(shape, own_pin or usual)) is None:
        return gauging.pin_limits(shape, own_pin or usual), None
    if plan.pin_is_printed and own_pin in (None, usual) and not gauging.pin_problem(shape, usual, deep_root=True):
        return gauging.pin_limits(shape, usual), _shallow_root_note(shape, usual)
    if own_pin:
        raise InputError(problem, PIN_OPTIONS[shape.kind].name)
    if shape.doubled is Doubled.SPACES:
        return None, problem
    if pin := gauging.first_usable_pin(shape, plan.pins[1:]):
        note = Message("%(problem)s The limits are for %(pin)s mm pins instead.", problem=problem, pin=pin)
        return gauging.pin_limits(shape, pin), note
    return None, Message("No standard pin can measure this size and tolerance; use gauges.")


def _shallow_root_note(shape: Shape, pin: float) -> Message:
    """Printed pins assume a root that deepens as the space widens, which the limits alone do not ensure."""
    return Message(
        "At least material the printed %(pin)s mm pins reach the diameter %(reach)s mm. "
        "On a shallower root they need a flat.",
        pin=pin,
        reach=rounded(gauging.pin_reach(shape, pin)),
    )


def _choose_span(plan: MemberPlan, own_k: int | None) -> tuple[Span | None, Message | None]:
    shape = plan.shape
    if own_k and (problem := gauging.span_problem(shape, own_k)):
        raise InputError(problem, SPAN_OPTION.name)
    k = own_k or gauging.nearest_usable_span(shape, plan.span_teeth)
    if k is None:
        return None, Message("No span touches the involute of this size and tolerance.")
    span = gauging.span_limits(shape, k, plan.is_span_reliable(k))
    if not span.reliable:
        return span, Message("Unreliable: the anvils touch near the tip or the root. Prefer pins.")
    if not own_k and k != plan.span_teeth:
        return span, gauging.span_problem(shape, plan.span_teeth)
    return span, None


@dataclass(frozen=True)
class _Table:
    plan: MemberPlan
    sources: dict[str, Source]

    @property
    def shape(self) -> Shape:
        return self.plan.shape

    def say_why(self, key: str, own: float | None, used: float | None, usual: float) -> None:
        """The source of a pin or a k that is not the usual one."""
        if used != usual:
            why = Message("your choice") if own else Message("nearest usable")
            self.sources[key] = Source(self.sources[key].symbol, "", why if used else "")

    def diameters(self) -> Iterator[Entry]:
        shape = self.shape
        if shape.internal:
            major, minor = Message("Major diameter (root)"), Message("Minor diameter (tip)")
        else:
            major, minor = Message("Major diameter (tip)"), Message("Minor diameter (root)")
        form = (terms.minimum if shape.internal else terms.maximum)(terms.FORM_DIAMETER)
        yield from self._diameter("major_diameter", major, shape.major_diameter, shape.nominal_major)
        yield from self._if_known("form_diameter", form, shape.form_diameter)
        yield from self._diameter("minor_diameter", minor, shape.minor_diameter, shape.nominal_minor)

    def widths(self) -> Iterator[Entry]:
        shape = self.shape
        name = terms.SPACE_WIDTH if shape.internal else terms.TOOTH_THICKNESS
        if shape.actual_width == shape.effective_width == Limits():
            yield from self._if_known("width.nominal", self.plan.nominal_label(name), shape.nominal_width)
        elif shape.flanks.is_parallel:
            yield from self._limits("actual_width", name, shape.actual_width)
        elif shape.internal:
            yield from self._limits("actual_width", Message("Actual space width"), shape.actual_width)
            yield from self._limits("effective_width", Message("Effective space width"), shape.effective_width)
        else:
            yield from self._limits("effective_width", Message("Effective tooth thickness"), shape.effective_width)
            yield from self._limits("actual_width", Message("Actual tooth thickness"), shape.actual_width)

    def pins(self, pins: Pins | None, note: Message | None) -> Iterator[Entry]:
        source = self.sources["pins.diameter"]
        yield Entry("pins.diameter", terms.PIN_DIAMETER, pins.diameter if pins else None, source, note=note)
        if pins:
            yield from self._measured("pins", terms.BETWEEN_PINS if self.shape.internal else terms.OVER_PINS, pins)

    def span(self, span: Span | None, note: Message | None) -> Iterator[Entry]:
        yield Entry("span.k", terms.TEETH_SPANNED, span.k if span else None, self.sources["span.k"], "", 0, note=note)
        if span:
            yield from self._measured("span", terms.SPAN, span)

    def _diameter(self, key: str, name: Message, limits: Limits, nominal: float) -> Iterator[Entry]:
        if limits == Limits():
            yield from self._if_known(f"{key}.nominal", self.plan.nominal_label(name), nominal)
        yield from self._limits(key, name, limits)

    def _if_known(self, key: str, label: Message, value: float) -> Iterator[Entry]:
        is_known, note = self.shape.is_known(key), self.plan.notes.get(key.partition(".")[0])
        if is_known or note:
            yield Entry(key, label, value if is_known else None, self.sources[key], note=note)

    def _measured(self, key: str, name: Message, dimension: Pins | Span) -> Iterator[Entry]:
        if self.shape.actual_width == Limits():
            yield self._entry(f"{key}.nominal", self.plan.nominal_label(name), dimension.nominal)
        yield from self._limits(key, name, Limits(dimension.min, dimension.max), bound_by="actual_width")

    def _limits(self, key: str, name: Message, limits: Limits, bound_by: str | None = None) -> Iterator[Entry]:
        width_key = bound_by or key
        for end, label, value in (("max", terms.maximum(name), limits.max), ("min", terms.minimum(name), limits.min)):
            if value is not None:
                yield self._entry(f"{key}.{end}", label, value, self._role(f"{width_key}.{end}"))

    def _role(self, key: str) -> Role | None:
        if key in self.plan.binding:
            return Role.BINDING
        if "width" not in key:
            return None
        return Role.UNCONFIRMED if self.shape.unconfirmed else Role.REFERENCE

    def _entry(self, key: str, label: Message, value: float | None, role: Role | None = None) -> Entry:
        return Entry(key, label, value, self.sources[key], role=role)


def gauging_sources(internal: bool, pins: str, span: str, width: str, citation: Message) -> dict[str, Source]:
    """The sources of pin and span dimensions, in a standard's symbols for the dimensions and the width."""
    sources = {}
    for end in ("min", "max", "nominal"):
        suffix = "" if end == "nominal" else end
        limit = f"{width}_{suffix}" if suffix else width
        if internal:
            formula = f"c·d_b/cos α_M − D_M; inv α_M = {limit}/d + inv α − D_M/d_b"
        else:
            formula = f"c·d_b/cos α_M + D_M; inv α_M = {limit}/d + inv α + D_M/d_b − π/z"
        sources[f"pins.{end}"] = Source(pins + suffix, formula, citation)
        sources[f"span.{end}"] = Source(span + suffix, f"cos α·((k − 1)·π·m + {limit} + d·inv α)", citation)
    return sources
