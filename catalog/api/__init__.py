"""The REST API. Its description is served at /api/v1/docs."""

from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.http import Http404, HttpRequest, HttpResponse
from ninja import NinjaAPI, Swagger
from ninja import errors as ninja_errors

from calculations import SplineError, __version__

from ..lookup import error_dict
from ..models import StaleError
from . import capacity, equipment, imports, own, part_steps, parts, splines, standards, tools, workbench
from .common import Conflict

api = NinjaAPI(
    title="splinecat",
    version=__version__,
    urls_namespace="api",
    description="Lengths are in mm. Send a token as `Authorization: Bearer …`; it has the rights of its user.",
    docs=Swagger(settings={"validatorUrl": None}),
)
for module in (standards, tools, capacity, splines, own, parts, part_steps, workbench, imports, equipment):
    api.add_router("", module.router)


def _error(request: HttpRequest, status: int, **body: Any) -> HttpResponse:
    return api.create_response(request, body, status=status)


@api.exception_handler(SplineError)
def _refused(request: HttpRequest, error: SplineError) -> HttpResponse:
    return _error(request, 422, **error_dict(request.GET.get("designation", ""), error))


@api.exception_handler(ninja_errors.ValidationError)
def _malformed(request: HttpRequest, error: ninja_errors.ValidationError) -> HttpResponse:
    problems = [(str(item["loc"][-1]), item["msg"]) for item in error.errors]
    return _error(
        request, 422, error="; ".join(f"{field}: {message}" for field, message in problems), field=problems[0][0]
    )


@api.exception_handler(ValidationError)
def _against_rule(request: HttpRequest, error: ValidationError) -> HttpResponse:
    field = {"field": next(iter(error.error_dict))} if hasattr(error, "error_dict") else {}
    return _error(request, 422, error=" ".join(error.messages), **field)


@api.exception_handler(StaleError)
def _one_of_many_stale(request: HttpRequest, error: StaleError) -> HttpResponse:
    return _error(request, 409, error=error.messages[0])


@api.exception_handler(Conflict)
def _stale(request: HttpRequest, error: Conflict) -> HttpResponse:
    return _error(request, 409, error=str(error), submitted=error.submitted, current=error.current)


@api.exception_handler(ninja_errors.HttpError)
def _http_error(request: HttpRequest, error: ninja_errors.HttpError) -> HttpResponse:
    return _error(request, error.status_code, error=str(error))


@api.exception_handler(ninja_errors.AuthenticationError)
def _anonymous(request: HttpRequest, error: Exception) -> HttpResponse:
    return _error(request, 401, error="Sign in or send a token.")


@api.exception_handler(PermissionDenied)
def _forbidden(request: HttpRequest, error: PermissionDenied) -> HttpResponse:
    return _error(request, 403, error="Your role does not allow this.")


@api.exception_handler(Http404)
def _not_found(request: HttpRequest, error: Http404) -> HttpResponse:
    return _error(request, 404, error="There is no such record.")
