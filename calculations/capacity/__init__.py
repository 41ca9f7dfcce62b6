"""The load capacity of involute splines by GB/T 17855-1999: a design estimate."""

from .checks import Check
from .duty import Duty
from .factors import Factor
from .geometry import gaps
from .rating import Capacity, rate
from .tables import EDITION

__all__ = ["EDITION", "Capacity", "Check", "Duty", "Factor", "gaps", "rate"]
