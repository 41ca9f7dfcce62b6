"""Recalculates the printed cells of GB/T 3478.1."""

from collections.abc import Iterator
from functools import cache
from itertools import groupby, pairwise

from ..tables import TableRow
from ..verify import Cause, Discrepancy, check_cells, mark_swaps
from . import formulas, tables


def tolerance_cells(module: float, teeth: int, grade: int) -> dict[str, float]:
    """A row of tables 7 to 21, whose λ is for a length of half the pitch diameter."""
    pitch, profile = formulas.pitch_tolerance(module, teeth, grade), formulas.profile_tolerance(module, teeth, grade)
    return {
        "T_plus_lambda": float(formulas.total_tolerance(module, teeth, grade)),
        "lambda": float(formulas.allowance_for(pitch, profile, formulas.helix_tolerance(module * teeth / 2, grade))),
        "F_p": float(pitch),
        "F_alpha": float(profile),
    }


def check_tolerances(module: float, teeth: int) -> list[Discrepancy]:
    """All four classes of a size, which share one printed line."""
    rows = filter(None, (tables.TOLERANCES.get(module, teeth, grade) for grade in range(4, 8)))
    return mark_swaps(cell for row in rows for cell in check_cells(row, tolerance_cells(*row.key)))


def check_major_diameter(row: TableRow) -> list[Discrepancy]:
    diameter = row["m"] * (row["z"] + _external_major(row["alpha"]))
    return check_cells(row, {"D_ee": diameter}, unit=0.1 if diameter >= 100 else None)


@cache
def _external_major(alpha: float) -> float:
    return next(profile["external_major"] for profile in tables.BASIC_PROFILES.rows if profile["alpha"] == alpha)


def check_space_angle(row: TableRow) -> list[Discrepancy]:
    return check_cells(row, {"beta_deg": formulas.space_angle(row["z"])})


def check_departure(row: TableRow) -> list[Discrepancy]:
    tip = row["m"] * (row["z"] + tables.BASIC_PROFILES.row("45")["external_major"])
    return check_cells(row, {"delta_1_um": formulas.straight_flank_departure(row["m"], row["z"], tip)})


@cache
def checked_deviation(row: TableRow, letter: str) -> tuple[int, tuple[Discrepancy, ...]]:
    """es_v of a band of table 23, and what is wrong with it or with its cells in table 24.

    Table 24 repeats es_v in its 45° column. If all its three cells fit that value, table 23 is the one at fault.
    """
    diameters = tables.DIAMETER_DEVIATIONS.row(*row.key)

    def check(deviation: int) -> list[Discrepancy]:
        angles = tables.ANGLE_SUFFIXES.items()
        cells = {f"{letter}_{suffix}": formulas.diameter_deviation(deviation, alpha) for alpha, suffix in angles}
        return check_cells(diameters, cells)

    repeated = diameters[f"{letter}_45"]
    if (wrong := check(row[letter])) and not check(repeated):
        return repeated, (Discrepancy.at(row, letter, repeated, Cause.INPUT),)
    return row[letter], tuple(wrong)


@cache
def runout_out_of_order() -> tuple[Discrepancy, ...]:
    """Both cells of every pair where the runout falls as class, module or diameter grows."""
    table = tables.RADIAL_RUNOUT
    found = []
    for axis in range(len(table.key)):

        def others(row: TableRow, axis: int = axis) -> tuple[float, ...]:
            return row.key[:axis] + row.key[axis + 1 :]

        for _, line in groupby(sorted(table.rows, key=lambda row: (others(row), row.key)), others):
            for pair in pairwise(line):
                falling = (series for series in tables.RUNOUT_SERIES if pair[1][series] < pair[0][series])
                found += [Discrepancy.at(row, series, None, Cause.ORDER) for series in falling for row in pair]
    return tuple(dict.fromkeys(found))


def verify() -> Iterator[Discrepancy]:
    for row in tables.MAJOR_DIAMETERS.rows:
        yield from check_major_diameter(row)
    for module, teeth in dict.fromkeys(row.key[:2] for row in tables.TOLERANCES.rows):
        yield from check_tolerances(module, teeth)
    for row in tables.HELIX_TOLERANCE.rows:
        yield from check_cells(row, {"F_beta": formulas.helix_tolerance(row["g_to"], row["class"])})
    for row in tables.FUNDAMENTAL_DEVIATIONS.rows:
        for letter in tables.TABULATED_LETTERS:
            yield from checked_deviation(row, letter)[1]
    for row in tables.ROOT_RADII.rows:
        listed = {code: column for code, column in tables.RADIUS_COLUMNS.items() if row[column] is not None}
        radii = {column: tables.BASIC_PROFILES.row(code)["root_radius"] * row["m"] for code, column in listed.items()}
        yield from check_cells(row, radii)
    for row in tables.STRAIGHT_FLANK_ANGLE.rows:
        yield from check_space_angle(row)
    for row in tables.STRAIGHT_FLANK_DEPARTURE.rows:
        yield from check_departure(row)
    yield from runout_out_of_order()
