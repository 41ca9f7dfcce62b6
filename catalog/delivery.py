"""Fewer bytes on the wire: compression, and static files that browsers keep."""

import gzip
import hashlib
import secrets
from functools import cache
from pathlib import Path
from typing import Any

from django.contrib.staticfiles import finders
from django.contrib.staticfiles.storage import StaticFilesStorage
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.middleware.gzip import GZipMiddleware, re_accepts_gzip
from django.utils.cache import patch_vary_headers
from whitenoise.middleware import WhiteNoiseMiddleware

_COMPRESSIBLE = ("text/", "application/json", "image/svg+xml", "image/vnd.dxf", "model/step")
_LEAST_COMPRESSED = 200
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
        if not (is_safe and response.get("Content-Type", "").startswith(_COMPRESSIBLE)):
            return response
        if not isinstance(response, HttpResponse) or "ETag" in response or "Content-Encoding" in response:
            return super().process_response(request, response)
        if len(response.content) >= _LEAST_COMPRESSED:
            patch_vary_headers(response, ["Accept-Encoding"])
            if re_accepts_gzip.search(request.META.get("HTTP_ACCEPT_ENCODING", "")):
                response.content = _quickly_compressed(response.content, self.max_random_bytes)
                response["Content-Encoding"], response["Content-Length"] = "gzip", len(response.content)
        return response


def _quickly_compressed(content: bytes, most_padding: int) -> bytes:
    """In under half the time of Django's level. As there, a file name of random length blurs the answer's length."""
    packed = gzip.compress(content, compresslevel=2, mtime=0)
    name = b"a" * secrets.randbelow(most_padding)
    return packed[:3] + bytes([gzip.FNAME]) + packed[4:10] + name + b"\0" + packed[10:]
