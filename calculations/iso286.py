"""Limits of diameters by ISO 286, for the fields H and h."""

from .messages import Message
from .shape import Limits
from .tables import Column, Table
from .terms import band_columns

GRADES = range(5, 15)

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


def standard_tolerance(diameter: float, grade: int) -> float | None:
    """The IT value in mm, or None outside the table.

    >>> standard_tolerance(114, 11)
    0.22
    """
    row = STANDARD_TOLERANCES.band(diameter, "over", "to")
    return row[f"IT{grade}"] / 1000 if row and grade in GRADES else None


def limits(diameter: float, letter: str, grade: int, shift: float = 0.0) -> Limits:
    """Limits of a bore in H or a shaft in h, moved by `shift`. What the held data cannot give is None.

    >>> limits(120, "h", 6).rounded()
    Limits(min=119.978, max=120.0)
    """
    if letter not in ("H", "h"):
        return Limits()
    tolerance = standard_tolerance(diameter, grade)
    start = diameter + shift
    if letter == "H":
        return Limits(start, None if tolerance is None else start + tolerance)
    return Limits(None if tolerance is None else start - tolerance, start)
