"""Reading the tolerance tables of DIN 5480-1."""

from dataclasses import dataclass
from functools import cache, lru_cache

from .. import terms
from ..datasheet import Entry, Source
from ..errors import FixtureError
from ..fields import FieldSystem
from ..laziness import kept
from ..messages import Message
from ..shape import Kind, Tolerance
from ..standard import Cell, ToleranceValues
from ..tables import TableRow
from . import formulas, tables

FIELDS = FieldSystem(range(5, 13), {Kind.INTERNAL: tuple("FGHJKM"), Kind.EXTERNAL: tuple("vutsrpnmkjhgfedcba")})


@dataclass(frozen=True)
class FieldValues:
    """Where table 7 leads for one tolerance field. The properties are in mm."""

    tolerance: Tolerance
    step: int
    deviation_row: TableRow
    tolerance_row: TableRow

    @kept
    def deviation(self) -> float:
        return self.deviation_row[f"step_{self.step}"] / 1000

    @kept
    def total(self) -> float:
        return self.tolerance_row["T_G"] / 1000

    @kept
    def effective(self) -> float:
        return self.tolerance_row["T_eff"] / 1000


@cache
def deviation_row(letter: str) -> TableRow:
    column = "hub" if letter.isupper() else "shaft"
    for row in tables.DEVIATIONS.rows:
        if row[column] == letter:
            return row
    raise FixtureError(f"{tables.DEVIATIONS.file}: no row has {column} = {letter}")


def checked_tolerance_row(index: int) -> TableRow:
    """These cells have no formula to fall back on, so a row that does not add up gives no limits."""
    row = tables.TOLERANCES.row(index)
    if row["T_G"] != row["T_act"] + row["T_eff"]:
        raise FixtureError(f"{tables.TOLERANCES.file}, line {row.line}, column T_G: is not T_act + T_eff")
    return row


def field_values(reference_diameter: float, module: float, tolerance: Tolerance) -> FieldValues:
    return _field_values(int(formulas.tolerance_step(reference_diameter, module)), tolerance)


@cache
def _field_values(step: int, tolerance: Tolerance) -> FieldValues:
    row = checked_tolerance_row(formulas.tolerance_row(step, tolerance.grade))
    return FieldValues(tolerance, step, deviation_row(tolerance.letter), row)


@lru_cache(maxsize=4096)
def form_clearance(reference_diameter: float, module: float) -> float | None:
    """c_Fmin in mm, or None where the standard does not combine this module with this diameter."""
    row = tables.FORM_CLEARANCE.band(reference_diameter, "d_B_over", "d_B_to")
    value = row[tables.MODULE_GROUP_COLUMNS[formulas.module_group(module)]] if row else None
    return None if value is None else value / 1000


@lru_cache(maxsize=4096)
def root_deviation(reference_diameter: float, module: float, kind: Kind) -> float:
    """A_df2 or A_df1 in mm. It is the same for every fit."""
    if kind is Kind.INTERNAL:
        return formulas.root_deviation(module, field_values(reference_diameter, module, Tolerance(9, "H")).total)
    values = field_values(reference_diameter, module, Tolerance(11, "a"))
    return -formulas.root_deviation(module, values.total - values.deviation)


def runout_entry(pitch_diameter: float) -> Entry:
    rows = tables.RADIAL_RUNOUT.rows
    return _runout_entry(next((row["F_r"] for row in rows if row["d_from"] <= pitch_diameter < row["d_below"]), None))


@cache
def _runout_entry(runout: int | None) -> Entry:
    table = tables.RADIAL_RUNOUT
    note = None if runout else Message("The table ends below this diameter.")
    return Entry("runout", _guide(terms.RUNOUT), runout, Source("F_r", "", table.citation), "µm", None, note=note)


@cache
def tolerance_values(values: FieldValues) -> ToleranceValues:
    """The deviation, tolerances and guide values of a field, in µm."""
    citation = tables.TOLERANCES.citation
    deviation = Cell(values.deviation_row, f"step_{values.step}")
    source = Source("A_e" if values.tolerance.letter.isupper() else "A_s", "", citation)
    entries = [Entry("deviation", terms.DEVIATION, deviation.row[deviation.column], source, "µm", None)]
    cells = [deviation]
    for column in tables.TOLERANCES.columns[1:]:
        assert isinstance(column.label, Message)
        label = column.label if column.name.startswith("T_") else _guide(column.label)
        value = values.tolerance_row[column.name]
        entries.append(Entry(column.field, label, value, Source(column.symbol, "", citation), "µm", None))
        cells.append(Cell(values.tolerance_row, column.name))
    return ToleranceValues(tuple(entries), tuple(cells))


def recommended_fits() -> list[tuple[Tolerance, Tolerance]]:
    def read(text: str) -> list[Tolerance]:
        return [Tolerance(int(word[:-1]), word[-1]) for word in text.split()]

    return [(hub, shaft) for row in tables.FIT_TYPES.rows for hub in read(row["hubs"]) for shaft in read(row["shafts"])]


@cache
def _guide(quantity: Message) -> Message:
    return Message("%(quantity)s (guide value)", quantity=quantity)
