from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import CommandError, CommandParser
from django.utils import translation

from calculations.blocks import UNITS
from calculations.profile import Material

from ...approved_numbers import NOT_COMPARED
from ...approved_options import started
from ...curation import frozen
from ...drawings import files
from ...drawings.choices import CONTOURS, read_choices
from ...files import replacing
from ...lookup import add_option_argument
from ...models import Spline
from ..base import CatalogCommand


class Command(CatalogCommand):
    help = (
        "Write the contour (.dxf, .svg, .csv), a solid (.step, .stp), the datasheet (.pdf) "
        "or the data table (.txt, or .dxf with --table)."
    )
    needs_setup = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("text", metavar="TEXT", help="a designation")
        parser.add_argument("--output", required=True, type=Path, metavar="FILE")
        parser.add_argument("--material", choices=[item.value for item in Material], default=Material.MID.value)
        parser.add_argument("--table", action="store_true", help="draw the data table instead of the contour")
        parser.add_argument("--r12", action="store_true", help="write the contour as DXF R12, of lines and arcs")
        parser.add_argument("--offset", metavar="MM", help="positive into the air (wire), negative into the material")
        parser.add_argument("--length", metavar="MM", help="of a solid; it changes no tolerance")
        parser.add_argument("--outside", metavar="MM", help="the outside diameter of a hub's solid")
        parser.add_argument("--unit", choices=UNITS, help="of the PDF and the data table; by default the spline's own")
        parser.add_argument("--language", choices=[code for code, _ in settings.LANGUAGES], default="en")
        add_option_argument(parser)

    def run(self, **options: Any) -> None:
        path, chosen = Path(options["output"]), dict(options["option"])
        kind = _kind(path, options["table"], options["r12"])
        choices = read_choices(
            kind, options["material"], options["offset"], options["length"], options["outside"], options["unit"]
        )
        # A drawing needs no database; without one the PDF says that approval is unknown.
        splines = Spline.objects.all() if frozen.can_be_asked() else None
        if splines is None:
            sheet = started(options["text"], [], chosen)
        else:
            sheet = frozen.for_drawing(splines.subject(options["text"]), **chosen)
        with translation.override(options["language"]):
            drawing = files.draw(sheet, kind, choices, splines)
        with replacing(path) as file:
            file.write(drawing.data)
        for warning in drawing.warnings:
            self.stderr.write(warning, style_func=str)
        if splines is None and sheet.parsed.is_complete:
            self.stderr.write(NOT_COMPARED, style_func=str)
        if kind in CONTOURS and sheet.only_member().shape.tolerance is None:
            self.stderr.write("The designation has no tolerance, so the flanks are nominal.", style_func=str)
        self.stdout.write(f"Wrote {path}.")


def _kind(path: Path, table: bool, r12: bool) -> str:
    if table and r12:
        raise CommandError("--r12 is for the contour, and does not go with --table.")
    kind = ("table" * table + "r12" * r12 + path.suffix.lower()).removeprefix(".")
    if kind not in files.CONTENT_TYPES:
        raise CommandError(
            f"{path.name}: the extension must be .dxf, .svg, .csv, .step, .stp, .pdf or .txt; "
            "with --table or --r12, .dxf."
        )
    return kind
