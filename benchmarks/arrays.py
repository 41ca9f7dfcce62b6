"""The array functions against a plain loop of the same formulas."""

import math
import random
from bisect import bisect_left
from collections.abc import Iterator

import numpy as np

from calculations import STANDARDS, din5480, gbt3478
from calculations.din5480 import tables
from calculations.gbt3478.tolerances import class_values

from .measuring import Result, at_least, medians

COUNT = 1_000_000


def over_pins(width: float, pin: float, module: float, teeth: int, alpha: float) -> float:
    angle = math.radians(alpha)
    base = module * teeth * math.cos(angle)
    value = width / (module * teeth) + math.tan(angle) - angle + pin / base - math.pi / teeth
    root = math.cbrt(3 * value)
    square = root * root
    tangent = min(root * (1 + square * (1 / 5 + square * (3 / 175))), value + math.pi / 2)
    for _ in range(2):
        excess = tangent - math.atan(tangent) - value
        square = tangent * tangent
        tangent -= excess * tangent * (1 + square) / (tangent * square - excess)
    return (math.cos(math.pi / (2 * teeth)) if teeth % 2 else 1) * base * math.sqrt(1 + tangent * tangent) + pin


def din_loop(rows: list[tuple[float, float, int, int, float]]) -> list[tuple[float, ...]]:
    deviations = [tables.DEVIATIONS.row("g")[f"step_{step}"] / 1000 for step in range(9)]
    tolerances = [(row["T_G"] / 1000, row["T_eff"] / 1000) for row in tables.TOLERANCES.rows]
    results = []
    for diameter, module, teeth, grade, pin in rows:
        step = bisect_left((12, 25, 50, 100, 200, 400), diameter) + (module > 1.5) + (module > 4)
        total, effective = tolerances[step + 3 * (grade - 5)]
        limit = math.pi / 2 * module + (diameter - module * (teeth + 1.1)) * math.tan(math.pi / 6) + deviations[step]
        low, high = limit - total, limit - effective
        results.append(
            (low, high, limit, over_pins(low, pin, module, teeth, 30), over_pins(high, pin, module, teeth, 30))
        )
    return results


def gbt_loop(
    rows: list[tuple[float, int, int, float]], printed: dict[tuple[float, int, int], tuple[float, float]]
) -> list[tuple[float, ...]]:
    results = []
    for module, teeth, grade, pin in rows:
        total, allowance = printed[module, teeth, grade]
        limit = math.pi / 2 * module
        low, high = limit - total, limit - allowance
        pins = over_pins(low, pin, module, teeth, 30), over_pins(high, pin, module, teeth, 30)
        results.append((low, high, low + allowance, limit, *pins))
    return results


def run() -> Iterator[Result]:
    chance = random.Random(5480)
    din_sizes, gbt_sizes = (
        [size for size in item.printed_sizes() if size.pressure_angle == 30] for item in STANDARDS.values()
    )
    din_rows = [
        (
            size.reference_diameter,
            size.designation.module,
            size.designation.teeth,
            chance.randint(5, 12),
            2.2 * size.designation.module,
        )
        for size in chance.choices(din_sizes, k=COUNT)
    ]
    gbt_rows = [
        (size.designation.module, size.designation.teeth, chance.randint(4, 7), 2 * size.designation.module)
        for size in chance.choices(gbt_sizes, k=COUNT)
    ]
    values = {key: class_values(*key) for key in {row[:3] for row in gbt_rows}}
    printed = {key: (found.total / 1000, found.allowance / 1000) for key, found in values.items()}
    din, gbt = ([np.array(column) for column in zip(*rows, strict=True)] for rows in (din_rows, gbt_rows))
    for name, loop, arrays in (
        ("DIN 5480", lambda: din_loop(din_rows), lambda: din5480.limits(*din[:4], "g", din[4])),
        ("GB/T 3478.1", lambda: gbt_loop(gbt_rows, printed), lambda: gbt3478.limits(*gbt[:2], 30, gbt[2], "h", gbt[3])),
    ):
        np.testing.assert_allclose(arrays().pins_max, [row[-1] for row in loop()], atol=1e-6, rtol=0)
        slow, fast = medians(5, loop, arrays)
        yield at_least(
            f"Array API, 1,000,000 splines, {name}", f"{1000 * fast:.0f} ms; loop {1000 * slow:.0f} ms", slow / fast, 20
        )
