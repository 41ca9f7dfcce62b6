"""GB/T 3478.1, a modified adoption of ISO 4156-1: side-fit involute splines by module."""

from collections.abc import Mapping, Sequence
from typing import Any

from .. import terms
from ..connection import Connections, Dimensions
from ..datasheet import Datasheet
from ..designation import Parsed
from ..messages import Message
from ..options import Option, Options
from ..shape import Kind, Shape, Tolerance
from ..standard import MetricStandard, Series, SeriesCell, Size, Standard, ToleranceValues  # noqa: F401
from ..tables import Table
from ..verify import Discrepancy
from . import connections, extension, parser, shapes, sheet, sizes, tables, tolerances, verification
from .arrays import limits
from .designation import GbtDesignation, designation_of

__all__ = ["Gbt3478", "GbtDesignation", "limits"]


class Gbt3478(MetricStandard, Connections):
    key = GbtDesignation.standard_key
    name = tables.DOCUMENT
    edition = "GB/T 3478.1-2008"
    name_pattern = parser.NAME
    keywords = {"gb": None, "iso": None, "int": Kind.INTERNAL, "ext": Kind.EXTERNAL}
    tables = tables.ALL
    fields = tolerances.FIELDS

    def recognises(self, text: str) -> bool:
        return parser.recognises(text)

    def parse(self, text: str, name: str, kinds: tuple[Kind, ...]) -> Parsed:
        return parser.parse(text, name, kinds)

    def read_usual(self, text: str) -> Parsed | None:
        return parser.read_usual(text)

    def check(self, designation: GbtDesignation) -> None:
        sizes.check(designation)

    def shape(self, designation: GbtDesignation, kind: Kind) -> Shape:
        return shapes.shape(designation, kind)

    def options(self, designation: GbtDesignation) -> list[Option]:
        return sheet.options(designation)

    def roots(self, pressure_angle: float) -> list[str]:
        return [row["root"] for row in tables.BASIC_PROFILES.rows if row["alpha"] == pressure_angle]

    def datasheet(self, designation: GbtDesignation, options: Options) -> Datasheet:
        return sheet.datasheet(designation, options)

    def shaft_as_made(self, designation: GbtDesignation, options: Options) -> Shape:
        return shapes.shape(designation, Kind.EXTERNAL)

    def tabulated_connections(self) -> tuple[list[GbtDesignation], Dimensions]:
        return connections.tabulated()

    def printed_sizes(self) -> list[Size]:
        return sizes.with_teeth(sizes.TABULATED_TEETH)

    def sizes_with_teeth(self, teeth: int) -> list[Size]:
        if teeth in sizes.POSSIBLE_TEETH and teeth not in sizes.TABULATED_TEETH:
            return sizes.with_teeth([teeth])
        return super().sizes_with_teeth(teeth)

    def calculated_rows(self) -> Mapping[Table, Sequence[Mapping[str, Any]]]:
        return extension.calculated_rows()

    def size_of_row(self, values: Mapping[str, Any]) -> GbtDesignation:
        profiles = {row["alpha"]: row["profile"] for row in tables.BASIC_PROFILES.rows}
        return designation_of(profiles[values["alpha"]], values["m"], values["z"])

    def verify(self) -> list[Discrepancy]:
        return list(verification.verify())

    def recommended_fits(self, designation: GbtDesignation) -> list[tuple[Tolerance, Tolerance]]:
        """The six fits of clause 9.1 in equal classes; at 45° it prefers three of them."""
        letters = ("k", "h", "f") if designation.alpha == 45 else self.fields.letters[Kind.EXTERNAL]
        return [(Tolerance(grade, "H"), Tolerance(grade, letter)) for grade in self.fields.grades for letter in letters]

    def common_tolerances(self, kind: Kind) -> list[Tolerance]:
        return [field for field in self.fields.all(kind) if field.grade != 4]

    def tolerance_inputs(self) -> list[Option]:
        return [
            Option.among("module", terms.MODULE, [row["m"] for row in tables.ROOT_RADII.rows], 1),
            Option("teeth", terms.TEETH, count=sizes.POSSIBLE_TEETH, default=25),
            *self.fields.options(Tolerance(6, "e")),
            Option("length", terms.LENGTH),
        ]

    def tolerance_values(self, inputs: Options) -> ToleranceValues:
        tolerance = Tolerance(int(inputs["grade"]), inputs["letter"])
        return tolerances.tolerance_values(float(inputs["module"]), inputs["teeth"], tolerance, inputs["length"])

    def series(self) -> list[Series]:
        cells: dict[str, list[SeriesCell]] = {}
        for size in self.sizes:
            listed = size.designation
            assert isinstance(listed, GbtDesignation)
            cell = SeriesCell(listed.teeth, listed.module, size.major_diameter, listed)
            cells.setdefault(listed.shaft_profile, []).append(cell)
        return [
            Series(
                profile, Message("%(profile)s: major diameter by teeth and module", profile=profile), "z", tuple(found)
            )
            for profile, found in cells.items()
        ]
