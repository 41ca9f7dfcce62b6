"""A datasheet as drawings give it: both limits on one row, in either unit, and for other pins too."""

from .pins import PinLine, neighbouring_pins
from .rows import Row, rows_of
from .units import UNITS, in_unit, is_converted, shown_unit

__all__ = ["UNITS", "PinLine", "Row", "in_unit", "is_converted", "neighbouring_pins", "rows_of", "shown_unit"]
