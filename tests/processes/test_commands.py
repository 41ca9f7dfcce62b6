"""The command line, as a script sees it."""

import csv
import json
import os
import re
import socket
import stat
import subprocess
import sys
from contextlib import closing
from http.client import HTTPConnection

import pytest
import requests

from tests.installation import Installation, installation_in


@pytest.fixture
def bare(tmp_path):
    """No setup, and a database that cannot be reached."""
    return Installation(tmp_path / "home", f"postgres://user:hunter2@/none?host={tmp_path}")


def test_lookup_needs_neither_database_nor_home(bare):
    assert re.search(
        r"over pins, min\. +M_1min +48\.818", bare.run("lookup", "W45x2x30x21x9g", encoding="utf-8").stdout
    )
    assert not bare.home.exists()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_lookup_reads_lines_and_goes_on_after_a_bad_one(bare, tmp_path, encoding):
    (tmp_path / "list").write_text("W 45×2×21×9g\r\n\r\nW30x2\r\nN45x2x21\r\n", encoding=encoding)
    with (tmp_path / "list").open("rb") as lines:
        result = bare.run("lookup", "--json", "-", stdin=lines, check=False)
    first, bad, last = map(json.loads, result.stdout.splitlines())
    assert (result.returncode, first["external"]["pins"]["min"], bad["input"], last["z"]) == (1, 48.818, "W30x2", 21)


LEGACY_LOCALE = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0", "PYTHONIOENCODING": ""}


@pytest.mark.parametrize(
    ("variables", "encoding", "expected"),
    [
        (LEGACY_LOCALE, "utf-8", ["α", "T+λ", "µm"]),
        ({"PYTHONIOENCODING": "cp1252"}, "cp1252", ["alpha", "T+lambda", "µm"]),
        ({"PYTHONIOENCODING": "ascii"}, "ascii", ["alpha", "T+lambda", "um"]),
    ],
)
@pytest.mark.slow
def test_piped_output_is_utf_8_or_spelt_out_in_the_chosen_encoding(bare, variables, encoding, expected):
    bare.variables = variables
    output = bare.run("lookup", "W45x2x21x9g", "EXT 24z x 2.5m x 30R x 5f", encoding=encoding).stdout
    assert [text for text in ("48.818", *expected) if text not in output] == []
    assert not set("\\?") & set(output)


def test_lookup_says_once_that_a_catalog_does_not_answer_and_nothing_without_one(bare):
    (line,) = bare.run("lookup", "W45x2x21x9g", "W45x2x21x8f", encoding="utf-8").stderr.splitlines()
    assert "not compared with approved" in line
    bare.database_url = ""
    assert (bare.run("lookup", "W45x2x21x9g", encoding="utf-8").stderr, bare.home.exists()) == ("", False)


@pytest.mark.slow
def test_lookup_without_django_knows_own_splines(site):
    site.run("demo")
    sheet = json.loads(site.run("lookup", "--json", "demo pump spline").stdout)
    assert (sheet["designation"], sheet["z"]) == ("DEMO pump spline", 13)


def test_verify_tables_as_csv(bare):
    rows = list(csv.reader(bare.run("verify_tables", "--csv").stdout.splitlines()))
    assert rows[0] == ["file", "row", "column", "printed", "calculated"]
    assert ["din5480/inspection_dimensions.csv", "383", "k", "5", "4"] in rows


def test_drawing_needs_no_database(bare, tmp_path):
    bare.run("drawing", "W45x2x21x9g", "--output", tmp_path / "a.pdf")
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(
    ("arguments", "variables", "cause"),
    [
        (["lookup", "W45x2x25"], {}, "21"),
        (["lookup", "W45x2x21", "--option", "colour=red"], {}, "colour"),
        (["setup"], {}, "database is not available"),
        (["serve"], {}, "database is not available"),
        (["setup"], {"DATABASE_URL": "nonsense:hunter2"}, "DATABASE_URL"),
        (["setup"], {"SPLINECAT_PRIVATE": "ture"}, "SPLINECAT_PRIVATE"),
        (["setup"], {"SPLINECAT_TIME_ZONE": "Europe/Berln"}, "such as Europe/Berlin"),
        (["serve"], {"SPLINECAT_TIME_ZONE": "W. Europe Standard Time"}, "SPLINECAT_TIME_ZONE"),
        (["setup"], {"SPLINECAT_TIME_ZONE": "Europe"}, "SPLINECAT_TIME_ZONE"),
        (["setup"], {"SPLINECAT_TIME_ZONE": "/etc/localtime"}, "SPLINECAT_TIME_ZONE"),
        (["setup"], {"SPLINECAT_OIDC_VIEWER_GROUPS": '["a, b"'}, "JSON list"),
        (["setup"], {"SPLINECAT_HOSTS": "tools.example.com/splines"}, "sub-path"),
        (["setup"], {"SCRIPT_NAME": "/splines"}, "sub-path"),
        (["export_parts", "a.csv"], {"DATABASE_URL": ""}, "splinecat setup"),
        (["restore", "missing.zip"], {}, "No such file"),
    ],
)
@pytest.mark.slow
def test_bad_input_ends_with_one_clear_line(bare, arguments, variables, cause):
    bare.variables = variables
    result = bare.run(*arguments, check=False)
    (line,) = result.stderr.splitlines()
    assert (result.returncode, cause in line, "hunter2" in line) == (1, True, False)


@pytest.mark.slow
def test_first_start_sets_up_and_offers_the_administrator_link(tmp_path):
    with installation_in(tmp_path) as fresh, fresh.serving(pattern=r"administrator: (http://\S+)\n") as link:
        url = link.split("/accounts/")[0]
        assert "Become the administrator" in requests.get(link).text
        assert requests.get(f"{url}/healthz").json() == {"status": "ok"}
        assert requests.get(f"{url}/static/catalog/layout.css").headers["Content-Type"].startswith("text/css")
        assert "Page not found" in requests.get(f"{url}/nowhere/").text
        assert os.name == "nt" or stat.S_IMODE((fresh.home / "secret_key").stat().st_mode) == 0o600


@pytest.mark.skipif(sys.platform != "linux", reason="several workers need Linux")
@pytest.mark.slow
def test_workers_end_with_the_first_process_even_if_it_is_killed(site):
    with subprocess.Popen(
        site.command("serve", "--port", 0, "--workers", 3), env=site.environment, stdout=subprocess.PIPE
    ) as first:
        url = re.search(r"http://\S+", first.stdout.readline().decode())[0]
        assert requests.get(f"{url}healthz").status_code == 200
        first.kill()
        # The output ends when the last process that shares it has.
        first.communicate(timeout=60)
    with pytest.raises(requests.ConnectionError):
        requests.get(f"{url}healthz")


@pytest.mark.slow
def test_port_in_use(site):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = site.run("serve", "--port", taken.getsockname()[1], check=False)
    assert "Cannot listen" in result.stderr


@pytest.mark.slow
def test_unreachable_database_gives_a_clear_page_and_a_failing_health_check(bare):
    with bare.serving_by_gunicorn() as url:
        health, page, call = (requests.get(f"{url}{path}") for path in ("/healthz", "/sizes/", "/api/v1/sizes"))
        signed_in = requests.get(url, cookies={"sessionid": "a" * 32})
    assert {response.status_code for response in (health, page, call, signed_in)} == {503}
    assert "database is not available" in page.text
    assert "database is not available" in call.json()["error"]
    assert "hunter2" not in bare.log.read_text()


@pytest.mark.slow
def test_oversized_upload_is_refused_before_it_is_sent(site):
    with site.serving() as url, closing(HTTPConnection(url.removeprefix("http://"), timeout=60)) as connection:
        connection.request("POST", "/imports/", headers={"Content-Length": str(300 * 1024**2)})
        assert connection.getresponse().status == 413
