"""The cells of DIN 5480-2 for any size, by formula: for checking the printed rows and for adding new ones."""

import math
from functools import cache, lru_cache

from .. import gauging, involute
from ..numeric import Real
from ..shape import Kind, Shape, Tolerance
from . import formulas, shapes, tables, tolerances
from .designation import DinDesignation

PIN_COLUMNS = {Kind.INTERNAL: ("D_M2", "M2", "A_M2"), Kind.EXTERNAL: ("D_M1", "M1", "A_M1")}
_LOOSEST_USUAL = {Kind.INTERNAL: Tolerance(9, "H"), Kind.EXTERNAL: Tolerance(9, "e")}


@cache
def listed_pins() -> tuple[float, ...]:
    columns = [names[0] for names in PIN_COLUMNS.values()]
    return tuple(sorted({row[column] for row in tables.INSPECTION_DIMENSIONS.rows for column in columns}))


def nominal_cells(size: DinDesignation) -> dict[str, float]:
    diameter, module = size.reference_diameter, size.module
    circles, clearance = formulas.diameters(diameter, module), tolerances.form_clearance(diameter, module)
    return {
        "d": module * size.teeth,
        "d_b": involute.base_diameter(module, size.teeth, formulas.ALPHA),
        "x1m": formulas.profile_shift(diameter, module, size.teeth),
        "e2_s1": formulas.nominal_width(diameter, module, size.teeth),
        "d_f2": circles.hub_root,
        "A_df2": tolerances.root_deviation(diameter, module, Kind.INTERNAL),
        "d_Ff2": formulas.form_diameter(circles.shaft_tip, clearance, internal=True),
        "d_a2": circles.hub_tip,
        "d_a1": circles.shaft_tip,
        "d_Ff1": formulas.form_diameter(circles.hub_tip, clearance, internal=False),
        "d_f1": circles.shaft_root,
        "A_df1": tolerances.root_deviation(diameter, module, Kind.EXTERNAL),
    }


def pin_cells(shape: Shape, pin: float) -> dict[str, float]:
    return pin_cells_of(shape.nominal_width, pin, shape.flanks.module, shape.flanks.teeth, shape.kind)


def pin_cells_of(width: Real, pin: Real, module: Real, teeth: Real, kind: Kind) -> dict[str, Real]:
    """Of one size, or of arrays of them."""
    _, dimension, factor = PIN_COLUMNS[kind]
    given = width, pin, module, teeth, formulas.ALPHA, kind is Kind.INTERNAL
    return {dimension: involute.pin_dimension(*given), factor: involute.deviation_factor(*given)}


def span_cells(shaft: Shape, k: int) -> dict[str, float]:
    return {"W_k": gauging.span_dimension(shaft, shaft.nominal_width, k)}


def mid_height(size: DinDesignation) -> float:
    diameters = formulas.diameters(size.reference_diameter, size.module)
    return (diameters.hub_tip + diameters.shaft_tip) / 2


@lru_cache(maxsize=1024)
def pins_by_preference(size: DinDesignation, kind: Kind) -> tuple[float, ...]:
    """Pins that touch near mid-height, led by one that can measure the nominal teeth and the usual fits.

    Sizes from the tables come first. In a few small hubs none of them fits, so steps of 0.05 mm follow.
    """
    shape = shapes.shape(size, kind)
    basics = size.module, size.teeth, formulas.ALPHA, shape.internal
    ideal = float(involute.pin_touching_at(mid_height(size), shape.nominal_width, *basics))
    steps = [step / 20 for step in range(round(ideal * 20) - 3, round(ideal * 20) + 5)]
    near = [pin for pins in (listed_pins(), steps) for pin in gauging.nearest_pins(pins, ideal)]
    loose = shapes.shape(size.with_members({kind: _LOOSEST_USUAL[kind]}), kind)
    for_nominal = (pin for pin in near if gauging.pin_problem(shape, pin) is None)
    best = gauging.first_usable_pin(loose, for_nominal) or gauging.first_usable_pin(shape, near)
    return tuple(sorted(near, key=lambda pin: pin != best))


@lru_cache(maxsize=1024)
def best_span_teeth(size: DinDesignation) -> int:
    """The k whose anvils touch nearest to mid-height."""
    around = size.teeth // 6
    counts = range(max(2, around - 1), around + 4)
    return min(counts, key=lambda k: abs(_span_contact(size, k) - mid_height(size)))


def is_span_reliable(size: DinDesignation, k: int) -> bool:
    """The contact must lie 0.5·m to 1.5·m above the hub's tip diameter, as nearly all printed flags imply."""
    height = _span_contact(size, k) - shapes.nominal_tip(size, Kind.INTERNAL)
    return 0.5 <= height / size.module <= 1.5


def _span_contact(size: DinDesignation, k: int) -> float:
    basics = size.module, size.teeth, formulas.ALPHA
    width = formulas.nominal_width(size.reference_diameter, size.module, size.teeth)
    return math.hypot(involute.base_diameter(*basics), involute.span(width, k, *basics))
