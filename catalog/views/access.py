"""Who may open a page."""

from collections.abc import Callable
from typing import Any

from django.contrib.auth.decorators import login_required, permission_required


def requires(*codenames: str) -> Callable[[Any], Any]:
    """Send a visitor to sign in, and tell a user without the permissions so."""
    check = permission_required([f"catalog.{name}" for name in codenames], raise_exception=True)
    return lambda view: login_required(check(view))
