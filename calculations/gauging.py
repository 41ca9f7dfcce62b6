"""Dimensions over pins and over k teeth, and whether a pin or a k can measure a member at all."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from . import involute
from .flanks import Flanks, InvoluteFlanks
from .messages import Message
from .numeric import INCH, rounded
from .shape import Doubled, Shape

_R40 = (
    *(100, 106, 112, 118, 125, 132, 140, 150, 160, 170, 180, 190, 200, 212, 224, 236, 250, 265, 280, 300),
    *(315, 335, 355, 375, 400, 425, 450, 475, 500, 530, 560, 600, 630, 670, 710, 750, 800, 850, 900, 950),
)
R40_PINS = [number / scale for scale in (1000, 100, 10) for number in _R40]
INCH_PINS = [rounded(pin / 10 * INCH, 6) for pin in R40_PINS]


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
    nominal: float | None
    reliable: bool


def pin_dimension(shape: Shape, width: float, pin: float) -> float:
    return _across(shape, float(shape.flanks.pin_centre_diameter(width, pin)), pin)


def _across(shape: Shape, centre: float, pin: float) -> float:
    return float(involute.across_pins(centre, pin, shape.spaces, shape.internal))


def _pin_centre(shape: Shape, width: float, pin: float) -> float:
    """Kept with the shape, since a pin is first tried and then measured with, at the same widths."""
    if (centre := shape.pin_centres.get((width, pin))) is None:
        centre = shape.pin_centres[width, pin] = float(shape.flanks.pin_centre_diameter(width, pin))
    return centre


def width_from_pins(shape: Shape, dimension: float, pin: float) -> float:
    """The width on the pitch circle that gives a measured dimension; NaN if none does."""
    return width_across_pins(shape.flanks, shape.spaces, dimension, pin)


def width_across_pins(flanks: Flanks, spaces: int, dimension: float, pin: float) -> float:
    centre = (dimension + (pin if flanks.internal else -pin)) / float(involute.chord_factor(spaces))
    return flanks.width_from_pin_centre(centre, pin) if centre > 0 else math.nan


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
        centre = _pin_centre(shape, width, pin)
        if outward * (centre - shape.root_range[0 if deep_root else 1]) < pin:
            return Message("A %(pin)s mm pin is too small: it rests on the root.", pin=pin)
        if not shape.is_on_flank(float(shape.flanks.contact_diameter(width, centre, pin))):
            return Message("A %(pin)s mm pin misses the involute between the form and tip diameters.", pin=pin)
        if outward * (shape.tip_range[1] - centre) >= pin:
            return Message("A %(pin)s mm pin is too small: it sinks below the tips.", pin=pin)
        if shape.internal and _across(shape, centre, pin) <= 0:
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


def nearest_pins(sizes: Sequence[float], ideal: float, count: int = 8) -> list[float]:
    """Of ascending sizes, the nearest first."""
    place = bisect_left(sizes, ideal)
    if count == 1 and 0 < place < len(sizes):
        return [sizes[place - (ideal - sizes[place - 1] <= sizes[place] - ideal)]]
    return sorted(sizes[max(0, place - count) : place + count], key=lambda pin: abs(pin - ideal))[:count]


def first_usable_pin(shape: Shape, pins: Iterable[float]) -> float | None:
    return next((pin for pin in pins if pin_problem(shape, pin) is None), None)


def nearest_usable_span(shape: Shape, k: int) -> int | None:
    for count in (k, k - 1, k + 1, k - 2, k + 2):
        if count >= 1 and span_problem(shape, count) is None:
            return count
    return None


def usual_span(shape: Shape) -> int:
    """The k whose anvils touch nearest to the middle of the flank."""
    middle = (shape.form_diameter + shape.tip_range[0]) / 2
    counts = range(1, shape.flanks.teeth // 2 + 2)
    return min(counts, key=lambda k: abs(span_contact(shape, shape.nominal_width, k) - middle))


def is_clear_of_flank_ends(shape: Shape, k: int) -> bool:
    """Where a standard has no rule for a reliable span: 0.1·m between the anvils and either end of the flank."""
    margin = 0.2 * shape.flanks.module
    contacts = [span_contact(shape, width, k) for width in shape.width_range]
    return shape.is_on_flank(min(contacts) - margin) and shape.is_on_flank(max(contacts) + margin)


def pin_limits(shape: Shape, pin: float) -> Pins:
    """Limits from the limit widths exactly, not through the linear deviation factor."""
    spaces, internal, decimals = shape.spaces, shape.internal, shape.decimals

    def at(width: float | None) -> float | None:
        centre = math.nan if width is None else _pin_centre(shape, width, pin)
        return None if math.isnan(centre) else rounded(involute.across_pins(centre, pin, spaces, internal), decimals)

    return Pins(pin, at(shape.actual_width.min), at(shape.actual_width.max), at(_nominal_width(shape)))


def span_limits(shape: Shape, k: int, reliable: bool) -> Span:
    low, high, nominal = (
        None if width is None else rounded(span_dimension(shape, width, k), shape.decimals)
        for width in (shape.actual_width.min, shape.actual_width.max, _nominal_width(shape))
    )
    return Span(k, low, high, nominal, reliable)


def _nominal_width(shape: Shape) -> float | None:
    return shape.nominal_width if shape.is_known("width.nominal") else None
