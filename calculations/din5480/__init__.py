"""DIN 5480: involute splines based on reference diameters."""

from collections.abc import Mapping, Sequence
from typing import Any

from .. import terms
from ..connection import Connections, Dimensions
from ..datasheet import Datasheet
from ..designation import Parsed
from ..errors import InputError
from ..messages import Message
from ..options import Option, Options
from ..shape import Kind, Shape, Tolerance
from ..standard import MetricStandard, Series, SeriesCell, Size, Standard, ToleranceValues  # noqa: F401
from ..tables import Table
from ..verify import Discrepancy
from . import connections, extension, parser, rows, shapes, sheet, sizes, tables, tolerances, verification
from .arrays import limits
from .designation import DinDesignation

__all__ = ["Din5480", "DinDesignation", "limits"]


class Din5480(MetricStandard, Connections):
    key = DinDesignation.standard_key
    name = "DIN 5480"
    edition = "DIN 5480-1:2006-03, DIN 5480-2:2006-05"
    name_pattern = parser.NAME
    keywords = {"din": None, "n": Kind.INTERNAL, "w": Kind.EXTERNAL}
    tables = tables.ALL
    fields = tolerances.FIELDS

    def recognises(self, text: str) -> bool:
        return parser.recognises(text)

    def parse(self, text: str, name: str, kinds: tuple[Kind, ...]) -> Parsed:
        return parser.parse(text, name, kinds)

    def read_usual(self, text: str) -> Parsed | None:
        return parser.read_usual(text)

    def check(self, designation: DinDesignation) -> None:
        sizes.check(designation)

    def shape(self, designation: DinDesignation, kind: Kind) -> Shape:
        return shapes.shape(designation, kind)

    def options(self, designation: DinDesignation) -> list[Option]:
        return sheet.options(designation)

    def datasheet(self, designation: DinDesignation, options: Options) -> Datasheet:
        return sheet.datasheet(designation, options)

    def shaft_as_made(self, designation: DinDesignation, options: Options) -> Shape:
        return connections.shaft_as_made(designation, options)

    def tabulated_connections(self) -> tuple[list[DinDesignation], Dimensions]:
        return connections.tabulated()

    def pin_sizes(self, shape: Shape) -> Sequence[float]:
        return rows.listed_pins()

    def printed_sizes(self) -> list[Size]:
        return sizes.printed()

    def calculated_sizes(self) -> list[Size]:
        return sizes.calculated()

    def calculated_rows(self) -> Mapping[Table, Sequence[Mapping[str, Any]]]:
        return extension.calculated_rows()

    def size_of_row(self, values: Mapping[str, Any]) -> DinDesignation:
        return sizes.designation_of(values["m"], values["d_B"], values["z"])

    def verify(self) -> list[Discrepancy]:
        return list(verification.verify())

    def recommended_fits(self, designation: DinDesignation) -> list[tuple[Tolerance, Tolerance]]:
        return [(Tolerance(9, "H"), Tolerance(9, "e"))] if designation.centring else tolerances.recommended_fits()

    def common_tolerances(self, kind: Kind) -> list[Tolerance]:
        return sorted({fit[0 if kind is Kind.INTERNAL else 1] for fit in tolerances.recommended_fits()})

    def tolerance_inputs(self) -> list[Option]:
        return [
            Option.among("module", terms.MODULE, sizes.MODULES, 3),
            Option("diameter", terms.REFERENCE_DIAMETER, default=120.0),
            *self.fields.options(Tolerance(8, "f")),
        ]

    def tolerance_values(self, inputs: Options) -> ToleranceValues:
        diameter, module = inputs["diameter"], float(inputs["module"])
        if tolerances.form_clearance(diameter, module) is None:
            raise InputError(Message("DIN 5480 does not combine this diameter with this module."), "diameter")
        tolerance = Tolerance(int(inputs["grade"]), inputs["letter"])
        return tolerances.tolerance_values(tolerances.field_values(diameter, module, tolerance))

    def series(self) -> list[Series]:
        keys = sorted({row.key for table in (tables.PREFERRED_SERIES, tables.NOMINAL_DIMENSIONS) for row in table.rows})
        cells = (
            SeriesCell(d_B, m, z, sizes.designation_of(m, d_B, z), not tables.NOMINAL_DIMENSIONS.get(m, d_B, z))
            for m, d_B, z in keys
        )
        return [Series(self.name, Message("Number of teeth by reference diameter and module"), "d_B", tuple(cells))]
