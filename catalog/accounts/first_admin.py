"""The link by which whoever starts the server becomes its first administrator."""

from django.contrib.auth.models import Group, User
from django.core import signing

VALID_SECONDS = 24 * 3600
_SALT = "first administrator"


def is_needed() -> bool:
    return not User.objects.filter(is_superuser=True).exists()


def new_token() -> str:
    return signing.dumps("", salt=_SALT)


def accepts(token: str) -> bool:
    """A token dies with the first administrator that anybody makes, and after a day."""
    try:
        signing.loads(token, salt=_SALT, max_age=VALID_SECONDS)
    except signing.BadSignature:
        return False
    return is_needed()


def claim(token: str) -> bool:
    """Like `accepts`, inside a transaction. Locking the roles makes two visitors of the link take turns."""
    list(Group.objects.select_for_update())
    return accepts(token)
