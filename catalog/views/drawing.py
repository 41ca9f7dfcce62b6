"""The files of a datasheet, to download."""

from django.http import Http404, HttpRequest, HttpResponse

from calculations import SplineError
from calculations.profile import Material

from ..drawings import files
from ..models import Spline
from ..responses import drawing_response
from .datasheet import refusal, sheet_asked


def drawing(request: HttpRequest) -> HttpResponse:
    text, kind, material = (request.GET.get(name, "") for name in ("d", "format", "material"))
    if kind not in files.CONTENT_TYPES or material not in ("", *Material):
        raise Http404
    try:
        subject = Spline.objects.visible_to(request.user).subject(text)
        return drawing_response(request, sheet_asked(request, subject), kind, Material(material or Material.MID))
    except SplineError as error:
        return refusal(request, text, error, status=422)
