"""Signing in, the first administrator, and a user's own page."""

import logging
from typing import Any

from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login, logout
from django.contrib.auth.decorators import login_required
from django.contrib.auth.forms import UserCreationForm
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext, gettext_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from ..accounts import first_admin, sso
from ..models import ApiToken

_BACKEND = "catalog.accounts.backend.Backend"
logger = logging.getLogger(__name__)


class TokenForm(forms.Form):
    name = forms.CharField(label=gettext_lazy("Name"), max_length=100)
    days = forms.IntegerField(label=gettext_lazy("Valid for (days)"), min_value=1, max_value=730, initial=90)


@never_cache
def become_first_admin(request: HttpRequest, token: str) -> HttpResponse:
    if not first_admin.accepts(token):
        raise Http404
    form: Any = UserCreationForm(request.POST or None)
    if form.is_valid():
        with transaction.atomic():
            if not first_admin.claim(token):
                raise Http404
            form.instance.is_staff = form.instance.is_superuser = True
            user = form.save()
        login(request, user, _BACKEND)
        messages.success(
            request, gettext("You are the administrator. Add users and give them roles under Administration.")
        )
        return redirect("home")
    return render(request, "accounts/first_admin.html", {"form": form})


@never_cache
@login_required
def account(request: Any) -> HttpResponse:
    form, secret = TokenForm(request.POST or None), None
    if form.is_valid():
        form, secret = TokenForm(), ApiToken.objects.issue(request.user, **form.cleaned_data)
    tokens = ApiToken.objects.filter(user=request.user)
    return render(request, "accounts/account.html", {"form": form, "secret": secret, "tokens": tokens})


@login_required
@require_POST
def revoke_token(request: Any, pk: int) -> HttpResponse:
    token = get_object_or_404(ApiToken, pk=pk, user=request.user)
    token.revoked = True
    token.save()
    return redirect("account")


def sso_login(request: HttpRequest) -> HttpResponse:
    if not settings.OIDC_ISSUER:
        raise Http404
    wanted = request.GET.get("next", "")
    request.session["sso_next"] = wanted if url_has_allowed_host_and_scheme(wanted, {request.get_host()}) else "/"
    try:
        return sso.client().authorize_redirect(request, request.build_absolute_uri(reverse("sso_callback")))
    except Exception as error:  # The provider can fail in the network, the protocol or the token.
        return _sso_failed(request, error)


def sso_callback(request: HttpRequest) -> HttpResponse:
    if not settings.OIDC_ISSUER:
        raise Http404
    try:
        claims = sso.signed_in_claims(request)
    except Exception as error:
        return _sso_failed(request, error)
    user = sso.user_for(claims)
    if not user.is_active:
        return _sso_failed(request, PermissionError(f"{user} is deactivated"))
    if sso.report_missing_groups(claims, user):
        messages.warning(
            request,
            gettext(
                "The sign-in service did not send your groups, so you have no role that depends on them. "
                "Tell your administrator."
            ),
        )
    if sso.is_shut_out(user):
        logger.warning("Single sign-on: %s has no role, and the catalog is private.", user)
        logout(request)
        messages.error(
            request, gettext("This catalog is private, and your account has no role in it. Ask your administrator.")
        )
        return redirect("login")
    target = request.session.pop("sso_next", "/")
    login(request, user, _BACKEND)
    return HttpResponseRedirect(target)


def _sso_failed(request: HttpRequest, error: Exception) -> HttpResponse:
    logger.warning("Single sign-on failed: %s: %s", type(error).__name__, error)
    messages.error(request, gettext("Single sign-on did not succeed. Try again, or ask your administrator."))
    return redirect("login")
