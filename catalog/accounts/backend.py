"""Who is asking, and with which rights: what every request looks up first."""

from typing import Any

from django.contrib.auth.backends import ModelBackend
from django.contrib.auth.models import Group, Permission, User
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet

from ..prepared import prepared


@prepared
def _users(pk: int) -> QuerySet[User]:
    return User.objects.filter(pk=pk)


@prepared
def _permissions(user: int) -> QuerySet[Any, Any]:
    roles = User.groups.through.objects.filter(user=user).values("group")
    by_role = Group.permissions.through.objects.filter(group__in=roles).values("permission")
    own = User.user_permissions.through.objects.filter(user=user).values("permission")
    held = Permission.objects.filter(pk__in=by_role.union(own, all=True))
    return held.order_by().values_list("content_type__app_label", "codename")


class Backend(ModelBackend):
    """Django's, with prepared queries. That one stays in the settings for the sessions that name it."""

    def authenticate(self, *arguments: Any, **credentials: Any) -> Any:
        if (user := super().authenticate(*arguments, **credentials)) is None:
            raise PermissionDenied  # Or Django's would hash the password once more.
        return user

    def get_user(self, user_id: int) -> User | None:
        return next(filter(self.user_can_authenticate, _users(user_id)), None)

    def get_all_permissions(self, user_obj: Any, obj: Any = None) -> set[str]:
        if user_obj.is_active and not (user_obj.is_superuser or hasattr(user_obj, "_perm_cache")):
            user_obj._perm_cache = {f"{app}.{name}" for app, name in _permissions(user_obj.pk)}
        return super().get_all_permissions(user_obj, obj)
