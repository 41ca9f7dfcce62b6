"""Publishing to, and pulling from, SQLite, PostgreSQL and MariaDB."""

import pytest
import sqlalchemy as sa
from alembic import command as alembic
from django.core.management import CommandError

from catalog.models import Link, Part
from catalog.warehouse import publishing, schema
from tests.installation import engine_for, scratch_database
from tests.reference import ROOT


@pytest.fixture(params=["sqlite", "TEST_POSTGRES_URL", "TEST_MARIADB_URL"])
def url(request, tmp_path):
    if request.param == "sqlite":
        yield f"sqlite:///{tmp_path}/other.sqlite3"
    else:
        with scratch_database(request.param) as address:
            yield address


def sql(url, *statements):
    with engine_for(url).begin() as connection:
        for statement in statements:
            result = connection.execute(sa.text(statement))
        return result.all() if result.returns_rows else None


def test_publish_replaces_its_own_rows_and_touches_nothing_else(url, command, add_part, approve, monkeypatch):
    sql(url, "CREATE TABLE alembic_version (version_num VARCHAR(32))", "INSERT INTO alembic_version VALUES ('theirs')")
    approve("W45x2x21x9g")
    add_part("007", "W45x2x21x9g", "DIN 5482", name="花键 Ø 🔧")
    command("publish", url)
    joined = (
        "SELECT p.part_number, p.name, s.status, s.pins_min FROM splinecat_links l "
        "JOIN splinecat_parts p ON p.id = l.part_id "
        "LEFT JOIN splinecat_splines s ON s.id = l.spline_id ORDER BY l.id"
    )
    assert sql(url, joined) == [("007", "花键 Ø 🔧", "approved", 48.818), ("007", "花键 Ø 🔧", None, None)]
    assert sql(url, "SELECT COUNT(*) FROM splinecat_din5480_inspection_dimensions WHERE origin = 'printed'") == [(721,)]

    Link.objects.filter(spline=None).delete()
    command("publish", url)
    assert len(sql(url, joined)) == 1

    contents = publishing._contents
    monkeypatch.setattr(publishing, "_contents", lambda: [next(contents()), next(contents())])
    with pytest.raises(CommandError, match="other database reports"):
        command("publish", url)
    assert len(sql(url, joined)) == 1

    assert sql(url, "SELECT * FROM alembic_version") == [("theirs",)]
    with engine_for(url).connect() as connection:
        assert {name for name in sa.inspect(connection).get_table_names() if not name.startswith("splinecat_")} == {
            "alembic_version"
        }
        alembic.check(publishing.alembic_config(connection))


def test_schema_of_a_later_release_is_left_alone(url, command):
    table = schema.VERSION_TABLE
    sql(url, f"CREATE TABLE {table} (version_num VARCHAR(32))", f"INSERT INTO {table} VALUES ('9999')")
    with pytest.raises(CommandError, match="later splinecat"):
        command("publish", url)


def test_every_published_table_and_limit_is_documented():
    text = (ROOT / "docs/warehouse.md").read_text(encoding="utf-8")
    own = [table for table in schema.metadata.tables.values() if table not in schema.standard_tables.values()]
    assert [name for table in own for name in (table.name, *table.c.keys()) if f"`{name}`" not in text] == []


def test_pull_feeds_the_import(url, command):
    rows = ", ".join(f"('{number:05}', 'W45x2x21x9g', 12.5)" for number in range(5100))
    sql(
        url,
        "CREATE TABLE items (nr VARCHAR(9), teeth VARCHAR(40), l DECIMAL(5, 1))",
        f"INSERT INTO items VALUES {rows}",
    )
    columns = "nr AS Sachnummer, teeth AS spline, l AS length, NULL AS revision, 'a:b' AS name"
    query = f"SELECT {columns} FROM items WHERE teeth LIKE 'W%';"
    assert "5100 created" in command("pull_parts", url, "--query", query, "--dry-run")
    assert not Part.objects.exists()
    command("pull_parts", url, "--query", query)
    assert Link.objects.filter(part__number="00007").values_list("part__name", "length", "spline__teeth").get() == (
        "a:b",
        12.5,
        21,
    )
    assert "5100 unchanged" in command("pull_parts", url, "--query", query)


@pytest.mark.parametrize(
    ("query", "cause"), [("SELECT 1 AS x", "part_number"), ("SELEKT", "reports"), ("DELETE FROM items", "reports")]
)
def test_pull_refuses_a_query_that_is_no_part_list(url, command, query, cause):
    sql(url, "CREATE TABLE items (nr INTEGER)", "INSERT INTO items VALUES (1)")
    with pytest.raises(CommandError, match=cause):
        command("pull_parts", url, "--query", query)
    assert sql(url, "SELECT * FROM items") == [(1,)]


@pytest.mark.parametrize(
    "address",
    [
        "postgresql://user:hunter2@/erp?host={folder}",
        "postgresql://user@/hunter2?host={folder}/hunter2&password=hunter2",
        "mysql://user:hunter2@/erp?unix_socket={folder}/hunter2",
        "postgresql://user:x@hunter2@/erp?host={folder}",
        "nosuch://user:hunter2@/erp",
        "user:hunter2",
    ],
)
@pytest.mark.parametrize("arguments", [["publish"], ["pull_parts", "--query", "SELECT 1"]])
def test_passwords_never_reach_output_or_logs(command, caplog, tmp_path_factory, address, arguments):
    with pytest.raises(CommandError) as caught:
        command(*arguments, address.format(folder=tmp_path_factory.mktemp("no-server")))
    assert "hunter2" not in f"{caught.value} {caught.value.__cause__} {caplog.text}"
    assert "\n" not in str(caught.value)
