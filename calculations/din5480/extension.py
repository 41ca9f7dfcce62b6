"""Rows for the valid sizes that DIN 5480-2 omits."""

from typing import Any

from ..numeric import rounded
from ..shape import Kind
from ..tables import Table
from . import rows, shapes, sizes, tables
from .designation import DinDesignation


def calculated_rows() -> dict[Table, list[dict[str, Any]]]:
    added: dict[Table, list[dict[str, Any]]] = {tables.NOMINAL_DIMENSIONS: [], tables.INSPECTION_DIMENSIONS: []}
    numbers = {(table, row["m"]): row["table"] for table in added for row in table.rows}
    for size in sizes.calculated():
        designation = size.designation
        assert isinstance(designation, DinDesignation)
        key = {"m": designation.module, "d_B": designation.reference_diameter, "z": designation.teeth}
        for table, cells in zip(added, (rows.nominal_cells(designation), _inspection_cells(designation)), strict=True):
            blank = dict.fromkeys(column.name for column in table.columns)
            added[table].append(blank | key | {"table": numbers[table, designation.module]} | _as_printed(table, cells))
    return added


def _inspection_cells(size: DinDesignation) -> dict[str, float]:
    k = rows.best_span_teeth(size)
    cells: dict[str, float] = {"k": k, "W_k_unreliable": not rows.is_span_reliable(size, k)}
    for kind in Kind:
        pin = rows.pins_by_preference(size, kind)[0]
        cells |= {rows.PIN_COLUMNS[kind][0]: pin} | rows.pin_cells(shapes.shape(size, kind), pin)
    return cells | rows.span_cells(shapes.shape(size, Kind.EXTERNAL), k)


def _as_printed(table: Table, cells: dict[str, float]) -> dict[str, float]:
    decimals = {name: table.column(name).decimals for name in cells}
    return {name: rounded(value, places) if (places := decimals[name]) else value for name, value in cells.items()}
