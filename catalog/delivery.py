"""Fewer bytes on the wire: compression, and static files that browsers keep."""

import hashlib
from functools import cache
from pathlib import Path
from typing import Any

from django.contrib.staticfiles import finders
from django.contrib.staticfiles.storage import StaticFilesStorage
from django.http import HttpRequest, HttpResponseBase
from django.middleware.gzip import GZipMiddleware
from whitenoise.middleware import WhiteNoiseMiddleware

_COMPRESSIBLE = ("text/", "application/json", "image/svg+xml", "image/vnd.dxf", "model/step")
_YEAR = 365 * 24 * 3600


@cache
def _digest(name: str) -> str:
    path = finders.find(name)
    return (
        hashlib.sha256(Path(path).read_bytes()).hexdigest()[:12]
        if isinstance(path, str) and Path(path).is_file()
        else ""
    )


class VersionedStorage(StaticFilesStorage):
    """A file's address changes with its content, without a step that collects files."""

    def url(self, name: str | None) -> str:
        digest = _digest(name or "")
        return super().url(name) + f"?v={digest}" * bool(digest)


class StaticFiles(WhiteNoiseMiddleware):
    def serve(self, static_file: Any, request: HttpRequest) -> HttpResponseBase:
        response = super().serve(static_file, request)
        if request.GET.get("v") == _digest(request.path_info.removeprefix(self.static_prefix)):
            response["Cache-Control"] = f"max-age={_YEAR}, public, immutable"
        return response


class Compression(GZipMiddleware):
    """The length of a compressed answer can betray a secret in it. Tokens are shown only under /accounts/."""

    def process_response(self, request: HttpRequest, response: HttpResponseBase) -> HttpResponseBase:
        is_safe = request.method == "GET" and response.status_code == 200 and not request.path.startswith("/accounts/")
        if is_safe and response.get("Content-Type", "").startswith(_COMPRESSIBLE):
            return super().process_response(request, response)
        return response
