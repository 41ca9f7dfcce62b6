"""The search box."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from calculations import DesignationError, parse
from calculations.errors import SeveralDesignationsError
from calculations.fragment import read_fragment

from .. import search
from ..curation import usage
from ..links import datasheet_url, page_url
from ..models import Spline
from ..text import UNSTORABLE, search_term


def results(request: HttpRequest) -> HttpResponse:
    found = _find(request, sizes=12, parts=30, written=30)
    if not found["query"]:
        return redirect("home")
    if found["designation"] and not found["parts"].parts:
        return redirect(datasheet_url(found["query"]))
    return render(request, "search/results.html", found)


def suggestions(request: HttpRequest) -> HttpResponse:
    return render(request, "search/suggestions.html", _find(request, sizes=4, parts=6))


def _find(request: HttpRequest, sizes: int, parts: int, written: int = 0) -> dict[str, Any]:
    query, approved_only = UNSTORABLE.sub(" ", request.GET.get("q", "")[:1000]).strip(), "approved" in request.GET
    designation = error = None
    inferred: tuple[str, ...] = ()
    own = search.find_own(query, request.user, sizes)
    read = Spline.objects.visible_to(request.user).parse if own or search.is_remembered(query) else parse
    try:
        designation, inferred = read(query)
    except DesignationError as refusal:
        error = refusal
    may_see_parts = request.user.has_perm("catalog.view_part")
    part_hits = search.find_parts(query, parts) if may_see_parts else search.PartHits([], False)
    # A part's number is no text of a link, and the search for it should stay quick.
    is_number = any(part.number_key.startswith(search_term(query)) for part in part_hits.parts)
    is_wanted = written and may_see_parts and not (designation or is_number or part_hits.more)
    links = search.find_links(query, written) if is_wanted else []
    unsupported = bool(error and error.is_unsupported)
    fragment = (
        None if designation or unsupported or isinstance(error, SeveralDesignationsError) else read_fragment(query)
    )
    size_hits = search.find_sizes(fragment, sizes, approved_only) if fragment else []
    shown = [size.designation for hits in size_hits for size in hits.sizes] + (
        [str(designation.size)] if designation else []
    )
    kind = fragment.kind if fragment else None
    approved = [spline for spline in usage.approved_of_sizes(shown) if kind in (None, spline.member)]
    # A fragment that finds something is no faulty designation, unless the parser can say what was meant.
    explain = error and (error.suggestions or unsupported or not (size_hits or own or part_hits.parts or links))
    return {
        "query": query,
        "designation": designation,
        "error": error if explain else None,
        "fragment": fragment,
        "approved_only": approved_only,
        "approved": approved,
        "size_hits": [(hits, page_url("sizes", **hits.filters)) for hits in size_hits],
        "inferred": inferred,
        "parts": part_hits,
        "links": links,
        "own": [spline for spline in own if spline.designation != str(designation)],
    }
