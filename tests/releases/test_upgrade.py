"""What a release stored opens whole with today's code."""

import json
import lzma
import sqlite3
import zipfile
from contextlib import closing

import psycopg
import pytest
import requests

from tests.installation import Installation, scratch_database
from tests.releases.record import RELEASES
from tests.releases.sample import ISO, LISTS, PASSWORD

FIRST = RELEASES / "e0cad8e"
ANSWERS = json.loads((FIRST / "answers.json").read_text(encoding="utf-8"))
W45, N60 = "DIN 5480 - W 45 x 2 x 21 x 9g", "DIN 5480 - N 60 x 2 x 28 x 9H"
# The sample's last link and spline were deleted.
DELETED_LINK, DELETED_SPLINE = 11, 9
READ_AGAIN = "The text was read again after an upgrade."


def unpacked(name):
    return lzma.decompress((FIRST / f"{name}.xz").read_bytes())


def from_sqlite(site):
    (site.home / "splinecat.sqlite3").write_bytes(unpacked("catalog.sqlite3"))
    return site.run("setup").stdout


def from_postgresql(site):
    with psycopg.connect(site.database_url) as connection:
        connection.execute(unpacked("catalog.postgresql"))
    return site.run("setup").stdout


def from_backup(site):
    return site.run("restore", FIRST / "backup.zip").stdout


@pytest.fixture(params=["sqlite", "postgresql"])
def empty(request, tmp_path):
    (home := tmp_path / "home").mkdir()
    if request.param == "sqlite":
        yield Installation(home)
    else:
        with scratch_database("TEST_POSTGRES_URL") as url:
            yield Installation(home, url)


def rows_of(path):
    """Each table of a backup as a list of dictionaries."""
    with zipfile.ZipFile(path) as archive:
        return {
            name: [
                dict(zip(table["columns"], json.loads(line), strict=True))
                for line in archive.read(f"{name}.jsonl").splitlines()
            ]
            for name, table in json.loads(archive.read("manifest.json"))["tables"].items()
        }


def differences(before, after):
    """What became of the old records' fields, as {id: {field: new value}}. Records and fields may be added."""
    now = {row.get("history_id", row["id"]): row for row in after}
    found = {
        key: {name: now[key][name] for name in row if now[key][name] != row[name]}
        for row in before
        for key in [row.get("history_id", row["id"])]
    }
    return {key: fields for key, fields in found.items() if fields}


@pytest.mark.parametrize("source", ["database", "backup"])
@pytest.mark.slow
def test_everything_is_found(empty, source, tmp_path):
    opening = from_backup if source == "backup" else from_postgresql if empty.database_url else from_sqlite
    said = opening(empty)
    assert ("1 approved splines now calculate differently" in said, "2 links that could not" in said) == (True, True)

    empty.run("backup", tmp_path / "after.zip")
    before, after = rows_of(FIRST / "backup.zip"), rows_of(tmp_path / "after.zip")
    for part in before["catalog.part"]:
        assert part.pop("search_text").split()[0] in str([row["search_text"] for row in after["catalog.part"]])
    changed = {name: found for name in before if (found := differences(before[name], after[name]))}
    assert changed == {
        "catalog.spline": {4: {"needs_review": True, "version": 4}},
        "catalog.part": {5: {"version": 3}, 6: {"version": 4}},
        "catalog.link": {
            8: {"spline_id": DELETED_SPLINE + 1, "key": f"={N60}", "version": 2},
            9: {"spline_id": 3, "key": f"={W45}\n9", "version": 2},
        },
    }

    with empty.serving() as url, requests.Session() as api:
        api.headers["Authorization"] = f"Bearer {ANSWERS['token']}"
        check_answers(lambda path: api.get(f"{url}/api/v1/{path}").json())
        assert api.post(f"{url}/api/v1/links", json={"part_id": 6, "text": "x"}).json()["id"] == DELETED_LINK + 1
        assert [part["id"] for part in api.get(f"{url}/api/v1/parts?q=oldhub").json()["items"]] == [5]
        check_sign_in(url)
    assert "other numbers" in empty.run("lookup", ISO, encoding="utf-8").stdout


def check_answers(get):
    changed = {name: differences(ANSWERS[name], get(name)["items"]) for name in LISTS}
    resolved = {"version", "spline_id", "designation", "status", "warnings"}
    assert {name: {key: set(fields) for key, fields in found.items()} for name, found in changed.items()} == {
        "parts": {5: {"version"}, 6: {"version"}},
        "links": {6: {"warnings"}} | dict.fromkeys((8, 9), resolved),
        "splines": {1: {"successor_id"}, 4: {"version", "needs_review"}},
        "decisions": {},
    }
    assert "DIN 5482 is not supported. Enter it as an own spline" in str(get("links")["items"])
    for part, events in ANSWERS["history"].items():
        now = get(f"parts/{part}/history")
        assert [event for event in now if event["why"] != READ_AGAIN] == events
    assert get("parts/5/history")[0]["changes"] == [["Spline", "", N60]]
    # 23.26 is from annex A of ISO 4156-1; IT12 gave 23.29.
    sheet = get(f"lookup?designation={ISO}")
    assert sheet["external"]["minor_diameter"]["min"] == pytest.approx(23.26, abs=0.006)
    assert "(approved 23.29)" in sheet["warnings"][0]
    assert get("splines/4")["frozen"]["external"]["minor_diameter"]["min"] == 23.29


def check_sign_in(url):
    with requests.Session() as browser:
        token = browser.get(f"{url}/accounts/login/").cookies["csrftoken"]
        form = {"username": "curator", "password": PASSWORD, "csrfmiddlewaretoken": token}
        browser.post(f"{url}/accounts/login/", form)
        assert "ISO 4156" in browser.get(f"{url}/splines/queue/").text


@pytest.mark.slow
def test_serve_alone_upgrades(tmp_path):
    (tmp_path / "home").mkdir()
    (tmp_path / "home/splinecat.sqlite3").write_bytes(unpacked("catalog.sqlite3"))
    site = Installation(tmp_path / "home")
    for before_setup in (["drawing", ISO, "--output", tmp_path / "a.txt"], ["lookup", ISO]):
        assert "not compared with approved" in site.run(*before_setup, encoding="utf-8").stderr
    with site.serving():
        assert site.count("catalog_link WHERE spline_id IS NULL") == 2
    with closing(sqlite3.connect(site.home / "splinecat.sqlite3")) as database:
        assert database.execute("PRAGMA foreign_key_check").fetchall() == []
