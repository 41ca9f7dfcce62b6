"""Single sign-on by OpenID Connect. Authlib speaks the protocol; this maps its claims to users and roles."""

import re
from collections.abc import Mapping
from itertools import count
from typing import Any

from django.conf import settings
from django.contrib.auth.models import Group, User
from django.core.exceptions import ImproperlyConfigured
from django.db import transaction

from ..models import SsoIdentity


def client() -> Any:
    try:
        from authlib.integrations.django_client import OAuth
    except ImportError as error:
        raise ImproperlyConfigured("Single sign-on needs the extra 'sso': pip install '.[sso]'.") from error
    return OAuth().register(
        "provider",
        client_id=settings.OIDC_CLIENT_ID,
        client_secret=settings.OIDC_CLIENT_SECRET,
        server_metadata_url=f"{settings.OIDC_ISSUER.rstrip('/')}/.well-known/openid-configuration",
        client_kwargs={"scope": settings.OIDC_SCOPES, "code_challenge_method": "S256", "default_timeout": 10},
    )


@transaction.atomic
def user_for(claims: Mapping[str, Any]) -> User:
    """The subject's user, made if new. Its roles are set anew from the provider's groups at every sign-in."""
    key = {"issuer": claims["iss"], "subject": claims["sub"]}
    identity = SsoIdentity.objects.filter(**key).first()
    if identity is None:
        identity = SsoIdentity.objects.create(user=User.objects.create_user(_free_username(claims)), **key)
    user = identity.user
    for field, claim in (("email", "email"), ("first_name", "given_name"), ("last_name", "family_name")):
        setattr(user, field, str(claims.get(claim) or "")[:150])
    user.save()
    groups = claims.get(settings.OIDC_GROUPS_CLAIM) or []
    held = {"*", *([groups] if isinstance(groups, str) else map(str, groups))}
    for role in Group.objects.filter(name__in=settings.OIDC_ROLE_GROUPS):
        if held.intersection(settings.OIDC_ROLE_GROUPS[role.name]):
            user.groups.add(role)
        else:
            user.groups.remove(role)
    return user


def _free_username(claims: Mapping[str, Any]) -> str:
    wanted = re.sub(r"[^\w.@+-]", "_", str(claims.get("preferred_username") or claims.get("email") or claims["sub"]))[
        :140
    ]
    names = (wanted if number == 1 else f"{wanted}-{number}" for number in count(1))
    return next(name for name in names if not User.objects.filter(username__iexact=name).exists())
