"""Batch lookup and gear basics."""

from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from calculations import gears

from ..exchange import batch
from ..exchange.jobs import on_disk
from ..exchange.limits import FileError
from ..exchange.sources import open_source
from ..exchange.writing import CONTENT_TYPES
from ..forms.fields import errors_on
from ..forms.tools import BatchForm, GearForm
from ..links import page_url
from .listing import download

_LONGEST_ADDRESS = 4000
_GEAR_LINES = (
    ("normal_module", _("Normal module"), "m_n = m_t·cos β"),
    ("transverse_module", _("Transverse module"), "m_t = m_n/cos β"),
    ("pitch_diameter", _("Pitch diameter"), "d = z·m_t"),
    ("tip_diameter", _("Tip diameter"), "d_a = d + 2·m"),
    ("root_diameter", _("Root diameter"), "d_f = d − 2.5·m"),
    ("addendum", _("Addendum"), "h_a = m"),
    ("dedendum", _("Dedendum"), "h_f = 1.25·m"),
    ("depth", _("Tooth depth"), "h = 2.25·m"),
    ("tooth_thickness", _("Tooth thickness"), "s = π·m/2"),
)


def batch_page(request: HttpRequest) -> HttpResponseBase:
    data = request.POST or (request.GET if "text" in request.GET else None)
    form = BatchForm(data, request.FILES or None)
    context: dict[str, Any] = {"form": form, "limit": batch.MOST_DESIGNATIONS}
    if data and form.is_valid():
        try:
            texts = batch.limited([*form.cleaned_data["text"].splitlines(), *_uploaded(form.cleaned_data["file"])])
        except FileError as error:
            form.add_error(None, str(error))
        else:
            if (file_format := data.get("export", "")) in CONTENT_TYPES:
                return download("limits", file_format, batch.HEADER, batch.limit_rows(texts))
            context["rows"] = [dict(zip(batch.HEADER, row, strict=True)) for row in batch.limit_rows(texts)]
            # The texts of a file move into the box, so that the download needs no second upload.
            context["form"] = BatchForm(initial={"text": "\n".join(texts)})
            if len(address := page_url("batch", text="\n".join(texts))) < _LONGEST_ADDRESS:
                context["share_url"] = address
    return render(request, "tools/batch.html", context)


def _uploaded(upload: Any) -> list[str]:
    if upload is None:
        return []
    with on_disk(upload.chunks()) as path:
        return batch.designations_in(open_source(path, upload.name))


def gears_page(request: HttpRequest) -> HttpResponse:
    form = GearForm(request)
    values = form.cleaned_data if form.is_valid() else {name: field.initial for name, field in form.fields.items()}
    context: dict[str, Any] = {"form": form}
    if not form.errors:
        with errors_on(form):
            result = gears.summary(**{name: value for name, value in values.items() if value not in (None, "")})
            lines = [(label, formula, [gear[key] for gear in result["gears"]]) for key, label, formula in _GEAR_LINES]
            context |= {"result": result, "lines": lines}
    return render(request, "tools/gears.html", context)
