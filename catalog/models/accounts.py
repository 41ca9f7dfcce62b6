"""API tokens, single sign-on identities and the link for the first administrator."""

import hashlib
import secrets
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from ..prepared import prepared
from ..rights import rights_of, with_rights
from .base import LineField


def digest_of(secret: str) -> str:
    # The secret is 256 random bits, so a slow password hash would add nothing.
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


class ApiTokenManager(models.Manager["ApiToken"]):
    def issue(self, user: Any, name: str, days: int) -> str:
        """Make a token and return its secret, which is not stored."""
        secret = f"splinecat_{secrets.token_urlsafe(32)}"
        self.create(user=user, name=name, digest=digest_of(secret), expires_at=timezone.now() + timedelta(days=days))
        return secret

    def user_for(self, secret: str) -> Any:
        valid = (token for token in _tokens(digest_of(secret)) if token.is_valid and token.user.is_active)
        return next((with_rights(token.user, token.rights) for token in valid), None)


@prepared
def _tokens(digest: str) -> models.QuerySet[Any]:
    return ApiToken.objects.select_related("user").filter(digest=digest).annotate(rights=rights_of("user")).order_by()


class ApiToken(models.Model):
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+", verbose_name=_("User"))
    name = LineField(_("Name"), max_length=100)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    created_at = models.DateTimeField(_("Created"), auto_now_add=True)
    expires_at = models.DateTimeField(_("Expires"))
    revoked = models.BooleanField(_("Revoked"), default=False)

    objects = ApiTokenManager()

    class Meta:
        ordering = ["-id"]
        verbose_name = _("API token")
        verbose_name_plural = _("API tokens")

    def __str__(self) -> str:
        return self.name

    @property
    def is_valid(self) -> bool:
        return not self.revoked and self.expires_at > timezone.now()


class SsoIdentity(models.Model):
    """Ties a user to a provider's subject. Names and addresses can change hands, so they never identify anybody."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    issuer = models.CharField(max_length=255)
    subject = models.CharField(max_length=255)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["issuer", "subject"], name="one_user_a_subject")]

    def __str__(self) -> str:
        return self.subject


class FirstAdminLink(models.Model):
    """A link that has been printed and not yet used."""

    digest = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"until {self.expires_at}"
