"""Crashes and crowds, against real servers."""

import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import closing
from threading import Barrier

import pytest
import requests

from tests.installation import PASSWORD, Installation
from tests.reference import ROOT

# An import that stops for good after its third batch, in the middle of its transaction.
STALLING_IMPORT = """
import sys, time, django
django.setup()
from django.core.management import call_command
from catalog.importing.merging import Merger
merge = Merger.merge
def stall(self, batch, write):
    merge(self, batch, write)
    if self.report.parts_created >= 6000:
        print("half-way", flush=True)
        time.sleep(600)
Merger.merge = stall
call_command("import_parts", sys.argv[1])
"""


def bearer(token):
    return {"Authorization": f"Bearer {token}"}


def together(*calls):
    start = Barrier(len(calls))
    with ThreadPoolExecutor(len(calls)) as pool:
        return list(pool.map(lambda call: (start.wait(), call())[1], calls))


@pytest.mark.slow
def test_import_in_progress_blocks_no_reader_and_when_killed_leaves_nothing(site, tmp_path):
    token = site.add_users(anna="viewer")["anna"]
    (tmp_path / "list.csv").write_text(
        "part_number,designation\n" + "".join(f"P{n},W45x2x21x9g\n" for n in range(12_000))
    )
    command = [sys.executable, "-c", STALLING_IMPORT, tmp_path / "list.csv"]
    with (
        site.serving() as url,
        subprocess.Popen(command, env=site.environment, cwd=ROOT, stdout=subprocess.PIPE, text=True) as process,
    ):
        try:
            assert process.stdout.readline() == "half-way\n"
            assert requests.get(f"{url}/api/v1/parts", headers=bearer(token), timeout=60).json()["count"] == 0
            assert requests.get(f"{url}/datasheet/?d=W45x2x21x9g", timeout=60).ok
            site.run("backup", tmp_path / "meanwhile.zip", timeout=60)
        finally:
            process.kill()
    assert [site.count(f"catalog_{name}") for name in ("part", "link", "spline", "historicalpart")] == [0, 0, 0, 0]
    assert "12000 created" in site.run("import_parts", tmp_path / "list.csv").stdout


@pytest.mark.slow
def test_readers_go_on_while_many_sign_ins_wait_for_the_write_lock(site):
    if site.database_url:
        pytest.skip("Only SQLite has one write lock.")
    site.run("demo")
    site.add_users(anna="admin")

    def sign_in(browser, url):
        form = {"username": "anna", "password": PASSWORD, "csrfmiddlewaretoken": browser.cookies["csrftoken"]}
        return browser.post(f"{url}/accounts/login/", form, allow_redirects=False).status_code

    with site.serving() as url, ThreadPoolExecutor(20) as pool:
        reader, *others = browsers = [requests.Session() for _ in range(21)]
        for browser in browsers:
            browser.get(f"{url}/accounts/login/")
        sign_in(reader, url)
        with closing(sqlite3.connect(site.home / "splinecat.sqlite3")) as importing:
            importing.execute("BEGIN IMMEDIATE")
            waiting = [pool.submit(sign_in, browser, url) for browser in others]
            assert not wait(waiting, timeout=2).done
            for path in ("healthz", "datasheet/?d=W45x2x21x9g", "parts/1/edit/", "admin/catalog/part/1/change/"):
                assert reader.get(f"{url}/{path}", timeout=60, allow_redirects=False).status_code == 200
            assert not any(attempt.done() for attempt in waiting)
        assert [attempt.result() for attempt in waiting] == [302] * 20


@pytest.mark.slow
def test_two_curators_on_two_servers_give_one_decision(site, tmp_path):
    tokens = site.add_users(first="curator", second="curator")
    twin = Installation(tmp_path / "other-home" if site.database_url else site.home, site.database_url)
    with site.serving() as one, twin.serving() as other:

        def decide(url, who, spline, version, action):
            body = {"spline_id": spline, "version": version, "action": action, "reason": who}
            return lambda: requests.post(f"{url}/api/v1/decisions", json=body, headers=bearer(tokens[who])).status_code

        for grade in range(5, 13):
            body = {"designation": f"W45x2x21x{grade}g"}
            spline = requests.post(f"{one}/api/v1/splines", json=body, headers=bearer(tokens["first"])).json()["id"]
            assert decide(one, "first", spline, 1, "propose")() == 201
            statuses = together(
                decide(one, "first", spline, 2, "approve"), decide(other, "second", spline, 2, "reject")
            )
            assert sorted(statuses) == [201, 409]
    assert site.count("catalog_decision") == 2 * 8


@pytest.mark.slow
def test_twenty_writers_see_no_error_and_lose_no_write(site, tmp_path):
    headers = bearer(site.add_users(anna="engineer")["anna"])
    with site.serving() as one, Installation(site.home, site.database_url).serving() as other:

        def writer(number):
            url, statuses = (one, other)[number % 2], []
            for index in range(8):
                part = requests.post(f"{url}/api/v1/parts", json={"number": f"{number}-{index}"}, headers=headers)
                link = {"part_id": part.json()["id"], "text": f"W45x2x21x{5 + index}g"}
                statuses += [
                    part.status_code,
                    requests.post(f"{url}/api/v1/links", json=link, headers=headers).status_code,
                ]
            return statuses

        assert together(*(lambda number=number: writer(number) for number in range(20))) == [[201] * 16] * 20
    assert [site.count(f"catalog_{name}") for name in ("part", "link", "historicallink", "spline")] == [
        160,
        160,
        160,
        8,
    ]


@pytest.mark.sweep
def test_schemathesis_finds_no_server_error(site, tmp_path):
    token = site.add_users(anna="curator")["anna"]
    site.run("demo")
    with site.serving() as url:
        command = [sys.executable, "-c", "from schemathesis.cli import schemathesis; schemathesis()", "run"]
        command += [f"{url}/api/v1/openapi.json", "--header", f"Authorization: Bearer {token}", "--seed", "5480"]
        command += ["--checks", "not_a_server_error,response_schema_conformance", "--max-examples", "25"]
        command += ["--phases", "examples,coverage,fuzzing", "--suppress-health-check", "all"]
        result = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert result.returncode == 0, result.stdout[-6000:] + site.log.read_text()[-6000:]
    assert "passed" in result.stdout
