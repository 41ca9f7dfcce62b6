"""The steps of `reports` that run inside an installation."""

import json
import statistics
import sys
from functools import partial
from typing import Any

import django

django.setup()

from django.conf import settings  # noqa: E402
from django.contrib.auth.models import User  # noqa: E402
from django.db import connection  # noqa: E402
from django.db.models import Max  # noqa: E402
from django.test import Client  # noqa: E402

from catalog.curation import readings, workflow  # noqa: E402
from catalog.database import batched, bulk_transaction, quoted  # noqa: E402
from catalog.models import Action, Link, Part, Spline  # noqa: E402
from catalog.models.tallying import recount, triggers_paused  # noqa: E402

from .measuring import seconds  # noqa: E402

PAGES = {
    "home page": "/",
    "not approved": "/reports/unapproved/",
    "workbench": "/reports/unresolved/",
    "near-duplicates": "/reports/duplicates/",
    "use by size": "/reports/sizes/",
    "missing gauges": "/reports/gauges/",
    "splines by parts": "/splines/?sort=-part_count",
    "review queue": "/splines/queue/",
    "readings": "/readings/",
    "API, progress": "/api/v1/progress",
    "API, link groups": "/api/v1/link-groups",
}
ROUNDS = 5


def multiply(copies: str) -> None:
    """Each copy of the parts has a letter before its numbers, and no history. Every 19th part becomes inactive."""

    def copy(model: Any, last: int, changed: dict[str, str]) -> None:
        columns = [field.column for field in model._meta.concrete_fields if not field.primary_key or "id" in changed]
        values, table = ", ".join(changed.get(column, quoted(column)) for column in columns), model._meta.db_table
        cursor.execute(f"INSERT INTO {table} ({quoted(*columns)}) SELECT {values} FROM {table} WHERE id <= {last}")

    parts, links = (model.objects.aggregate(last=Max("id"))["last"] for model in (Part, Link))
    with bulk_transaction(), connection.cursor() as cursor:
        with triggers_paused():
            cursor.execute("UPDATE catalog_part SET active = FALSE WHERE id % 19 = 0")
            for index in range(1, int(copies) + 1):
                letter, shift = chr(ord("a") + index), index * parts
                named = {name: f"'{letter}' || {name}" for name in ("number", "number_key", "number_order")}
                copy(Part, parts, {"id": f"id + {shift}", **named})
                copy(Link, links, {"part_id": f"part_id + {shift}"})
        recount()
    User.objects.create_superuser("boss")
    if connection.vendor == "postgresql":
        connection.cursor().execute("VACUUM ANALYZE")  # What autovacuum does soon after an import.


def curate() -> None:
    """Of twenty splines, eighteen are approved and one is proposed. Sixty texts are settled."""
    boss, splines = User.objects.get(), list(Spline.objects.order_by("pk").values_list("pk", "version"))
    for action, places in ((Action.APPROVE, range(18)), (Action.PROPOSE, [18])):
        for batch in batched((seen for seen in splines if seen[0] % 20 in places), workflow.MOST_AT_ONCE):
            workflow.decide(batch, action, boss, "benchmark")
    readings.settle(dict.fromkeys(f"Profil {number}" for number in range(101, 221, 2)), boss, "benchmark")
    if connection.vendor == "postgresql":
        connection.cursor().execute("ANALYZE catalog_spline")


def pages() -> dict[str, list[float]]:
    """The median time of each page and of the part list. They take turns, and a link changes before every request."""
    settings.ALLOWED_HOSTS.append("testserver")
    client, link = Client(), Link.objects.earliest("pk")
    client.force_login(User.objects.get())

    def get(url: str) -> None:
        assert client.get(url).status_code == 200

    def after_write(url: str) -> float:
        link.text = "Profil 1" if link.spline_id else "W45x2x21x9g"
        link.save()
        return seconds(partial(get, url))

    rounds = [[after_write(url) for url in ("/parts/", *PAGES.values())] for _ in range(ROUNDS)]
    listed, *times = (statistics.median(times) for times in zip(*rounds, strict=True))
    return {name: [taken, listed] for name, taken in zip(PAGES, times, strict=True)}


if __name__ == "__main__":
    works: dict[str, Any] = {"multiply": multiply, "curate": curate, "pages": pages}
    print(json.dumps(works[sys.argv[1]](*sys.argv[2:])))
