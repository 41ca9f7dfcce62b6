"""Expected values from outside the code under test: the standards' examples, and a plain geometric construction."""

import csv
import math
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parent.parent


def read_csv(path):
    with (ROOT / path).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def bisect(function, low, high):
    """The root of a function that changes sign once between the ends."""
    rising = function(high) > 0
    for _ in range(45):
        middle = (low + high) / 2
        low, high = (low, middle) if (function(middle) > 0) == rising else (middle, high)
    return (low + high) / 2


def distance_to_polyline(point, line):
    start, step = line[:-1], np.diff(line, axis=0)
    along = np.clip(np.einsum("ij,ij->i", point - start, step) / np.einsum("ij,ij->i", step, step), 0, 1)
    nearest = start + along[:, None] * step
    distances = np.hypot(*(nearest - point).T)
    return distances.min(), nearest[distances.argmin()]


def unwound_flank(m, z, alpha, width, internal):
    """The flank of a space about the x axis, traced by unwinding a string from the base circle."""
    radius = m * z / 2
    base = radius * math.cos(math.radians(alpha))

    def string_end(turn):
        return base * np.exp(1j * turn) * (1 - 1j * turn)

    def turn_at(distance):
        return math.sqrt(max(distance**2 - base**2, 0)) / base

    curve = string_end(np.linspace(turn_at(radius - 2 * m), turn_at(radius + 2.5 * m), 3000))
    curve /= np.exp(1j * np.angle(string_end(turn_at(radius))))
    space = width if internal else math.pi * m - width
    curve = (curve.conj() if internal else curve) * np.exp(1j * space / (2 * radius))
    return np.column_stack([curve.real, curve.imag])


def seat_pin(flank, pin, low, high):
    """Slide a pin along the x axis until it touches the flank: the radii of its centre and of the contact."""
    centre = bisect(lambda x: distance_to_polyline(np.array([x, 0]), flank)[0] - pin / 2, low, high)
    return centre, math.hypot(*distance_to_polyline(np.array([centre, 0]), flank)[1])


def across(centre, pin, spaces, internal):
    """What a micrometer reads on pins in the two spaces that lie most nearly opposite."""
    distance = abs(centre - centre * np.exp(2j * math.pi * (spaces // 2) / spaces))
    return distance - pin if internal else distance + pin


def constructed_pin_dimension(m, z, alpha, width, pin, internal, near, spaces=None):
    """`near` is a rough radius of the pin's centre, which only brackets the search."""
    centre, _ = seat_pin(unwound_flank(m, z, alpha, width, internal), pin, near - 0.3 * m, near + 0.3 * m)
    return across(centre, pin, spaces or z, internal)
