"""Times work in whichever splinecat is the current folder. It uses nothing that the first release lacks.

Each line of input is a kind of work and its items, as JSON. The answer is the seconds for each item, and what came out.
"""

import json
import os
import sys
import time
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any

sys.path[0] = str(Path.cwd())

import calculations  # noqa: E402


def lookup(text: str) -> Any:
    return calculations.lookup(text).as_dict()


@cache
def client(signed_in: bool) -> Any:
    import django

    django.setup()
    from django.contrib.auth.models import User
    from django.test import Client

    made = Client(headers={"Host": "localhost"})
    if signed_in:
        made.force_login(User.objects.get(username="anna"))
    return made


def page(url: str, signed_in: bool = True) -> None:
    assert client(signed_in).get(url).status_code == 200, url


def timed(work: Callable[[str], Any], items: list[str]) -> tuple[float, list[Any]]:
    start = time.perf_counter()
    results = [work(item) for item in items]
    return (time.perf_counter() - start) / len(items), results


if __name__ == "__main__":
    # The cores of a virtual machine can differ in speed by a half for seconds on end, so both sides take the same.
    os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])
    works = {"lookup": lookup, "page": page, "public page": partial(page, signed_in=False)}
    for line in sys.stdin:
        name, items = json.loads(line)
        print(json.dumps(timed(works[name], items)), flush=True)
