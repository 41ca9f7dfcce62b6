"""The factors that lower the allowed stresses: their ranges, and the values that are used."""

from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ..connection import Dimensions
from ..errors import InputError
from ..messages import Message, joined
from ..numeric import Real
from ..tables import TableRow
from . import tables
from .duty import CHOICES, Duty

OUTSIDE = -1
NAMES = {
    "k1": ("K_1", Message("Shocks")),
    "k2": ("K_2", Message("Backlash under a transverse force")),
    "k3": ("K_3", Message("Sharing between the teeth")),
    "k4": ("K_4", Message("Sharing along the teeth")),
    "s_h": ("S_H", Message("Safety of the flanks")),
    "s_f": ("S_F", Message("Safety of the root")),
    "diameter_factor": ("K", Message("Share of the teeth in torsion")),
}
_NOT_STATED = Message("Not stated, so the worst is taken")
_SHARING = {
    "run_in": Message("Run in, so that all teeth share the load"),
    "fine": Message("Not run in; hub and shaft in class 5 or finer"),
    "coarse": Message("Not run in; not both known to be in GB/T class 5 or finer"),
}


class Factor(NamedTuple):
    """`high` is None where the table says “or more”. `is_assumed`: the value is for a condition not stated."""

    name: str
    value: float
    low: float
    high: float | None
    one_source: bool
    is_set: bool
    basis: Message | None = None
    is_assumed: bool = False
    is_doubtful: bool = False

    @property
    def symbol(self) -> str:
        return NAMES[self.name][0]

    @property
    def label(self) -> Message:
        return NAMES[self.name][1]

    @property
    def caution(self) -> Message | None:
        if self.value < self.low:
            return Message("%(factor)s is set below the range of its table.", factor=self.symbol)
        if self.high is None and not self.is_set:
            return Message(
                "With heavy shocks the table gives %(factor)s as %(value)s or more. Set it higher if they are severe.",
                factor=self.symbol,
                value=self.value,
            )
        if self.is_doubtful:
            return Message(
                "The lower end of this range of %(factor)s is probably misprinted too low.", factor=self.symbol
            )
        return None

    def as_dict(self) -> dict[str, Any]:
        values = {"value": self.value, "min": self.low, "max": self.high, "one_source": self.one_source}
        return values | {"set": self.is_set, "basis": self.basis}


def common_factors(duty: Duty, is_fine: bool = False) -> dict[str, Factor]:
    """All but K4, which depends on the size. `is_fine`: both members are in GB/T 3478.1 class 5 or finer."""
    force, sharing = duty.transverse_force, "run_in" if duty.run_in else "fine" if is_fine else "coarse"
    diameter = _ranged(duty, "diameter_factor", _rows("K"))
    factors = (
        _k1(duty),
        _ranged(duty, "k2", _rows("K2", force), CHOICES["transverse_force"][force] if force else _NOT_STATED),
        _ranged(duty, "k3", _rows("K3", sharing), _SHARING[sharing]),
        _ranged(duty, "s_h", _rows("S_H")),
        _ranged(duty, "s_f", _rows("S_F")),
        # This one strengthens the shaft, so its safe end is the lower.
        diameter._replace(value=duty.diameter_factor or diameter.low),
    )
    return {factor.name: factor for factor in factors}


def k4_factor(duty: Duty, cell: int) -> Factor:
    row = tables.K4.rows[cell]
    basis = Message("l/D over %(low)s, up to %(high)s", low=row["length_ratio_over"], high=row["length_ratio_to"])
    return _ranged(duty, "k4", [row], basis)._replace(is_doubtful=bool(row["remark"]))


def k4_cells(dimensions: Dimensions, length: Real) -> Real:
    """The index of the row of K4 for each connection, or `OUTSIDE`."""
    diameter, holds = dimensions.pitch_diameter, np.True_
    for band, value in zip(tables.K4_BANDS, (dimensions.module, diameter, length / diameter), strict=True):
        value = np.round(value, 6)[..., np.newaxis]
        holds = holds & (_k4_column(f"{band}_over") < value) & (value <= _k4_column(f"{band}_to"))
    return np.where(holds.any(axis=-1), holds.argmax(axis=-1), OUTSIDE)


def k4_values(duty: Duty, cells: Real) -> Real:
    """NaN outside the table, also where K4 is set: the method is not known to hold there."""
    return np.where(cells == OUTSIDE, np.nan, duty.k4 or _k4_column("max")[cells])


def length_ratios() -> list[float]:
    """The values of l/D up to which K4 stays the same, in rising order."""
    return sorted({row["length_ratio_to"] for row in tables.K4.rows})


def require_in_table(dimensions: Dimensions, length: float) -> int:
    """The index of the row of K4 for one connection."""
    if (cell := int(k4_cells(dimensions, length))) != OUTSIDE:
        return cell
    if dimensions.module > (largest := float(_k4_column("module_to").max())):
        problem = Message("The tables of %(edition)s end at module %(module)s.", edition=tables.EDITION, module=largest)
        raise InputError(problem, "designation")
    ratio = length_ratios()[-1]
    problem = Message(
        "The tables of %(edition)s end at a length of %(ratio)s pitch diameters, here %(length)s mm.",
        edition=tables.EDITION,
        ratio=ratio,
        length=ratio * dimensions.pitch_diameter,
    )
    raise InputError(problem, "length")


@cache
def _k4_column(name: str) -> Real:
    return np.array([np.inf if row[name] is None else row[name] for row in tables.K4.rows])


def _rows(factor: str, condition: str | None = None) -> list[TableRow]:
    return [row for row in tables.RANGES.rows if row["factor"] == factor and condition in (None, row["condition"])]


def _ranged(duty: Duty, name: str, rows: Sequence[TableRow], basis: Message | None = None) -> Factor:
    low, high = min(row["min"] for row in rows), max(row["max"] for row in rows)
    return _factor(duty, name, rows, (low, high), basis)


def _k1(duty: Duty) -> Factor:
    stated = {name: value for name in tables.K1.key if (value := getattr(duty, name))}
    rows = [row for row in tables.K1.rows if stated.items() <= row.values.items()]
    basis = _NOT_STATED
    if len(rows) == 1:
        basis = joined(*(CHOICES[name][value] for name, value in stated.items()))
    values = [row["k1"] for row in rows]
    factor = _factor(duty, "k1", rows, (min(values), max(values)), basis)
    return factor._replace(high=None) if any(row["or_more"] == "yes" for row in rows) else factor


def _factor(
    duty: Duty, name: str, rows: Sequence[TableRow], ends: tuple[float, float], basis: Message | None
) -> Factor:
    given, one_source = getattr(duty, name), any(map(tables.has_one_source, rows))
    if given is None:
        return Factor(name, ends[1], *ends, one_source, False, basis, is_assumed=basis is _NOT_STATED)
    return Factor(name, given, *ends, one_source, True, None if basis is _NOT_STATED else basis)
