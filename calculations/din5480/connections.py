"""The basic dimensions of DIN 5480 connections, for their load capacity."""

from dataclasses import replace

import numpy as np

from ..connection import Dimensions
from ..options import Options
from ..shape import Kind, Shape
from . import formulas, shapes, sizes, tables, tolerances
from .designation import DinDesignation
from .sheet import METHOD_OPTIONS


def shaft_as_made(designation: DinDesignation, options: Options) -> Shape:
    method = options.get(METHOD_OPTIONS[Kind.EXTERNAL], shapes.THEORETICAL)
    shaft = shapes.shape(designation, Kind.EXTERNAL, method)
    return replace(shaft, nominal_minor=shaft.nominal_minor - shapes.extra_depth(method) * designation.module)


def tabulated() -> tuple[list[DinDesignation], Dimensions]:
    keys = [row.key for row in tables.NOMINAL_DIMENSIONS.rows]
    m, d_B, z = np.array(keys).T
    diameters = formulas.diameters(d_B, m)
    clearance = np.array([tolerances.form_clearance(diameter, module) for module, diameter, _ in keys])
    dimensions = Dimensions(
        module=m,
        teeth=z,
        pressure_angle=formulas.ALPHA,
        tooth_thickness=formulas.nominal_width(d_B, m, z),
        shaft_major_diameter=diameters.shaft_tip,
        shaft_minor_diameter=diameters.shaft_root,
        hub_minor_diameter=diameters.hub_tip,
        form_diameter=formulas.form_diameter(diameters.hub_tip, clearance, internal=False),
        root_radius=tables.BASIC_RACK.row(shapes.THEORETICAL)["rho_fP"] * m,
    )
    return [sizes.designation_of(*key) for key in keys], dimensions
