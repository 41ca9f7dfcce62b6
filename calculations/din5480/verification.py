"""Recalculates the printed cells of DIN 5480."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache, partial
from typing import Any

from .. import involute
from ..errors import FixtureError
from ..shape import BOTH, Kind
from ..tables import TableRow
from ..verify import Cause, Discrepancy, check_cells
from . import formulas, rows, shapes, sizes, tables
from .designation import DinDesignation


@dataclass(frozen=True)
class PrintedSize:
    """The rows of one tabulated size, with misprinted pins and k put right."""

    table_number: int
    pins: Mapping[Kind, float]
    span_teeth: int
    span_unreliable: bool
    special_tool: bool
    discrepancies: tuple[Discrepancy, ...]


@lru_cache(maxsize=1024)
def printed_size(size: DinDesignation) -> PrintedSize | None:
    key = size.module, size.reference_diameter, size.teeth
    if (nominal := tables.NOMINAL_DIMENSIONS.get(*key)) is None:
        return None
    inspection = tables.INSPECTION_DIMENSIONS.row(*key)
    found = check_cells(nominal, rows.nominal_cells(size))
    pins, basics = {}, {"module": size.module, "teeth": size.teeth}
    width = formulas.nominal_width(size.reference_diameter, size.module, size.teeth)
    for kind in BOTH:
        cells = partial(rows.pin_cells_of, width, **basics, kind=kind)
        pins[kind] = _true_input(inspection, rows.PIN_COLUMNS[kind][0], rows.listed_pins(), cells, found)

    def span_cells(k: int) -> dict[str, float]:
        return {"W_k": involute.span(width, k, **basics, alpha=formulas.ALPHA)}

    k = _true_input(inspection, "k", range(1, size.teeth), span_cells, found)
    return PrintedSize(
        inspection["table"], pins, k, inspection["W_k_unreliable"], bool(nominal["special_tool"]), tuple(found)
    )


def series_conflicts(size: DinDesignation) -> list[Discrepancy]:
    """Cells of the preferred series, for this diameter and module, that DIN 5480-2 does not list."""
    return [cell for row, cell in _series_conflicts() if row.key[:2] == (size.module, size.reference_diameter)]


@cache
def _series_conflicts() -> list[tuple[TableRow, Discrepancy]]:
    unlisted = (row for row in tables.PREFERRED_SERIES.rows if not tables.NOMINAL_DIMENSIONS.get(*row.key))
    listed = ((row, sizes.tabulated_teeth(row["d_B"], row["m"])) for row in unlisted)
    return [(row, Discrepancy.at(row, "z", teeth[0] if teeth else None, Cause.CONFLICT)) for row, teeth in listed]


def verify() -> Iterator[Discrepancy]:
    for row in tables.NOMINAL_DIMENSIONS.rows:
        printed = printed_size(_size_of(row))
        assert printed is not None
        yield from printed.discrepancies
    unlisted = [_size_of(row) for row in tables.PREFERRED_SERIES.rows if not tables.NOMINAL_DIMENSIONS.get(*row.key)]
    yield from dict.fromkeys(conflict for size in unlisted for conflict in series_conflicts(size))
    for row in tables.TOLERANCES.rows:
        yield from check_cells(row, {"T_G": row["T_act"] + row["T_eff"]}, unit=0.5)
    for row in tables.ROOT_FILLETS.rows:
        yield from check_cells(row, _fillet_cells(row))


def _size_of(row: TableRow) -> DinDesignation:
    size = sizes.designation_of(*row.key)
    if problem := sizes.problem(size):
        raise FixtureError(f"{row.table.file}, line {row.line}, column z: {problem}")
    return size


def _fillet_cells(row: TableRow) -> dict[str, float]:
    cells = {"A_Wk": math.cos(math.radians(formulas.ALPHA))}
    for column, method in (("rho_F_min_cut", shapes.THEORETICAL), ("rho_F_cold_rolled", shapes.COLD_ROLLING)):
        if row[column] is not None:
            cells[column] = tables.BASIC_RACK.row(method)["rho_fP"] * row["m"]
    return cells


def _true_input(
    row: TableRow,
    column: str,
    others: Iterable[Any],
    cells: Callable[[Any], dict[str, float]],
    found: list[Discrepancy],
) -> Any:
    """The printed pin or k, unless the cells that follow from it are off and another value explains them all."""
    wrong = check_cells(row, cells(row[column]))
    if wrong:
        for other in others:
            if not check_cells(row, cells(other)):
                found.append(Discrepancy.at(row, column, other, Cause.INPUT))
                return other
    found.extend(wrong)
    return row[column]
