"""The tolerances of GB/T 3478.1, in µm: the printed value where it is verified, else the rounded formula."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from .. import terms
from ..datasheet import Entry, Source
from ..errors import InputError
from ..fields import FieldSystem
from ..messages import Message
from ..numeric import rounded
from ..shape import Kind, Tolerance
from ..standard import Cell, ToleranceValues
from ..tables import TableRow, cite_clause, cite_table
from ..verify import agrees
from . import formulas, tables, verification

FIELDS = FieldSystem(range(4, 8), {Kind.INTERNAL: ("H",), Kind.EXTERNAL: ("k", "js", "h", "f", "e", "d")})
# es_v as a share of T+λ, for the letters that table 23 does not give in figures.
SHARES = {"H": 0.0, "h": 0.0, "js": 0.5, "k": 1.0}
_KEYS = {name: tables.TOLERANCES.column(name).field for name in ("T_plus_lambda", "lambda", "F_p", "F_alpha")}


@dataclass(frozen=True)
class ClassValues:
    """`values` is keyed like the columns of tables 7 to 21; `printed` names those taken from `row`."""

    values: dict[str, float]
    helix: float
    length: float
    row: TableRow | None
    printed: frozenset[str]

    @property
    def total(self) -> float:
        return self.values["T_plus_lambda"]

    @property
    def allowance(self) -> float:
        return self.values["lambda"]


@lru_cache(maxsize=16384)
def class_values(module: float, teeth: int, grade: int, length: float | None = None) -> ClassValues:
    row = tables.TOLERANCES.get(module, teeth, grade)
    exact = verification.tolerance_cells(module, teeth, grade)
    printed = {name: row.values[name] for name, value in exact.items() if agrees(row, name, value)} if row else {}
    usual_length = module * teeth / 2
    length = length or usual_length
    if length != usual_length:
        exact["lambda"] = float(formulas.allowance(module, teeth, grade, length))
        printed.pop("lambda", None)
    values = {name: printed[name] if name in printed else rounded(value, 0) for name, value in exact.items()}
    if values["lambda"] >= values["T_plus_lambda"]:
        raise InputError(Message("At this length λ uses up the whole tolerance; choose a coarser class."), "length")
    return ClassValues(
        values, rounded(float(formulas.helix_tolerance(length, grade)), 0), length, row, frozenset(printed)
    )


def missing_deviation(pitch_diameter: float, letter: str) -> Message | None:
    """Why there is no es_v for this letter, or None if there is one."""
    if letter in SHARES or pitch_diameter <= tables.FUNDAMENTAL_DEVIATIONS.rows[-1]["D_to"]:
        return None
    return Message("The deviation %(letter)s is not available above a pitch diameter of 1000 mm.", letter=letter)


def deviation_row(pitch_diameter: float, letter: str) -> TableRow:
    if problem := missing_deviation(pitch_diameter, letter):
        raise InputError(problem, "letter")
    row = tables.FUNDAMENTAL_DEVIATIONS.band(pitch_diameter, "D_over", "D_to")
    assert row is not None
    return row


def width_deviation(module: float, teeth: int, tolerance: Tolerance) -> float:
    """es_v (table 23); nought for a hub."""
    if tolerance.letter in ("H", "h"):
        return 0.0
    if tolerance.letter in SHARES:
        return SHARES[tolerance.letter] * class_values(module, teeth, tolerance.grade, None).total
    return verification.checked_deviation(deviation_row(module * teeth, tolerance.letter), tolerance.letter)[0]


def diameter_deviation(module: float, teeth: int, tolerance: Tolerance, alpha: float) -> float:
    """es_v/tan α (table 24)."""
    if tolerance.letter in ("H", "h"):
        return 0.0
    exact = float(formulas.diameter_deviation(width_deviation(module, teeth, tolerance), alpha))
    if tolerance.letter not in SHARES:
        row = tables.DIAMETER_DEVIATIONS.row(*deviation_row(module * teeth, tolerance.letter).key)
        column = f"{tolerance.letter}_{tables.ANGLE_SUFFIXES[alpha]}"
        if agrees(row, column, exact):
            return row[column]
    return rounded(exact, 0)


def iso_root_tolerance(module: float, teeth: int, alpha: float) -> float:
    """ISO 4156 gives the root of every class the T+λ of class 7, as it acts on a diameter."""
    return rounded(float(formulas.diameter_deviation(class_values(module, teeth, 7, None).total, alpha)), 0)


def runout_entry(module: float, teeth: int, grade: int, series: str) -> Entry:
    return runout_entries(module, teeth, grade, [series])[0]


def runout_entries(module: float, teeth: int, grade: int, series: Iterable[str]) -> list[Entry]:
    row = tables.RADIAL_RUNOUT.band(module * teeth, "D_over", "D_to", m_from=_module_group(module), **{"class": grade})
    assert row is not None
    return [_runout_entry(row, name) for name in series]


@cache
def _module_group(module: float) -> float:
    return next(row["m_from"] for row in tables.RADIAL_RUNOUT.rows if row["m_from"] <= module <= row["m_to"])


@cache
def _runout_entry(row: TableRow, series: str) -> Entry:
    table = tables.RADIAL_RUNOUT
    value, note = row[series], None
    if any((cell.row, cell.column) == (row.line, series) for cell in verification.runout_out_of_order()):
        value, note = None, Message("Our copy prints %(value)s µm, which breaks the order of the table.", value=value)
    label = Message("%(quantity)s, series %(series)s", quantity=terms.RUNOUT, series=series)
    return Entry(f"runout_{series.lower()}", label, value, Source("F_r", "", table.citation), "µm", None, note=note)


def tolerance_values(module: float, teeth: int, tolerance: Tolerance, length: float | None) -> ToleranceValues:
    found = class_values(module, teeth, tolerance.grade, length)
    cells = [Cell(found.row, name) for name in found.values] if found.row else []
    if tolerance.letter not in SHARES:
        cells.append(Cell(deviation_row(module * teeth, tolerance.letter), tolerance.letter))
    return ToleranceValues(tuple(field_entries(module, teeth, tolerance, length)), tuple(cells))


def field_values(module: float, teeth: int, tolerance: Tolerance, length: float | None) -> dict[str, float | None]:
    """By the keys of `field_entries`."""
    found = class_values(module, teeth, tolerance.grade, length)
    total, allowance, pitch, profile = found.values.values()
    return {
        **({} if tolerance.letter.isupper() else {"deviation": width_deviation(module, teeth, tolerance)}),
        _KEYS["T_plus_lambda"]: total,
        _KEYS["lambda"]: allowance,
        "actual_tolerance": total - allowance,
        _KEYS["F_p"]: pitch,
        _KEYS["F_alpha"]: profile,
        "total_helix": found.helix,
        "length": found.length,
    }


def field_entries(module: float, teeth: int, tolerance: Tolerance, length: float | None) -> list[Entry]:
    found = class_values(module, teeth, tolerance.grade, length)
    described = _described(
        tolerance, found.row and found.row["table"], found.printed, found.length == module * teeth / 2
    )
    values = field_values(module, teeth, tolerance, length).items()
    return [
        Entry(key, described[key][0], value, described[key][1], "mm" if key == "length" else "µm", None)
        for key, value in values
    ]


@lru_cache(maxsize=4096)
def _described(
    tolerance: Tolerance, table: int | None, printed: frozenset[str], is_usual_length: bool
) -> dict[str, tuple[Any, Source]]:
    """The label and the source of each entry."""
    how, share = _formulas(tolerance.grade), {"js": "(T+λ)/2", "k": "T+λ"}.get(tolerance.letter, "")
    described: dict[str, tuple[Any, Source]] = {
        "deviation": (terms.DEVIATION, Source("es_v", share, tables.FUNDAMENTAL_DEVIATIONS.citation)),
        "actual_tolerance": (Message("Machining tolerance"), Source("T", "(T+λ) − λ", _clause("8.3"))),
        "total_helix": (terms.TOTAL_HELIX, Source("F_β", how["F_beta"][0], _clause(how["F_beta"][1]))),
        "length": (terms.LENGTH, Source("g", "D/2" * is_usual_length, _clause("8.2"))),
    }
    for name, key in _KEYS.items():
        column, (formula, clause) = tables.TOLERANCES.column(name), how[name]
        citation = cite_table(tables.DOCUMENT, table) if name in printed else _clause(clause)
        described[key] = column.label, Source(column.symbol, formula, citation)
    return described


@cache
def _formulas(grade: int) -> dict[str, tuple[str, str]]:
    """Each with its clause."""
    index = grade - formulas.FIRST_GRADE
    factor = formulas.TOTAL_FACTORS[index]

    def linear(factors: formulas.Real, variable: str) -> str:
        return f"{factors[0][index]:g}·{variable} + {factors[1][index]:g}"

    return {
        "T_plus_lambda": (f"{factor}·i(D) + {4 * factor}·i(E)", "8.1"),
        "lambda": ("0.6·√(F_p² + F_α² + F_β²)", "8.2"),
        "F_p": (linear(formulas.PITCH_TERMS, "√(π·D/2)"), "8.4"),
        "F_alpha": (linear(formulas.PROFILE_TERMS, "(m + 0.0125·D)"), "8.5"),
        "F_beta": (linear(formulas.HELIX_TERMS, "√g"), "8.6"),
    }


def _clause(number: str) -> Message:
    return cite_clause(tables.DOCUMENT, number)
