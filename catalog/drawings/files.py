"""One entry for every downloadable drawing, shared by page, API and command."""

import re
from collections.abc import Container
from dataclasses import replace
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from calculations import Datasheet
from calculations.blocks import in_unit
from calculations.profile import assumptions, contour

from ..approved_numbers import warned, warnings_of
from ..approved_options import departures
from ..curation import frozen
from ..language import figures, say
from ..models import Spline, Status
from .choices import CONTOURS, Choices
from .contours import contour_file, name_suffix, offset_remarks
from .dxf import table_dxf
from .pdf import datasheet_pdf
from .text import Wording, datasheet_text

CONTENT_TYPES = {
    "dxf": "image/vnd.dxf",
    "svg": "image/svg+xml",
    "r12.dxf": "image/vnd.dxf",
    "csv": "text/csv; charset=utf-8",
    "step": "model/step",
    "stp": "model/step",
    "pdf": "application/pdf",
    "table.dxf": "image/vnd.dxf",
    "txt": "text/plain; charset=utf-8",
}
TRANSLATED = Wording(say, figures)


class Drawing(NamedTuple):
    name: str
    content_type: str
    data: bytes
    warnings: tuple[str, ...]


def draw(sheet: Datasheet, kind: str, choices: Choices, splines: Any) -> Drawing:
    """`splines` are the company's records that the reader may see, or None where there is no catalog to ask."""
    name = re.sub(r"[^\w.]+", "_", sheet.designation.replace(" x ", "x"), flags=re.ASCII).lstrip(".")
    approvals = [] if splines is None else frozen.approvals_about([sheet.parsed])
    changed, departing = warnings_of(approvals), departures(sheet, approvals)
    sheet = warned(warned(sheet, departing), changed)
    sheet = sheet if kind in CONTOURS else in_unit(sheet, choices.unit)
    if kind in CONTOURS:
        member = sheet.only_member()
        assumed = assumptions(member.shape, contour(member.shape, choices.material, chord_error=0.01))
        sheet = replace(sheet, warnings=(*sheet.warnings, *assumed, *offset_remarks(choices.offset)))
        # A root corner alone is not worth text in a file that a machine reads.
        is_guessed = member.shape.unconfirmed or member.shape.assumed & {"major_diameter", "minor_diameter", "width"}
        warnings = [*changed.values(), *departing.values(), *(assumed if is_guessed else ())]
        name += name_suffix(kind, choices, bool(warnings))
        data = contour_file(member, kind, choices, warnings)
    elif kind == "pdf":
        statuses = {
            item: _status(sheet.parsed.member_text(item), splines, changed, departing) for item in sheet.parsed.kinds
        }
        data = datasheet_pdf(sheet, TRANSLATED, statuses)
    else:
        data = table_dxf(sheet, TRANSLATED) if kind == "table.dxf" else datasheet_text(sheet, TRANSLATED).encode()
    return Drawing(f"{name}.{kind}", CONTENT_TYPES[kind], data, sheet.warnings)


def _status(designation: str, splines: Any, changed: Container[str], departing: Container[str]) -> str:
    if splines is None:
        return _("Approval unknown: no catalog was consulted")
    spline: Spline | None = splines.filter(designation=designation).first()
    if spline is None:
        return _("Not approved")
    if successor := spline.current_successor:
        return _("Deprecated; use %(successor)s") % {"successor": successor}
    if spline.status == Status.APPROVED and designation in changed:
        return _("Approved with other numbers than these; under review")
    if spline.status == Status.APPROVED and designation in departing:
        return _("Approved with other options than these")
    return spline.get_status_display()
