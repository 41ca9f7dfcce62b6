"""The basic dimensions of GB/T 3478.1 connections, for their load capacity."""

from itertools import product

import numpy as np

from ..connection import Dimensions
from ..numeric import Real
from ..tables import TableRow
from . import formulas, sizes, tables
from .designation import GbtDesignation, designation_of


def tabulated() -> tuple[list[GbtDesignation], Dimensions]:
    designations, parts = [], []
    for profile in tables.BASIC_PROFILES.rows:
        keys = list(product(sizes.modules(profile["profile"]), sizes.TABULATED_TEETH))
        designations += [designation_of(profile["profile"], *key) for key in keys]
        parts.append(_dimensions(profile, *np.array(keys).T))
    return designations, Dimensions.joined(parts)


def _dimensions(profile: TableRow, m: Real, z: Real) -> Dimensions:
    form = formulas.external_form_diameter(m, z, profile["alpha"], profile["h_s"])
    return Dimensions(
        module=m,
        teeth=z,
        pressure_angle=profile["alpha"],
        tooth_thickness=formulas.basic_width(m),
        shaft_major_diameter=formulas.external_major_diameter(m, z, profile["external_major"]),
        shaft_minor_diameter=formulas.external_minor_diameter(m, z, profile["external_minor"]),
        hub_minor_diameter=formulas.internal_minor_diameter(m, form),
        form_diameter=form,
        root_radius=profile["root_radius"] * m,
    )
