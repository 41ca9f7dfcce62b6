"""Answers that pages, API and middleware give alike."""

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.http import content_disposition_header

from calculations import Datasheet

from .drawings import files
from .drawings.choices import Choices
from .models import Spline


def is_api(request: HttpRequest) -> bool:
    return request.path.startswith("/api/")


def plain_page(request: HttpRequest, status: int, title: str, advice: str) -> HttpResponse:
    """A page that needs neither database nor session, since those may be what failed."""
    if is_api(request):
        return JsonResponse({"error": f"{title}. {advice}"}, status=status)
    return HttpResponse(render_to_string("error.html", {"title": title, "advice": advice}), status=status)


def drawing_response(request: HttpRequest, sheet: Datasheet, kind: str, choices: Choices) -> HttpResponse:
    name, content_type, data, _ = files.draw(sheet, kind, choices, Spline.objects.visible_to(request.user))
    return HttpResponse(data, content_type, headers={"Content-Disposition": content_disposition_header(True, name)})
