"""Dimensions over pins and over k teeth, and whether a pin or a k can measure a member at all."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from . import involute
from .flanks import InvoluteFlanks
from .messages import Message
from .numeric import rounded
from .shape import Doubled, Shape


@dataclass(frozen=True)
class Pins:
    """Dimension over or between two pins or balls, in mm. Without a tolerance only `nominal` is known."""

    diameter: float
    min: float | None
    max: float | None
    nominal: float | None


@dataclass(frozen=True)
class Span:
    """Base tangent length over k teeth, in mm."""

    k: int
    min: float | None
    max: float | None
    nominal: float
    reliable: bool


def pin_dimension(shape: Shape, width: float, pin: float) -> float:
    centre = shape.flanks.pin_centre_diameter(width, pin)
    return float(involute.across_pins(centre, pin, shape.spaces, shape.internal))


def width_from_pins(shape: Shape, dimension: float, pin: float) -> float:
    """The width on the pitch circle that gives a measured dimension; NaN if none does."""
    centre = (dimension - shape.outward * pin) / float(involute.chord_factor(shape.spaces))
    return shape.flanks.width_from_pin_centre(centre, pin) if centre > 0 else math.nan


def span_dimension(shape: Shape, width: float, k: int) -> float:
    flanks = shape.flanks
    return float(involute.span(width, k, flanks.module, flanks.teeth, flanks.alpha))


def width_from_span(shape: Shape, dimension: float, k: int) -> float:
    return (dimension - span_dimension(shape, 0.0, k)) / math.cos(math.radians(shape.flanks.alpha))


def span_contact(shape: Shape, width: float, k: int) -> float:
    """Diameter at which the anvils touch the flanks."""
    return math.hypot(shape.flanks.base_diameter, span_dimension(shape, width, k))


def pin_reach(shape: Shape, pin: float) -> float:
    """The diameter down to which the root must be clear for this pin, at least material."""
    return float(shape.flanks.pin_centre_diameter(shape.width_range[0], pin)) - shape.outward * pin


def pin_problem(shape: Shape, pin: float, deep_root: bool = False) -> Message | None:
    """Why this pin cannot measure every part within the limits, or None if it can.

    With `deep_root` the pin need clear only the deepest root that the limits allow.
    """
    if shape.doubled is Doubled.SPACES:
        return Message("Double spaces cannot be measured with pins; use GO and NOT GO gauges.")
    outward = shape.outward
    for width in set(shape.width_range):
        centre = float(shape.flanks.pin_centre_diameter(width, pin))
        if outward * (centre - shape.root_range[0 if deep_root else 1]) < pin:
            return Message("A %(pin)s mm pin is too small: it rests on the root.", pin=pin)
        if not shape.is_on_flank(float(shape.flanks.contact_diameter(width, centre, pin))):
            return Message("A %(pin)s mm pin misses the involute between the form and tip diameters.", pin=pin)
        if outward * (shape.tip_range[1] - centre) >= pin:
            return Message("A %(pin)s mm pin is too small: it sinks below the tips.", pin=pin)
        if shape.internal and pin_dimension(shape, width, pin) <= 0:
            return Message("Two %(pin)s mm pins do not fit into the bore.", pin=pin)
    return None


def span_problem(shape: Shape, k: int) -> Message | None:
    """Why a span over k teeth cannot measure every part within the limits, or None if it can."""
    if shape.internal or not isinstance(shape.flanks, InvoluteFlanks):
        return Message("A span can be measured on shafts only.")
    # Filling every other space leaves outer flanks an even count apart; removing every other tooth, an odd one.
    if shape.doubled and (k % 2 == 0) != (shape.doubled is Doubled.TEETH):
        return Message("With double teeth there are no flanks %(k)s teeth apart.", k=k)
    if not all(shape.is_on_flank(span_contact(shape, width, k)) for width in shape.width_range):
        return Message("Over %(k)s teeth the anvils miss the involute between the form and tip diameters.", k=k)
    return None


def first_usable_pin(shape: Shape, pins: Iterable[float]) -> float | None:
    return next((pin for pin in pins if pin_problem(shape, pin) is None), None)


def nearest_usable_span(shape: Shape, k: int) -> int | None:
    counts = (k + step for step in (0, -1, 1, -2, 2))
    return next((count for count in counts if count >= 1 and span_problem(shape, count) is None), None)


def pin_limits(shape: Shape, pin: float) -> Pins:
    """Limits from the limit widths exactly, not through the linear deviation factor."""

    def at(width: float | None) -> float | None:
        dimension = math.nan if width is None else pin_dimension(shape, width, pin)
        return None if math.isnan(dimension) else rounded(dimension)

    return Pins(pin, at(shape.actual_width.min), at(shape.actual_width.max), at(shape.nominal_width))


def span_limits(shape: Shape, k: int, reliable: bool) -> Span:
    low, high = (
        None if width is None else rounded(span_dimension(shape, width, k))
        for width in (shape.actual_width.min, shape.actual_width.max)
    )
    return Span(k, low, high, rounded(span_dimension(shape, shape.nominal_width, k)), reliable)
