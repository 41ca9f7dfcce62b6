"""Tallies through migrations, `flush` and writers that work at the same time."""

import pytest

START = """
from django.core.management import call_command
from django.db import connection, migrations, models, transaction
from tests.catalog.counting import counted, tallied
SHAFT, HUB = "W45x2x21x9g", "N45x2x21x9H"
def add(number, *texts):
    part = Part.objects.create(number=number)
    return [Link.objects.create(part=part, text=text, position=str(place)) for place, text in enumerate(texts)]
"""

# On SQLite, each of these fields makes Django rebuild its table.
LATER_RELEASE = """
from django.db.migrations.loader import MigrationLoader
from catalog.loading.setup import is_migrated
from catalog.models.tally_triggers import drop_triggers
add("A", SHAFT, "odd")
later, load = migrations.Migration("9999_later", "catalog"), MigrationLoader.load_disk
later.dependencies = MigrationLoader(connection).graph.leaf_nodes("catalog")
later.operations = [
    migrations.AddField(name, "later", models.IntegerField(db_default=1, default=1))
    for name in ("link", "part", "spline", "incompletespline", "tally")
] + [migrations.RunSQL("UPDATE catalog_link SET text = 'other' WHERE text = 'odd'")]
MigrationLoader.load_disk = lambda self: (load(self), self.disk_migrations.update({("catalog", later.name): later}))
call_command("migrate", verbosity=0)
add("B", SHAFT, HUB)
assert tallied() == counted() and is_migrated()
print(tallied()["progress"][0]["resolved"])
call_command("flush", interactive=False)
print(Tally.objects.count())
add("C", HUB)
assert tallied() == counted()
drop_triggers()
print(is_migrated())
"""

WRITERS = """
import random, threading
from concurrent.futures import ThreadPoolExecutor
from django.db.models import F
links = [link for number in range(4) for link in add(f"P{number}", SHAFT, HUB, SHAFT)]
splines = list(Spline.objects.all())
written, may_end = threading.Event(), threading.Event()

def long_writer():
    with transaction.atomic():
        add("LONG", SHAFT, HUB)
        written.set()
        assert may_end.wait(120)

def writer(seed):
    # Waiting for the long writer would be an error, and so is a deadlock.
    connection.cursor().execute("SET lock_timeout = '20s'")
    chance = random.Random(seed)
    for step in range(40):
        link = chance.choice(links)
        if step % 4:
            Link.objects.filter(pk=link.pk).update(spline=chance.choice(splines))
        else:
            Part.objects.filter(pk=link.part_id).update(active=~F("active"))

with ThreadPoolExecutor(5) as pool:
    long = pool.submit(long_writer)
    assert written.wait(120)
    try:
        list(pool.map(writer, range(4)))
        assert tallied() == counted()
    finally:
        may_end.set()
    long.result()
assert tallied() == counted()
print(Link.objects.count())
"""


def run(site, code):
    """In one namespace, which `shell` does not give to functions."""
    return site.python(f"exec({START + code!r}, dict(globals(), **locals()))").split()


@pytest.mark.slow
def test_tallies_outlast_a_migration_that_rebuilds_tables_and_a_flush(site):
    assert run(site, LATER_RELEASE) == ["3", "0", "False"]


def test_writers_neither_wait_for_a_long_one_nor_lose_counts(site):
    if not site.database_url:
        pytest.skip("SQLite has one writer at a time.")
    assert run(site, WRITERS) == ["14"]
