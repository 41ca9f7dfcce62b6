"""Behind a proxy that ends TLS. The tests send what it would forward."""

import re

import pytest
import requests

from tests.installation import PASSWORD

HOST = "splines.example.com"
BEHIND_TLS = {"SPLINECAT_HTTPS": "1", "SPLINECAT_HOSTS": HOST}
FORWARDED = {"Host": HOST, "X-Forwarded-Proto": "https", "X-Forwarded-For": "192.0.2.7:50123"}


@pytest.mark.slow
def test_documented_set_up(site):
    site.variables = BEHIND_TLS
    assert "no issues" in site.run("check", "--deploy", "--fail-level", "WARNING").stdout
    with site.serving_by_gunicorn() as url:
        response = requests.get(f"{url}/sizes/", headers=FORWARDED, allow_redirects=False)
        assert (response.status_code, "Secure" in response.headers["Set-Cookie"]) == (200, True)
        assert response.headers["Strict-Transport-Security"] == "max-age=31536000; includeSubDomains"
        assert requests.get(f"{url}/sizes/", allow_redirects=False).status_code == 301
        assert requests.get(f"{url}/healthz", allow_redirects=False).status_code == 200
        for path in ("/", "/static/catalog/layout.css", "/api/v1/sizes"):
            refusal = requests.get(f"{url}{path}", headers=FORWARDED | {"X-Forwarded-Prefix": "/splines"})
            assert (refusal.status_code, "sub-path" in refusal.text) == (400, True)


@pytest.mark.parametrize("server", ["serve", "gunicorn"])
@pytest.mark.slow
def test_first_administrator_link_works_once_through_the_proxy(site, server, tmp_path):
    site.variables = BEHIND_TLS | {"SPLINECAT_HSTS_PRELOAD": "1"}
    site.run("backup", tmp_path / "empty.zip")
    said = site.run("setup").stdout if server == "gunicorn" else ""
    # This proxy does not pass the Host header on.
    headers = {"X-Forwarded-Proto": "https", "Origin": f"https://{HOST}"}
    with (
        site.serving_by_gunicorn() if said else site.serving(pattern=r"at (http://\S+)/\s.*administrator: \S+\n") as url
    ):
        link = url + re.search(rf"administrator: https://{HOST}(/\S+)", said + site.log.read_text())[1]
        page = requests.get(link, headers=headers, allow_redirects=False)
        assert page.headers["Strict-Transport-Security"].endswith("; preload")
        token = page.cookies["csrftoken"]
        form = {"username": "boss", "password1": PASSWORD, "password2": PASSWORD, "csrfmiddlewaretoken": token}
        made = requests.post(link, form, headers=headers, cookies={"csrftoken": token}, allow_redirects=False)
        assert (made.status_code, site.count("auth_user WHERE is_superuser")) == (302, 1)
        site.run("restore", tmp_path / "empty.zip", "--overwrite")
        assert requests.get(link, headers=headers, allow_redirects=False).status_code == 404
