"""The formulas of GB/T 17855-1999 for involute splines; scalars or arrays.

Lengths are in mm, forces in N, moments in N·m, stresses in MPa and angles in degrees. The examples are the standard's.
"""

import numpy as np

from .. import involute
from ..numeric import Real


def torque(power: Real, speed: Real) -> Real:
    """T, from kW and 1/min.

    >>> torque(1500, 1250)
    11458.8
    """
    return 9549 * power / speed


def tangential_force(torque: Real, pitch_diameter: Real) -> Real:
    """F_t.

    >>> round(tangential_force(11458.8, 88))
    260427
    """
    return 2000 * torque / pitch_diameter


def load_per_length(force: Real, teeth: Real, length: Real, alpha: Real) -> Real:
    """W in N/mm, normal to the flank of one tooth.

    >>> print(f"{load_per_length(260427, 44, 32, 30):.1f}")
    213.6
    """
    return force / (teeth * length * np.cos(np.radians(alpha)))


def height(outer_diameter: Real, inner_diameter: Real) -> Real:
    """h_w from D_ee and D_ii, or h from D_ee and D_ie.

    >>> height(90, 86)
    2.0
    """
    return (outer_diameter - inner_diameter) / 2


def flank_pressure(load: Real, working_height: Real) -> Real:
    """σ_H.

    >>> flank_pressure(213.6, 2)
    106.8
    """
    return load / working_height


def root_chord(thickness: Real, module: Real, teeth: Real, alpha: Real, form_diameter: Real) -> Real:
    """S_Fn, the chord of the shaft's tooth on its form circle; NaN inside the base circle.

    >>> print(f"{root_chord(np.pi, 2, 44, 30, 85.7):.3f}")
    4.297
    """
    tangent = involute.roll_tangent(form_diameter, involute.base_diameter(module, teeth, alpha))
    at_base = thickness / (module * teeth) + involute.involute(np.radians(alpha))
    return form_diameter * np.sin(at_base - involute.involute(np.arctan(tangent)))


def root_bending(load: Real, tooth_height: Real, chord: Real, alpha: Real) -> Real:
    """σ_F.

    >>> print(f"{root_bending(213.576, 2.8, 4.2973, 30):.1f}")
    168.3
    """
    return 6 * tooth_height * load * np.cos(np.radians(alpha)) / chord**2


def effective_diameter(major_diameter: Real, minor_diameter: Real, factor: Real) -> Real:
    """d_h, of the plain shaft that is as strong in torsion.

    >>> round(effective_diameter(90, 84.4, 0.15), 1)
    85.2
    """
    return minor_diameter + factor * minor_diameter * (major_diameter - minor_diameter) / major_diameter


def nominal_shear(torque: Real, diameter: Real) -> Real:
    """τ_tn of a solid shaft.

    >>> round(nominal_shear(11458.8, 85.188), 1)
    94.4
    """
    return 16_000 * torque / (np.pi * diameter**3)


def notch_factor(minor_diameter: Real, effective_diameter: Real, tooth_height: Real, root_radius: Real) -> Real:
    """α_tn.

    >>> print(f"{notch_factor(84.4, 85.188, 2.8, 0.8):.3f}")
    2.239
    """
    q = tooth_height / root_radius
    fillet = 0.17 * q * (1 + 3.94 / (0.1 + q))
    depth = 6.38 * (1 + 0.1 * q) / (2.38 + minor_diameter / (2 * tooth_height) * np.cbrt(q + 0.04)) ** 2
    return minor_diameter / effective_diameter * (1 + fillet + depth)


def shaft_bending(moment: Real, minor_diameter: Real) -> Real:
    """σ_Fn of a solid shaft. Sources differ between D_ie and d_h, and D_ie is the safe one. No example has it.

    >>> round(shaft_bending(np.pi, 10), 6)
    32.0
    """
    return 32_000 * moment / (np.pi * minor_diameter**3)


def equivalent_stress(bending: Real, shear: Real) -> Real:
    """σ_v.

    >>> print(f"{equivalent_stress(0, 94.4):.1f}")
    163.5
    """
    return np.sqrt(bending**2 + 3 * shear**2)


def shear_beside(bending: Real, equivalent: Real) -> Real:
    """The τ_tn that makes up σ_v together with σ_Fn; 0 if bending alone reaches it.

    >>> print(f"{shear_beside(0, 163.5):.1f} {shear_beside(200, 163.5):.1f}")
    94.4 0.0
    """
    return np.sqrt(np.maximum(equivalent**2 - bending**2, 0) / 3)


def allowed_stress(strength: Real, safety: Real, load_factor: Real) -> Real:
    """`load_factor` is K1·K2·K3·K4: the factors lower what is allowed, and leave the stresses as they are.

    >>> round(allowed_stress(835, 1.25, 1.25 * 1.1 * 1.1 * 1.5), 1)
    294.4
    """
    return strength / (safety * load_factor)
