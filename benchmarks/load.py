"""Fifty clients on loopback, against the first release and today's code, whose servers the benchmark starts itself."""

import http.client
import json
import random
import statistics
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import cache, partial
from urllib.parse import quote_plus

from calculations import STANDARDS, Kind

from .measuring import DATABASES, Result, at_least
from .release import COMMIT, PARTS, both_installations

CLIENTS, WARM_UP, SECONDS, TURNS = 50, 5, 6, 10
Log = list[tuple[float, bool]]


@cache
def splines() -> list[list[str]]:
    """Of each standard, every tabulated size in its common tolerances."""
    return [
        [
            str(size.designation.with_members({kind: tolerance}))
            for size in standard.printed_sizes()
            for kind in Kind
            for tolerance in standard.common_tolerances(kind)
        ]
        for standard in STANDARDS.values()
    ]


def request(chance: random.Random, name: str) -> tuple[str, str | None]:
    """One in five is a write."""
    text = chance.choice(chance.choice(splines()))
    link = {"part_id": chance.randint(1, PARTS), "text": text, "position": name}
    return chance.choice(
        [
            *[(f"/datasheet/?d={quote_plus(text)}", None), (f"/api/v1/lookup?designation={quote_plus(text)}", None)]
            * 2,
            *[(f"/api/v1/parts?number=P-{chance.randrange(PARTS):07}", None)] * 2,
            (f"/search/suggestions/?q={chance.randint(10, 200)}", None),
            (f"/sizes/?module={chance.choice((1, 1.5, 2, 2.5, 3, 5))}", None),
            ("/api/v1/parts", json.dumps({"number": f"NEW-{name}"})),
            ("/api/v1/links", json.dumps(link)),
        ]
    )


def client(url: str, token: str, end: float, seed: str) -> Log:
    """Each request's time and whether it succeeded."""
    chance, log = random.Random(seed), []
    connection = http.client.HTTPConnection(url.removeprefix("http://"), timeout=60)
    headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json", "Accept-Encoding": "gzip"}
    while (start := time.monotonic()) < end:
        path, body = request(chance, f"{seed}-{len(log)}")
        try:
            connection.request("POST" if body else "GET", path, body, headers)
            response = connection.getresponse()
            succeeded = bool(response.read()) and response.status < 300
        except (OSError, http.client.HTTPException):
            connection.close()
            succeeded = False
        log.append((time.monotonic() - start, succeeded))
    connection.close()
    return log


def turn(url: str, token: str, number: int) -> tuple[float, Log]:
    start = time.monotonic()
    with ThreadPoolExecutor(CLIENTS) as pool:
        work = partial(client, url, token, start + (SECONDS if number else WARM_UP))
        log = [entry for own in pool.map(work, (f"{number}-{index}" for index in range(CLIENTS))) for entry in own]
    return time.monotonic() - start, log


def run() -> Iterator[Result]:
    splines()
    for database in DATABASES:
        with both_installations(database) as sites, ExitStack() as stack:
            servers = (site.serving() if database == "SQLite" else site.serving_by_gunicorn(2) for site in sites)
            targets = [
                (stack.enter_context(server), site.variables["TOKEN"])
                for server, site in zip(servers, sites, strict=True)
            ]
            warm_up, *turns = ([turn(*target, number) for target in targets] for number in range(TURNS + 1))
        before, after = (
            sum(len(item[side][1]) for item in turns) / sum(item[side][0] for item in turns) for side in (0, 1)
        )
        times, successes = zip(*(entry for item in (warm_up, *turns) for entry in item[1][1]), strict=True)
        work = f"{database}: 50 clients, {'`serve`' if database == 'SQLite' else 'gunicorn'}"
        yield at_least(work, f"{after:.0f} requests/s; {COMMIT} {before:.0f}", after / before, 3)
        errors, p95 = successes.count(False), statistics.quantiles(times, n=20)[-1]
        yield Result(
            f"{work}, errors", f"{len(times):,} requests; p95 {1000 * p95:.0f} ms", str(errors), "0", not errors
        )
