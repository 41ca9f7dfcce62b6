"""Printed against calculated: a cell more than one unit of its column's last digit off is a discrepancy."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import permutations

from .messages import Message
from .numeric import rounded
from .tables import TableRow


class Cause(StrEnum):
    MISPRINT = "misprint"
    INPUT = "input"
    SWAPPED = "swapped"
    CONFLICT = "conflict"
    ORDER = "order"

    @property
    def explanation(self) -> Message:
        return {
            Cause.MISPRINT: Message("The formula gives another value, which is the one used."),
            Cause.INPUT: Message("The cells calculated from this one fit another value, which is the one used."),
            Cause.SWAPPED: Message("Two cells have changed places. The calculated values are used."),
            Cause.CONFLICT: Message("Two tables give different tooth counts. The dimension tables are followed."),
            Cause.ORDER: Message("The value breaks the order of its table and has no formula, so none is given."),
        }[self]


@dataclass(frozen=True)
class Discrepancy:
    """One cell of our copy. `row` is its line in `file`; cells with the same `series` lie in one printed run."""

    file: str
    row: int
    column: str
    printed: str
    calculated: str
    cause: Cause
    label: str
    series: str

    @property
    def sentence(self) -> Message:
        return Message(
            "Our copy prints %(column)s = %(printed)s for %(row)s; calculated: %(calculated)s.",
            column=self.column,
            printed=self.printed,
            row=self.label,
            calculated=self.calculated,
        )

    @classmethod
    def at(cls, row: TableRow, column: str, calculated: float | None, cause: Cause = Cause.MISPRINT) -> "Discrepancy":
        written = ""
        if calculated is not None and math.isfinite(calculated):
            spec = row.table.column(column)
            written = spec.write(rounded(calculated, 0 if spec.type is int else spec.decimals or 6))
        series = f"m = {row.texts['m']}" if "m" in row.texts else ""
        return cls(row.table.file, row.line, column, row.texts[column], written, cause, row.label, series)


def agrees(row: TableRow, column: str, calculated: float, unit: float | None = None) -> bool:
    return bool(abs(row.values[column] - calculated) <= (unit or row.table.column(column).last_digit) * (1 + 1e-6))


def check_cells(row: TableRow, calculated: Mapping[str, float], unit: float | None = None) -> list[Discrepancy]:
    return [
        Discrepancy.at(row, column, float(value))
        for column, value in calculated.items()
        if not agrees(row, column, value, unit)
    ]


def mark_swaps(neighbours: Iterable[Discrepancy]) -> list[Discrepancy]:
    """Among whole-number cells printed side by side, mark those that hold each other's value."""
    cells = list(neighbours)

    def holds(one: Discrepancy, other: Discrepancy) -> bool:
        return abs(float(one.printed) - float(other.calculated)) <= 1

    swapped = {one for one, other in permutations(cells, 2) if holds(one, other) and holds(other, one)}
    return [replace(cell, cause=Cause.SWAPPED) if cell in swapped else cell for cell in cells]
