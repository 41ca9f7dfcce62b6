"""A user's permissions, read in the same query as the user."""

from typing import Any

from django.contrib.auth.models import Group, Permission, User
from django.db.models import Func, OuterRef, Subquery, TextField, Value
from django.db.models.functions import Concat


class _Lines(Func):
    function = "STRING_AGG"
    output_field = TextField()

    def as_sqlite(self, compiler: Any, connection: Any, **options: Any) -> Any:
        return self.as_sql(compiler, connection, function="GROUP_CONCAT", **options)


def rights_of(user_field: str) -> Subquery:
    """To annotate a query with, for `with_rights`."""
    user = OuterRef(OuterRef(user_field))
    roles = User.groups.through.objects.filter(user=OuterRef(user)).values("group")
    by_role = Group.permissions.through.objects.filter(group__in=roles).values("permission")
    own = User.user_permissions.through.objects.filter(user=user).values("permission")
    held = Permission.objects.filter(pk__in=by_role.union(own, all=True)).order_by()
    return Subquery(held.values_list(_Lines(Concat("content_type__app_label", Value("."), "codename"), Value("\n"))))


def with_rights(user: Any, rights: str | None) -> Any:
    """They go where Django's backend would keep them. It gives a superuser every permission there is."""
    if not user.is_superuser:
        user._perm_cache = set(rights.split("\n") if rights else ())
    return user
