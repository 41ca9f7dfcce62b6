"""Limits by ISO 286: shafts a to u and js, and the matching holes, in grades 5 to 14."""

from typing import NamedTuple

from . import terms
from .datasheet import Entry, Source
from .errors import InputError
from .messages import Message
from .options import Option, Options
from .shape import Limits
from .standard import Cell, ToleranceLookup, ToleranceValues
from .tables import Column, Table
from .terms import band_columns

GRADES = range(5, 15)
SHAFT_LETTERS = ("a", "b", "c", "d", "e", "f", "g", "h", "js", "j", "k", "m", "n", "p", "r", "s", "t", "u")

STANDARD_TOLERANCES = Table(
    "iso286/standard_tolerances.csv",
    Message("Standard tolerance grades"),
    "ISO 286-1",
    "1",
    row_count=17,
    key=("over",),
    columns=(
        *band_columns("over", "to", "D"),
        *(Column(f"IT{grade}", f"it{grade}", "", f"IT{grade}", "µm", int, positive=True) for grade in GRADES),
    ),
)
_SHAFT_COLUMNS = (*SHAFT_LETTERS[:8], "j5_j6", "j7", "j8", "k4_to_k7", *SHAFT_LETTERS[11:])
SHAFT_DEVIATIONS = Table(
    "iso286/shaft_deviations.csv",
    Message("Fundamental deviations of shafts"),
    "ISO 286-1",
    "",
    row_count=25,
    key=("over",),
    columns=(
        *band_columns("over", "to", "D"),
        *(
            Column(
                name,
                f"shaft_{name}",
                "",
                name.replace("_to_", "…").replace("_", ", "),
                "µm",
                int,
                optional=name in ("j8", "t"),
            )
            for name in _SHAFT_COLUMNS
        ),
    ),
)
HOLE_DEVIATIONS = Table(
    "iso286/hole_deviations.csv",
    Message("Deviations of holes J, and the value Δ"),
    "ISO 286-1",
    "",
    row_count=13,
    key=("over",),
    columns=(
        *band_columns("over", "to", "D"),
        *(Column(f"J{grade}", f"hole_j{grade}", "", f"J{grade}", "µm", int) for grade in (6, 7, 8)),
        *(Column(f"delta_IT{grade}", f"delta_it{grade}", "", f"Δ IT{grade}", "µm", int) for grade in (5, 6, 7, 8)),
    ),
)
TABLES = (STANDARD_TOLERANCES, SHAFT_DEVIATIONS, HOLE_DEVIATIONS)


class Deviations(NamedTuple):
    """In µm, with the printed cells that they come from."""

    lower: float
    upper: float
    cells: tuple[Cell, ...]


def standard_tolerance(diameter: float, grade: int) -> float | None:
    """The IT value in mm, or None outside the table.

    >>> standard_tolerance(114, 11)
    0.22
    """
    row = STANDARD_TOLERANCES.band(diameter, "over", "to")
    return row[f"IT{grade}"] / 1000 if row and grade in GRADES else None


def deviations(size: float, letter: str, grade: int) -> Deviations:
    """Of a hole if the letter is a capital, else of a shaft. Raise `InputError` for a field that is not held.

    >>> deviations(45, "p", 6)[:2], deviations(8, "D", 10)[:2]
    ((26, 42), (40, 98))
    """
    if letter.lower() not in SHAFT_LETTERS or grade not in GRADES:
        raise InputError(Message("Of ISO 286 the letters a to u and js are held, in grades 5 to 14."), "letter")
    cells = [_cell(STANDARD_TOLERANCES, size, f"IT{grade}")]
    width = cells[0].row[cells[0].column]
    if letter.lower() == "js":
        return Deviations(-width / 2, width / 2, tuple(cells))
    if letter.lower() == "h":
        return Deviations(-width, 0, tuple(cells)) if letter == "h" else Deviations(0, width, tuple(cells))

    def read(table: Table, column: str) -> int:
        cells.append(_cell(table, size, column))
        if (value := cells[-1].row.values.get(column)) is None or (letter in "abAB" and size <= 1):
            raise _undefined(size, letter, grade)
        return value

    if letter.lower() < "h":
        nearest = read(SHAFT_DEVIATIONS, letter.lower())
        lower = nearest - width if letter.islower() else -nearest
    elif letter == "j":
        lower = read(SHAFT_DEVIATIONS, "j5_j6" if grade <= 6 else f"j{grade}")
    elif letter == "k":
        lower = read(SHAFT_DEVIATIONS, "k4_to_k7") if grade <= 7 else 0
    elif letter.islower():
        lower = read(SHAFT_DEVIATIONS, letter)
    elif letter == "J":
        lower = read(HOLE_DEVIATIONS, f"J{grade}") - width
    elif letter in "KMN" and grade > 8:
        raise InputError(Message("The holes K, M and N are held up to grade 8."), "grade")
    elif (letter, grade) == ("M", 6) and 250 < size <= 315:
        lower = -9 - width  # The standard's one exception to the rule below.
    else:
        upper = -read(SHAFT_DEVIATIONS, "k4_to_k7" if letter == "K" else letter.lower())
        lower = upper + (read(HOLE_DEVIATIONS, f"delta_IT{grade}") if letter in "KMN" or grade <= 7 else 0) - width
    return Deviations(lower, lower + width, tuple(cells))


def _cell(table: Table, size: float, column: str) -> Cell:
    if (row := table.band(size, "over", "to")) is None:
        raise InputError(Message("This field is held up to %(size)s mm.", size=table.rows[-1]["to"]), "size")
    return Cell(row, column)


def _undefined(size: float, letter: str, grade: int) -> InputError:
    field = f"{letter}{grade}"
    return InputError(
        Message("ISO 286 has no field %(field)s at %(size)s mm.", field=field, size=float(size)), "letter"
    )


def problem(size: float, letter: str, grade: int) -> str | None:
    """Why a field has no limits at this size, or None if it has."""
    try:
        deviations(size, letter, grade)
    except InputError as error:
        return error.message
    return None


def limits(diameter: float, letter: str, grade: int, shift: float = 0.0) -> Limits:
    """Limits of a bore or a shaft, moved by `shift`. What the held data cannot give is None.

    >>> limits(120, "h", 6).rounded()
    Limits(min=119.978, max=120.0)
    """
    start = diameter + shift
    if letter in ("H", "h") and (width := standard_tolerance(diameter, grade)):
        return Limits(start, start + width) if letter == "H" else Limits(start - width, start)
    try:
        lower, upper, _ = deviations(diameter, letter, grade)
    except InputError:
        return Limits(start if letter == "H" else None, start if letter == "h" else None)
    return Limits(start + lower / 1000, start + upper / 1000)


def sources(key: str, symbol: str, nominal: str, letter: str, grade: int) -> dict[str, Source]:
    """Of the entries of a dimension that has a field."""
    lower, upper = ("EI", "ES") if letter.isupper() else ("ei", "es")
    formulas = {"nominal": nominal, "min": f"{nominal} + {lower}", "max": f"{nominal} + {upper}"}
    return {f"{key}.{end}": Source(symbol, f"{text} ({letter}{grade})", "ISO 286-1") for end, text in formulas.items()}


class Iso286(ToleranceLookup):
    key = "iso286"
    name = "ISO 286"

    def tolerance_inputs(self) -> list[Option]:
        letters = [*map(str.upper, SHAFT_LETTERS), *SHAFT_LETTERS]
        return [
            Option("size", Message("Nominal size"), default=45.0),
            Option.among("letter", terms.DEVIATION_LETTER, letters, "k"),
            Option.among("grade", Message("Tolerance grade"), GRADES, 6),
        ]

    def tolerance_values(self, inputs: Options) -> ToleranceValues:
        size, letter, grade = inputs["size"], inputs["letter"], int(inputs["grade"])
        lower, upper, cells = deviations(size, letter, grade)
        source = sources("limits", "D", "D", letter, grade)
        symbols = ("ES", "EI") if letter.isupper() else ("es", "ei")
        size_name, decimals = Message("Limit of size"), 4 if upper % 1 else 3
        entries = (
            Entry("limits.max", terms.maximum(size_name), size + upper / 1000, source["limits.max"], decimals=decimals),
            Entry("limits.min", terms.minimum(size_name), size + lower / 1000, source["limits.min"], decimals=decimals),
            Entry("upper", Message("Upper deviation"), upper, Source(symbols[0], "", "ISO 286-1"), "µm", None),
            Entry("lower", Message("Lower deviation"), lower, Source(symbols[1], "", "ISO 286-1"), "µm", None),
            Entry(
                "tolerance",
                Message("Standard tolerance"),
                upper - lower,
                Source(f"IT{grade}", "", STANDARD_TOLERANCES.citation),
                "µm",
                None,
            ),
        )
        return ToleranceValues(entries, cells)
