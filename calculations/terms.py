"""The names of quantities, and the table columns, that more than one standard or tool uses."""

from functools import cache

from .messages import Message
from .tables import Column

MODULE = Message("Module")
TEETH = Message("Number of teeth")
PRESSURE_ANGLE = Message("Pressure angle")
REFERENCE_DIAMETER = Message("Reference diameter")
PITCH_DIAMETER = Message("Pitch diameter")
BASE_DIAMETER = Message("Base diameter")
FORM_DIAMETER = Message("Form diameter")
TIP_DIAMETER = Message("Tip diameter")
ROOT_DIAMETER = Message("Root diameter")
MAJOR_DIAMETER = Message("Major diameter")
MINOR_DIAMETER = Message("Minor diameter")
DIAMETRAL_PITCH = Message("Diametral pitch")
WIDTH = Message("Width")
PROFILE_SHIFT = Message("Profile shift")
PROFILE = Message("Profile")
ROOT_RADIUS = Message("Root radius")
FORM_CLEARANCE = Message("Form clearance")
PIN_DIAMETER = Message("Pin diameter")
OVER_PINS = Message("Dimension over pins")
BETWEEN_PINS = Message("Dimension between pins")
TEETH_SPANNED = Message("Teeth spanned")
SPAN = Message("Span over k teeth")
SPACE_WIDTH = Message("Space width")
TOOTH_THICKNESS = Message("Tooth thickness")
TOLERANCE_CLASS = Message("Tolerance class")
DEVIATION_LETTER = Message("Deviation letter")
DEVIATION = Message("Fundamental deviation")
TOTAL_TOLERANCE = Message("Total tolerance")
TOTAL_PITCH = Message("Total pitch deviation")
TOTAL_PROFILE = Message("Total profile deviation")
TOTAL_HELIX = Message("Total helix deviation")
RUNOUT = Message("Radial runout")
LENGTH = Message("Spline length")
OVER = Message("Over")
UP_TO = Message("Up to")
FROM = Message("From")

TABLE_COLUMN = Column("table", "table_number", Message("Table"), type=int, positive=True)
MODULE_COLUMN = Column("m", "module", MODULE, "m", "mm", positive=True)
TEETH_COLUMN = Column("z", "teeth", TEETH, "z", type=int, positive=True)


def band_columns(over: str, to: str, symbol: str, noun: str = "diameter", open_ended: bool = False) -> list[Column]:
    return [
        Column(over, f"{noun}_over", OVER, symbol, "mm"),
        Column(to, f"{noun}_to", UP_TO, symbol, "mm", optional=open_ended, positive=True),
    ]


@cache
def maximum(quantity: Message) -> Message:
    return Message("%(quantity)s, max.", quantity=quantity)


@cache
def minimum(quantity: Message) -> Message:
    return Message("%(quantity)s, min.", quantity=quantity)


def limit_named(label: Message) -> tuple[Message, str]:
    """The quantity of a label from `minimum` or `maximum`, and "min" or "max". Any other label has no end."""
    end = _ENDS.get(label.template, "")
    return label.values["quantity"] if end else label, end


_ENDS = {minimum(WIDTH).template: "min", maximum(WIDTH).template: "max"}


@cache
def nominal(quantity: Message) -> Message:
    return Message("%(quantity)s, nominal", quantity=quantity)


@cache
def basic(quantity: Message) -> Message:
    return Message("%(quantity)s, basic", quantity=quantity)


@cache
def of_hub(quantity: Message) -> Message:
    return Message("%(quantity)s, hub", quantity=quantity)


@cache
def of_shaft(quantity: Message) -> Message:
    return Message("%(quantity)s, shaft", quantity=quantity)
