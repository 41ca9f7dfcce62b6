"""The datasheet on one A4 page."""

import io
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from calculations import Datasheet, Kind, Member, SplineError, __version__, standard_of
from calculations.blocks import neighbouring_pins, rows_of, shown_unit

from .figures import circle_path, picture
from .pdf_tables import Table, draw_table, printable
from .svg import outer_radius
from .text import Wording, notes, without_reading

FONT = Path(__file__).with_name("fonts") / "splinecat-sans.ttf"
_LEFT, _WIDTH, _GAP, _BOTTOM = 15.0, 180.0, 6.0, 276.0
_HALF = (_WIDTH - _GAP) / 2
# The size and the pictures take this many rows.
_HEAD_ROWS = 11


def datasheet_pdf(sheet: Datasheet, wording: Wording, statuses: Mapping[Kind, str]) -> bytes:
    """`statuses` says for each member whether the company has approved it."""
    from fpdf import FPDF

    pdf = FPDF(format="A4")
    pdf.add_font("sans", fname=FONT)
    pdf.set_title(sheet.designation)
    pdf.set_creator(f"splinecat {__version__}")
    pdf.set_auto_page_break(False)
    pdf.set_margins(_LEFT, 14)
    pdf.c_margin = 0
    pdf.add_page()
    _paragraph(pdf, sheet.designation, 15, 8)
    for kind, status in statuses.items():
        _paragraph(pdf, f"{wording.say(kind.label)}: {status}", 9.5, 4.8)
    pdf.ln(1)
    for note in notes(replace(without_reading(sheet), discrepancies=()), wording):
        _paragraph(pdf, note, 7.5, 3.6)

    top, bands = pdf.y + 3, _bands(sheet, wording)
    heights = [max(len(table.rows) for table in band) + 1.8 for band in bands]
    misprints = " ".join(wording.say(cell.sentence) for cell in sheet.discrepancies)
    bottom = _BOTTOM - _paragraph(pdf, misprints, 7, 3.5, dry_run=True)
    step = min(5.0, (bottom - top) / (_HEAD_ROWS + 1 + sum(heights)))
    draw_table(pdf, Table(_("Size"), rows_of(sheet.entries)), wording, _LEFT, top, _HALF, step)
    for index, member in enumerate(sheet.members):
        side = min(_HEAD_ROWS * step, _HALF / len(sheet.members) - 2)
        centre = _LEFT + _HALF + _GAP + _HALF * (index + 0.5) / len(sheet.members)
        with suppress(SplineError):
            pdf.image(io.BytesIO(_picture_svg(member).encode()), centre - side / 2, top, side, side)
    y = top + (_HEAD_ROWS + 1) * step
    for band, height in zip(bands, heights, strict=True):
        for index, table in enumerate(band):
            width = _HALF if len(band) == 2 else _WIDTH
            draw_table(pdf, table, wording, _LEFT + index * (_HALF + _GAP), y, width, step)
        y += height * step

    pdf.set_xy(_LEFT, bottom + 4)
    _paragraph(pdf, misprints, 7, 3.5)
    edition = wording.say(standard_of(sheet.parsed).edition)
    footer = f"splinecat {__version__} · {timezone.localdate().isoformat()} · {edition} · "
    _paragraph(pdf, footer + _("This sheet does not replace the standard."), 7, 3.5)
    return bytes(pdf.output())


def _bands(sheet: Datasheet, wording: Wording) -> list[Sequence[Table]]:
    """From top to bottom: one table across the page, or two side by side."""
    tables = [_tables(sheet, member, wording) for member in sheet.members]
    bands: list[Sequence[Table]]
    if len(tables) == 2 and shown_unit(sheet) == "in":
        # Two units leave half a page too little room for a data block.
        bands = [band for block, *rest in tables for band in ([block], rest)]
    else:
        bands = list(zip(*tables, strict=True))
    return [band for band in bands if any(table.rows for table in band)]


def _tables(sheet: Datasheet, member: Member, wording: Wording) -> list[Table]:
    others = [line.named_row for line in neighbouring_pins(sheet, member)]
    return [
        Table(f"{wording.say(member.kind.label)} {member.tolerance or ''}", rows_of(member.entries)),
        Table(_("Other pins"), others),
        Table(_("Tolerances"), rows_of(member.tolerance_entries)),
    ]


def _paragraph(pdf: Any, text: str, size: float, leading: float, dry_run: bool = False) -> float:
    """Returns its height."""
    pdf.set_font("sans", size=size)
    text = printable(pdf, text)
    wrap = "CHAR" if any(character >= "\u3000" for character in text) else "WORD"
    return pdf.multi_cell(
        _WIDTH, leading, text, align="L", wrapmode=wrap, new_x="LMARGIN", new_y="NEXT", dry_run=dry_run, output="HEIGHT"
    )


def _picture_svg(member: Member) -> str:
    drawn = picture(member)
    reach = outer_radius(drawn.outline) + 2 * member.shape.flanks.module
    stroke = f'stroke="black" stroke-width="{reach / 150:.4f}"'
    rim = circle_path(0.99 * reach) if member.shape.internal else ""
    pins = "".join(
        f'<circle cx="{x:.3f}" cy="{y:.3f}" r="{drawn.pin_radius}" fill="#f2c879" {stroke}/>'
        for x, y in drawn.pin_centres
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{-reach} {-reach} {2 * reach} {2 * reach}">'
        f'<path d="{drawn.path}{rim}" fill="#e3e7eb" fill-rule="evenodd" {stroke}/>{pins}</svg>'
    )
