"""The two rows of links at the top of every page."""

from functools import cache
from typing import Any, NamedTuple

from django.db.models import Func, QuerySet
from django.http import HttpRequest
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from calculations import __version__

from .curation.usage import review_queue
from .prepared import prepared


class Page(NamedTuple):
    """`also` names the routes that lie under this page."""

    route: str
    label: Any
    permission: str = ""
    also: tuple[str, ...] = ()


SECTIONS = (
    (
        _("Catalog"),
        (
            Page("sizes", _("Sizes"), also=("datasheet",)),
            Page("series", _("Series")),
            Page("splines", _("Company splines"), also=("spline", "propose", "decide", "own_add", "own_edit")),
            Page(
                "equipment",
                _("Tools and gauges"),
                "catalog.view_equipment",
                ("equipment_item", "equipment_add", "equipment_import", "report_gauges"),
            ),
            Page("queue", _("Review queue"), "catalog.view_spline"),
        ),
    ),
    (
        _("Parts"),
        (
            Page(
                "parts",
                _("Parts"),
                also=("part", "part_add", "part_edit", "part_revise", "part_merge", "part_deactivate", "replace"),
            ),
            Page("report_unapproved", _("Not approved"), "catalog.view_part"),
            Page("report_unresolved", _("Workbench"), "catalog.view_part", ("settle", "readings", "take_back")),
            Page("report_duplicates", _("Near-duplicates"), "catalog.view_part"),
            Page("report_sizes", _("Use by size"), "catalog.view_part"),
            Page("imports", _("Import"), "catalog.add_part", ("import", "import_columns", "import_run")),
        ),
    ),
    (
        _("Tools"),
        (
            Page("inspect", _("Inspect")),
            Page("identify", _("Identify")),
            Page("mate", _("Does it mate?")),
            Page("fits", _("Fit finder")),
            Page("capacity", _("Load capacity")),
            Page("choose", _("Choose a spline")),
            Page("compare", _("Compare")),
            Page("batch", _("Batch lookup")),
            Page("gears", _("Gear basics")),
        ),
    ),
    (
        _("Standards"),
        (
            Page("tables", _("Tables"), also=("table",)),
            Page("tolerances", _("Tolerance lookup")),
            Page("discrepancies", _("Discrepancies")),
            Page("glossary", _("Glossary")),
        ),
    ),
)


class Tab(NamedTuple):
    label: str
    route: str
    current: bool


@cache
def _tabs(route: str, language: str) -> tuple[tuple[Tab, ...], list[tuple[Tab, str]]]:
    """The sections, and the pages of the route's section with the permission that each needs."""
    sections, pages = [], []
    for label, members in SECTIONS:
        current = next((page for page in members if route in (page.route, *page.also)), None)
        sections.append(Tab(str(label), members[0].route, current is not None))
        if current:
            pages = [(Tab(str(page.label), page.route, page is current), page.permission) for page in members]
    return tuple(sections), pages


@prepared
def _queue_length() -> QuerySet[Any, Any]:
    return review_queue().order_by().values_list(Func("pk", function="COUNT"), flat=True)


def navigation(request: HttpRequest) -> dict[str, Any]:
    sections, pages = _tabs(request.resolver_match.view_name if request.resolver_match else "", get_language())
    allowed = tuple(tab for tab, permission in pages if not permission or request.user.has_perm(permission))
    # Counted only if a template shows it.
    waiting = cache(lambda: _queue_length()[0] if request.user.has_perm("catalog.view_spline") else 0)
    return {"sections": sections, "section_pages": allowed, "queue_length": waiting, "version": __version__}
