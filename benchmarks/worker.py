"""One measurement inside an installation, in a process of its own so that its memory can be read."""

import io
import json
import random
import statistics
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

import django

django.setup()

from django.conf import settings  # noqa: E402
from django.contrib import admin  # noqa: E402
from django.contrib.auth.models import User  # noqa: E402
from django.core.management import call_command  # noqa: E402
from django.db import connection  # noqa: E402
from django.test import Client  # noqa: E402
from django.urls import path  # noqa: E402

from calculations import STANDARDS, Kind  # noqa: E402
from catalog import urls  # noqa: E402
from catalog.curation import readings, workflow  # noqa: E402
from catalog.curation.equipment import save_equipment  # noqa: E402
from catalog.curation.workbench import counted_by_text  # noqa: E402
from catalog.models import Equipment, Link, Part, Spline  # noqa: E402

from .measuring import medians, seconds  # noqa: E402

SEARCHES = {
    "exact search": "P-0054321",
    "prefix search": "P-00543",
    "substring search": "4321",
    "substring search, no hit": "zzz",
}


def command(repeats: str, *arguments: str) -> dict[str, float]:
    work = partial(call_command, *arguments, stdout=io.StringIO(), stderr=io.StringIO())
    taken = statistics.median(seconds(work) for _ in range(int(repeats)))
    # Not getrusage, whose peak a new process inherits from its parent.
    peak = Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]
    return {"seconds": taken, "megabytes": int(peak) / 1024}


def rival_import(file: str) -> float:
    """django-import-export at its defaults. It stores parts and their history only, not the links."""
    import tablib
    from import_export.resources import modelresource_factory

    rows = tablib.Dataset().load(Path(file).read_text().replace("part_number", "number", 1), format="csv")
    taken = seconds(partial(modelresource_factory(Part)().import_data, rows, raise_errors=True))
    assert Part.history.count() == len(rows)
    return taken


def browser() -> Callable[[str], None]:
    """Gets pages as an administrator."""
    settings.ALLOWED_HOSTS.append("testserver")
    if connection.vendor == "postgresql":
        connection.cursor().execute("VACUUM ANALYZE")  # What autovacuum does soon after an import.
    client = Client()
    boss = User.objects.filter(username="boss").first() or User.objects.create_superuser("boss")
    client.force_login(boss)

    def get(url: str) -> None:
        assert client.get(url).status_code == 200

    return get


def pages(with_admin: str) -> dict[str, list[float]]:
    stock = admin.AdminSite(name="stock")
    stock.register(Part, search_fields=["number", "name"])
    urls.urlpatterns.append(path("stock/", stock.urls))
    get = browser()
    addresses = {
        name: [f"/search/?q={text}", *[f"/stock/catalog/part/?q={text}"] * int(with_admin)]
        for name, text in SEARCHES.items()
    }
    addresses["part page"] = [Part.objects.get(number_key="p-0054320").get_absolute_url()]
    addresses["datasheet"] = ["/datasheet/?d=W45x2x21x9g"]
    return {name: medians(31, *(partial(get, url) for url in group)) for name, group in addresses.items()}


def workbench() -> dict[str, float]:
    get, largest = browser(), counted_by_text(Link.objects.open())[0]
    addresses = {
        "admin": "/admin/catalog/link/",
        "workbench": "/reports/unresolved/",
        "preview of the largest group": f"/reports/unresolved/settle/?link={largest['first']}",
        "home page": "/",
    }
    times = dict(zip(addresses, medians(11, *(partial(get, url) for url in addresses.values())), strict=True))
    taken = seconds(partial(readings.settle, {largest["text"]: None}, User.objects.get(), "benchmark"))
    return times | {"settling one link": taken / largest["link_count"]}


def approve_many(count: str) -> int:
    """Hubs and shafts of random sizes, with a hob for every tenth."""
    chance, user = random.Random(17855), User.objects.create_superuser("curator")
    for standard in STANDARDS.values():
        for index, size in enumerate(chance.sample(standard.printed_sizes(), int(count) // 4)):
            for kind in Kind:
                text = str(size.designation.with_members({kind: standard.common_tolerances(kind)[0]}))
                spline = workflow.propose(text, user, "benchmark")
                workflow.decide([(spline.pk, spline.version)], "approve", user, "benchmark")
            if index % 10 == 0:
                save_equipment(Equipment(), {"number": text, "kind": "hob", "designation": text}, user, "benchmark")
    return Spline.objects.approved().count()


def repeated(url: str) -> float:
    """The mean, so that the garbage collections that the page causes count too."""
    work = partial(browser(), url)
    work()
    return statistics.mean(seconds(work) for _ in range(10))


def first(url: str) -> float:
    """After a page that loads Django's own parts, which would otherwise make up most of the time."""
    get = browser()
    get("/accounts/")
    return seconds(partial(get, url))


if __name__ == "__main__":
    works = {"command": command, "rival_import": rival_import, "pages": pages, "workbench": workbench}
    works |= {"approve_many": approve_many, "repeated": repeated, "first": first}
    print(json.dumps(works[sys.argv[1]](*sys.argv[2:])))
