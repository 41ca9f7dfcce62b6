"""The stresses of one connection or of arrays of them, each against what is allowed."""

import math
from collections.abc import Mapping
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from ..connection import Dimensions
from ..messages import Message
from ..numeric import Real, rounded
from . import factors, formulas, tables
from .duty import CHOICES, Duty
from .factors import Factor

LABELS = {
    "flank_pressure": Message("Flank pressure"),
    "root_bending": Message("Root bending"),
    "root_shear": Message("Root shear"),
    "combined_stress": Message("Torsion with bending"),
    "wear": Message("Wear in 100 million cycles"),
    "long_term_wear": Message("Long-term wear"),
}
# The other stresses fall as 1/l.
OF_THE_SHAFT = ("root_shear", "combined_stress")


class Check(NamedTuple):
    """In MPa. One that does not `count` is only reported: it neither governs nor fails the design."""

    name: str
    stress: Real
    allowed: Real
    counts: bool = True

    @property
    def label(self) -> Message:
        return LABELS[self.name]

    @property
    def margin(self) -> Real:
        return self.allowed / self.stress

    @property
    def passes(self) -> Real:
        return self.margin >= 1

    def shown_margin(self, decimals: int = 2) -> float:
        """Rounded down, so that one that fails never reads as 1."""
        return math.floor(self.margin * 10**decimals) / 10**decimals

    def at(self, index: Any = ()) -> "Check":
        """One element of arrays, in plain floats."""
        stress, allowed = (float(value[index] if np.ndim(value) else value) for value in (self.stress, self.allowed))
        return self._replace(stress=stress, allowed=allowed)

    def as_dict(self) -> dict[str, Any]:
        values = {"stress": rounded(self.stress), "allowed": rounded(self.allowed), "margin": self.shown_margin(3)}
        return values | {"passes": self.passes, "counts": self.counts}


class Working(NamedTuple):
    """The checks, and the values on the way to them. Outside the table of K4, allowed strengths are NaN."""

    checks: tuple[Check, ...]
    k4_cell: Real
    force: Real
    load: Real
    working_height: Real
    tooth_height: Real
    root_chord: Real
    effective_diameter: Real
    nominal_shear: Real
    notch_factor: Real
    shaft_bending: Real
    load_factor: Real

    @property
    def margin(self) -> Real:
        return reduce(np.minimum, (check.margin for check in self.checks if check.counts))


def evaluate(dimensions: Dimensions, duty: Duty, common: Mapping[str, Factor], length: Real) -> Working:
    """`length` takes the place of the duty's, so that others can be tried."""
    m, z, alpha, S, D_ee, D_ie, D_ii, D_Fe, rho, chamfer = dimensions
    K1, K2, K3, S_H, S_F, K = (common[name].value for name in ("k1", "k2", "k3", "s_h", "s_f", "diameter_factor"))
    cell, T = factors.k4_cells(dimensions, length), duty.acting_torque
    load_factor = K1 * K2 * K3 * factors.k4_values(duty, cell)

    F_t = formulas.tangential_force(T, dimensions.pitch_diameter)
    W = formulas.load_per_length(F_t, z, length, alpha)
    h_w, h = formulas.height(D_ee, D_ii) - chamfer, formulas.height(D_ee, D_ie)
    S_Fn = formulas.root_chord(S, m, z, alpha, D_Fe)
    d_h = formulas.effective_diameter(D_ee, D_ie, K)
    shear, notch = formulas.nominal_shear(T, d_h), formulas.notch_factor(D_ie, d_h, h, rho)
    bending, pressure = formulas.shaft_bending(duty.bending_moment or 0, D_ie), formulas.flank_pressure(W, h_w)

    at_root = formulas.allowed_stress(duty.tensile_strength, S_F, load_factor)
    checks = [
        Check("flank_pressure", pressure, formulas.allowed_stress(duty.yield_strength, S_H, load_factor)),
        Check("root_bending", formulas.root_bending(W, h, S_Fn, alpha), at_root),
        Check("root_shear", notch * shear, at_root / 2),
        Check(
            "combined_stress",
            formulas.equivalent_stress(bending, shear),
            formulas.allowed_stress(duty.yield_strength, S_F, load_factor),
        ),
    ]
    if duty.treatment and duty.hardness_hrc:
        checks.append(Check("wear", pressure, wear_limit(duty.treatment, duty.hardness_hrc)))
    if duty.treatment and (hardness := duty.long_term_hardness):
        checks.append(Check("long_term_wear", pressure, long_term_limit(duty.treatment, hardness), duty.wear_free))
    return Working(tuple(checks), cell, F_t, W, h_w, h, S_Fn, d_h, shear, notch, bending, load_factor)


def governing(checks: tuple[Check, ...]) -> Check:
    return min((check for check in checks if check.counts), key=lambda check: check.margin)


def wear_limit(treatment: str, hardness: float) -> float:
    """In MPa, for the next lower HRC of the table, and no more than the table has for this treatment.

    >>> wear_limit("carburized_or_nitrided", 58), wear_limit("hardened", 62)
    (185.0, 185.0)
    """
    rank = list(CHOICES["treatment"]).index
    reached = (row for row in tables.WEAR.rows if row["hrc"] <= hardness and rank(row["treatment"]) <= rank(treatment))
    return max(row["allowable_mpa"] for row in reached)


def long_term_limit(treatment: str, hardness: float) -> float:
    """In MPa, for a hardness in the treatment's scale.

    >>> round(long_term_limit("quenched_and_tempered", 293), 1)
    9.4
    """
    return tables.LONG_TERM_WEAR.row(treatment)["mpa_per_hardness_unit"] * hardness
