"""Fifty clients on loopback for a minute, against a server that the benchmark starts itself."""

import http.client
import json
import random
import statistics
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from .measuring import DATABASES, Result, installation, write_part_list

CLIENTS, SECONDS, PARTS = 50, 60, 100_000


def client(address: str, token: str, number: int) -> list[tuple[float, bool]]:
    """Each request's time and whether it succeeded. One in five is a write."""
    chance, log = random.Random(number), []
    connection = http.client.HTTPConnection(address, timeout=SECONDS)
    headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
    end = time.monotonic() + SECONDS
    while (start := time.monotonic()) < end:
        text = f"W45x2x21x{chance.randint(5, 12)}g"
        link = {"part_id": chance.randint(1, PARTS), "text": text, "position": f"{number}-{len(log)}"}
        path, body = chance.choice(
            [
                *[(f"/datasheet/?d={text}", None), (f"/api/v1/lookup?designation={text}", None)] * 2,
                *[(f"/api/v1/parts?number=P-{chance.randrange(PARTS):07}", None)] * 2,
                (f"/search/suggestions/?q={chance.randint(10, 200)}", None),
                ("/sizes/?module=2", None),
                ("/api/v1/parts", json.dumps({"number": f"NEW-{number}-{len(log)}"})),
                ("/api/v1/links", json.dumps(link)),
            ]
        )
        try:
            connection.request("POST" if body else "GET", path, body, headers)
            response = connection.getresponse()
            succeeded = bool(response.read()) and response.status < 300
        except (OSError, http.client.HTTPException):
            connection.close()
            succeeded = False
        log.append((time.monotonic() - start, succeeded))
    return log


def run() -> Iterator[Result]:
    for database in DATABASES:
        with installation(database) as site:
            write_part_list(site.home / "list.csv", PARTS)
            site.run("import_parts", site.home / "list.csv")
            token = site.add_users(robot="engineer")["robot"]
            serving = site.serving() if database == "SQLite" else site.serving_by_gunicorn(workers=2)
            with serving as url, ThreadPoolExecutor(CLIENTS) as pool:
                logs = pool.map(partial(client, url.removeprefix("http://"), token), range(CLIENTS))
                times, successes = zip(*(entry for log in logs for entry in log), strict=True)
        errors, p95 = successes.count(False), statistics.quantiles(times, n=20)[-1]
        measured = f"{len(times) / SECONDS:.0f} requests/s; p95 {1000 * p95:.0f} ms"
        server = "`serve`" if database == "SQLite" else "gunicorn"
        yield Result(
            f"{database}: 50 clients for 60 s, {server}", measured, f"{errors} errors", "no error", errors == 0
        )
