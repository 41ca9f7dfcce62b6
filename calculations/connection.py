"""The basic dimensions of a hub and a shaft together, from which their load capacity follows."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, Self

import numpy as np

from .designation import Designation
from .numeric import Real
from .options import Options
from .shape import Shape


class Dimensions(NamedTuple):
    """Of one involute connection, or arrays of many; in mm and degrees.

    Thickness, form diameter and root radius are the shaft's. `chamfer` is the radial height lost at the tips of both.
    """

    module: Real
    teeth: Real
    pressure_angle: Real
    tooth_thickness: Real
    shaft_major_diameter: Real
    shaft_minor_diameter: Real
    hub_minor_diameter: Real
    form_diameter: Real
    root_radius: Real
    chamfer: Real = 0.0

    @property
    def pitch_diameter(self) -> Real:
        return self.module * self.teeth

    @classmethod
    def joined(cls, parts: Iterable["Dimensions"]) -> Self:
        """Flat arrays of at least one part, each of which holds scalars, arrays or both."""
        columns = (np.broadcast_arrays(*part) if np.ndim(part.teeth) else part for part in parts)
        return cls(*map(np.hstack, zip(*columns, strict=True)))


class Connections(ABC):
    """Ability: the standard gives every one of the `Dimensions`, so that its sizes can be chosen by load."""

    name: str

    @abstractmethod
    def shaft_as_made(self, designation: Any, options: Options) -> Shape:
        """The shaft, with the basic root that the datasheet's options give it."""

    @abstractmethod
    def tabulated_connections(self) -> tuple[Sequence[Designation], Dimensions]:
        """The sizes that the tables print, and their dimensions as arrays, with default options."""
