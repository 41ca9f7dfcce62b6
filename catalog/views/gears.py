"""Gear basics."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from calculations import gears

from ..forms.fields import errors_on
from ..forms.tools import GearForm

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
