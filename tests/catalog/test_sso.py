"""Single sign-on against a local mock provider."""

import pytest
import requests
from django.contrib.auth.models import User
from oidc_provider_mock import run_server_in_thread


@pytest.fixture
def provider(settings, monkeypatch):
    monkeypatch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
    with run_server_in_thread() as server:
        settings.OIDC_ISSUER = f"http://localhost:{server.server_port}"
        settings.OIDC_CLIENT_ID, settings.OIDC_CLIENT_SECRET = "splinecat", "secret"
        settings.OIDC_ROLE_GROUPS = {"viewer": ["staff"], "engineer": ["design"], "curator": ["standards"]}
        yield settings.OIDC_ISSUER


def callback_for(client, provider, subject, after="/parts/", **claims):
    requests.put(f"{provider}/users/{subject}", json=claims).raise_for_status()
    authorise = client.get("/accounts/sso/", {"next": after}).url
    return requests.post(authorise, data={"sub": subject}, allow_redirects=False).headers["Location"]


def roles(name):
    return set(User.objects.get(username=name).groups.values_list("name", flat=True))


def test_groups_become_roles_and_follow_the_provider(client, provider):
    assert "company account" in client.get("/accounts/login/").text
    response = client.get(
        callback_for(client, provider, "u1", preferred_username="anna", groups=["staff", "standards", "x"])
    )
    assert (response.url, roles("anna"), client.get("/parts/").status_code) == ("/parts/", {"viewer", "curator"}, 200)
    client.get(callback_for(client, provider, "u1", preferred_username="renamed", groups=[]))
    assert (roles("anna"), User.objects.count(), client.get("/parts/").status_code) == (set(), 1, 403)


def test_a_name_does_not_take_over_a_local_account(client, provider, users):
    response = client.get(callback_for(client, provider, "u2", after="//elsewhere.example", preferred_username="admin"))
    assert (response.url, client.get("/accounts/").context["user"].username) == ("/", "admin-2")


@pytest.mark.parametrize("part", ["state=", "code="])
def test_altered_answer_signs_nobody_in(client, provider, part):
    response = client.get(callback_for(client, provider, "u3").replace(part, f"{part}x"), follow=True)
    assert "did not succeed" in response.text
    assert not User.objects.exists()


def test_deactivated_user_stays_out(client, provider):
    client.get(callback_for(client, provider, "u4"))
    client.logout()
    User.objects.update(is_active=False)
    assert "did not succeed" in client.get(callback_for(client, provider, "u4"), follow=True).text


def test_routes_do_not_exist_without_a_provider(client):
    assert [client.get(url).status_code for url in ("/accounts/sso/", "/accounts/sso/callback/")] == [404, 404]
