"""The rows that our copy of GB/T 3478.1 lacks in tables 22 and A.1."""

from typing import Any

from ..numeric import rounded
from ..tables import Table
from . import formulas, sizes, tables, tolerances


def calculated_rows() -> dict[Table, list[dict[str, Any]]]:
    helix, angles = tables.HELIX_TOLERANCE, tables.STRAIGHT_FLANK_ANGLE
    bands = sorted({(row["g_over"], row["g_to"]) for row in helix.rows})
    listed_teeth = {row["z"] for row in angles.rows}
    return {
        helix: [
            {"class": grade, "g_over": over, "g_to": to, "F_beta": int(rounded(formulas.helix_tolerance(to, grade), 0))}
            for grade in tolerances.FIELDS.grades
            for over, to in bands
            if helix.get(grade, over) is None
        ],
        angles: [
            {"z": teeth, "beta_deg": rounded(formulas.space_angle(teeth), 2)}
            for teeth in sizes.TABULATED_TEETH
            if teeth not in listed_teeth
        ],
    }
