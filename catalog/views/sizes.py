"""The sizes of the standards, as a list and as a matrix."""

from collections.abc import Mapping
from typing import Any, TypeVar

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render

from calculations import ALL_STANDARDS
from calculations.standard import SizeSeries

from ..curation.usage import with_approval
from ..filters import SizeFilter
from ..models import Size, Spline
from ..tables import SizeTable
from .listing import page_number, render_list

Able = TypeVar("Able")
_SIZES = with_approval(Size.objects.all())
_WITH_SERIES = {key: standard for key, standard in ALL_STANDARDS.items() if isinstance(standard, SizeSeries)}


def chosen_standard(request: HttpRequest, among: Mapping[str, Able]) -> Able:
    return among.get(request.GET.get("standard", "")) or next(iter(among.values()))


def sizes(request: HttpRequest) -> HttpResponseBase:
    return render_list(request, "standards/sizes.html", _SIZES.all(), SizeTable, SizeFilter)


def series(request: HttpRequest) -> HttpResponse:
    standard = chosen_standard(request, _WITH_SERIES)
    every = standard.series()
    shown = every[min(page_number(request), len(every)) - 1]
    modules = sorted({cell.module for cell in shown.cells})
    grid: dict[float, dict[float, list[Any]]] = {}
    for cell in shown.cells:
        grid.setdefault(cell.row, {module: [] for module in modules})[cell.module].append((cell, str(cell.designation)))
    context = {
        "standards": _WITH_SERIES.values(),
        "standard": standard,
        "every": every,
        "shown": shown,
        "modules": modules,
        "rows": [(row, grid[row].values()) for row in sorted(grid)],
        "approved": set(Spline.objects.approved().values_list("size_designation", flat=True)),
        "has_conflict": any(cell.conflicting for cell in shown.cells),
    }
    return render(request, "standards/series.html", context)
