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


def constructed_side(shape, width, tip, root, radius):
    """Dense points, as complex numbers, from the middle of a space on the x axis to the middle of the next tooth."""
    flank, outward = _whole_flank(shape, width), -1 if shape.internal else 1
    line = np.column_stack([flank.real, flank.imag])

    def flank_at(distance):
        index = np.searchsorted(outward * abs(flank), outward * distance)
        start, step = flank[index - 1], flank[index] - flank[index - 1]
        return start + step * bisect(lambda along: abs(start + along * step) - distance, 0, 1)

    def arc(centre, start, end):
        return centre + (start - centre) * np.exp(1j * np.linspace(0, np.angle((end - centre) / (start - centre)), 500))

    foot = flank_at(root / 2)
    fillet = np.array([foot])
    if radius:
        # Roll a ball along the root until it touches the flank.
        track = root / 2 + outward * radius

        def touch(angle):
            return distance_to_polyline(track * np.array([math.cos(angle), math.sin(angle)]), line)

        reach = np.angle(flank_at(track))
        angle = bisect(lambda angle: touch(angle)[0] - radius, reach - 4 * radius / track, reach)
        fillet = arc(track * np.exp(1j * angle), root / 2 * np.exp(1j * angle), complex(*touch(angle)[1]))
    shoulder, corner = flank_at(tip / 2 - outward * shape.chamfer), flank_at(tip / 2)
    middle = math.pi / shape.flanks.teeth
    corner *= np.exp(1j * min(2 * shape.chamfer / tip, (middle - np.angle(corner)) / 2))
    is_between = (outward * (abs(flank) - abs(fillet[-1])) > 0) & (outward * (abs(shoulder) - abs(flank)) > 0)
    side = np.concatenate([fillet, flank[is_between], [shoulder, corner]])
    side *= np.exp(1j * middle * (shape.doubled is not None and shape.doubled.name == "SPACES"))
    side = np.concatenate([arc(0, root / 2, side[0]), side, arc(0, side[-1], np.exp(1j * math.pi / shape.spaces))])
    return side[np.append(True, abs(np.diff(side)) > 1e-9)]


def _whole_flank(shape, width):
    """From beyond the root to beyond the tip."""
    flanks = shape.flanks
    pitch_radius, along = flanks.module * flanks.teeth / 2, np.linspace(0, 1, 3000)
    if flanks.is_parallel:
        flank = 2 * pitch_radius * along + 0.5j * width
        flank = flank if shape.internal else flank.conj() * np.exp(1j * math.pi / flanks.teeth)
    elif hasattr(flanks, "space_angle"):
        slope = np.exp(-1j * math.radians(flanks.space_angle / 2))
        flank = pitch_radius * np.exp(0.5j * width / pitch_radius) + flanks.module * (4 * along - 1.5) * slope
    else:
        flank = unwound_flank(flanks.module, flanks.teeth, flanks.alpha, width, shape.internal) @ [1, 1j]
        # A radial line goes on from the base circle to the axis.
        flank = np.append(0, flank)
    return flank[::-1] if shape.internal else flank


def whole_ring(side, spaces):
    """All the teeth of such a side, anticlockwise, with a space on the y axis. The first point is not repeated."""
    pitch = np.concatenate([side[:0:-1].conj(), side[:-1]])
    return (pitch * 1j * np.exp(2j * math.pi * np.arange(spaces) / spaces)[:, None]).ravel()


def enclosed_area(ring):
    """Positive for an anticlockwise ring."""
    return (ring.conj() * np.roll(ring, -1)).imag.sum() / 2
