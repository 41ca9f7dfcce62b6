"""Reports on how parts use splines."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render

from ..curation import usage
from ..curation.unapproved import all_links
from ..filters import UnapprovedLinkFilter
from ..tables import SizeUseTable, UnapprovedLinkTable
from .access import requires
from .listing import download, export_format, page_number, render_list


@requires("view_part")
def unapproved(request: HttpRequest) -> HttpResponseBase:
    links = all_links()
    return render_list(request, "reports/unapproved.html", links, UnapprovedLinkTable, UnapprovedLinkFilter)


@requires("view_part")
def duplicates(request: HttpRequest) -> HttpResponseBase:
    groups = usage.near_duplicates()
    if file_format := export_format(request):
        rows = (
            (number, spline.designation, spline.status, spline.part_count)
            for number, group in enumerate(groups, 1)
            for spline in group
        )
        return download("report_duplicates", file_format, ("group", "designation", "status", "parts"), rows)
    return render(request, "reports/duplicates.html", {"page": Paginator(groups, 25).get_page(page_number(request))})


@requires("view_part")
def sizes(request: HttpRequest) -> HttpResponseBase:
    return render_list(request, "reports/sizes.html", usage.use_by_size(), SizeUseTable)
