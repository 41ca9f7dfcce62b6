"""Who is asking, and with which rights: what every request looks up first."""

from typing import Any

from django.contrib.auth.backends import ModelBackend
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet

from ..prepared import prepared
from ..rights import rights_of, with_rights


@prepared
def _users(pk: int) -> QuerySet[Any]:
    return User.objects.filter(pk=pk).annotate(rights=rights_of("pk"))


class Backend(ModelBackend):
    """Django's, with one prepared query. That one stays in the settings for the sessions that name it."""

    def authenticate(self, *arguments: Any, **credentials: Any) -> Any:
        if (user := super().authenticate(*arguments, **credentials)) is None:
            raise PermissionDenied  # Or Django's would hash the password once more.
        return user

    def get_user(self, user_id: int) -> User | None:
        return next(
            (with_rights(user, user.rights) for user in _users(user_id) if self.user_can_authenticate(user)), None
        )
