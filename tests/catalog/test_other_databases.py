"""Publishing to other databases, and what it shares with pulling from them."""

import io
import lzma
import re
from contextlib import suppress

import pytest
import sqlalchemy as sa
from alembic import command as alembic
from alembic.config import Config
from django.core.management import CommandError

from catalog.models import Link
from catalog.warehouse import publishing, schema, upgrading
from catalog.warehouse.connecting import connect
from tests.installation import engine_for, scratch_database, sql
from tests.reference import ROOT
from tests.releases.record import RELEASES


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
        alembic.check(upgrading.alembic_config(connection))


def as_first_released(url, tmp_path):
    """The first release's own file or, on a server, its migration with the file's rows."""
    file = tmp_path / "other.sqlite3"
    file.write_bytes(lzma.decompress((RELEASES / "e0cad8e/warehouse.sqlite3.xz").read_bytes()))
    if url.startswith("sqlite"):
        return
    with engine_for(f"sqlite:///{file}").connect() as released, engine_for(url).begin() as server:
        alembic.upgrade(upgrading.alembic_config(server), "0001")
        tables = sa.MetaData()
        tables.reflect(released, only=lambda name, _: name != schema.VERSION_TABLE)
        for table in tables.sorted_tables:
            server.execute(table.insert(), released.execute(table.select()).mappings().all())


def contents(url, columns=None):
    """Every table's rows, in the given columns or in all."""
    with engine_for(url).connect() as connection:
        tables = sa.MetaData()
        tables.reflect(connection, only=lambda name, _: name in (columns or schema.metadata.tables))
        return {
            name: [
                {key: row[key] for key in (columns[name] if columns else row)}
                for row in connection.execute(table.select().order_by(table.c.id)).mappings()
            ]
            for name, table in tables.tables.items()
        }


def test_warehouse_of_the_first_release_upgrades_whole_under_other_peoples_views(url, command, tmp_path):
    as_first_released(url, tmp_path)
    sql(url, "CREATE VIEW mine AS SELECT part_number, revision FROM splinecat_parts")
    sql(url, "CREATE INDEX by_name ON splinecat_parts (name)")
    before = contents(url)
    with connect(url) as connection, connection.begin():
        upgrading.upgrade(connection)
    assert contents(url, {name: list(rows[0]) for name, rows in before.items()}) == before
    assert ("Größe-花键", "") in sql(url, "SELECT * FROM mine")

    command("restore", RELEASES / "e0cad8e/backup.zip", "--overwrite")
    command("publish", url)
    assert contents(url)["splinecat_parts"] == before["splinecat_parts"]
    assert sql(url, "SELECT successor_id FROM splinecat_splines WHERE status = 'deprecated'") == [(3,), (3,)]
    # The approved IT12 limit stays until a curator has seen the new one.
    assert sql(url, "SELECT minor_diameter_min FROM splinecat_splines WHERE needs_review") == [(23.29,)]
    with engine_for(url).connect() as connection:
        assert "by_name" in [index["name"] for index in sa.inspect(connection).get_indexes("splinecat_parts")]


def test_a_trigger_on_a_sqlite_warehouse_survives_the_upgrade(command, add_part, tmp_path):
    as_first_released(url := f"sqlite:///{tmp_path}/other.sqlite3", tmp_path)
    sql(url, "CREATE TABLE seen (number)")
    sql(url, "CREATE TRIGGER mine AFTER INSERT ON splinecat_parts BEGIN INSERT INTO seen VALUES (new.part_number); END")
    add_part("A")
    command("publish", url)
    assert sql(url, "SELECT * FROM seen") == [("A",)]


@pytest.mark.sweep
def test_publish_can_be_interrupted_before_any_change_of_schema_and_repeated(url, command, add_part):
    """Each run stops a few statements later than the last, until one gets through."""
    allowed = made = 0

    def interrupt(connection, cursor, statement, *details):
        nonlocal made
        made += statement.lstrip().startswith(("CREATE", "ALTER"))
        if made > allowed:
            raise KeyboardInterrupt

    add_part("A")
    sa.event.listen(sa.Engine, "before_cursor_execute", interrupt)
    try:
        while made >= allowed:
            allowed, made = allowed + 3, 0
            with suppress(KeyboardInterrupt):
                command("publish", url)
                break
    finally:
        sa.event.remove(sa.Engine, "before_cursor_execute", interrupt)
    assert (allowed > 30, sql(url, "SELECT part_number FROM splinecat_parts")) == (True, [("A",)])
    with engine_for(url).connect() as connection:
        alembic.check(upgrading.alembic_config(connection))


def test_somebody_elses_table_under_one_of_our_names_is_left_alone(url, command):
    sql(url, "CREATE TABLE splinecat_parts (n INTEGER)", "INSERT INTO splinecat_parts VALUES (1)")
    with pytest.raises(CommandError, match="splinecat_parts holds rows"):
        command("publish", url)
    assert sql(url, "SELECT * FROM splinecat_parts") == [(1,)]


def test_publish_where_empty_text_is_null_as_on_oracle(command, add_part):
    Link.objects.create(part=add_part("A"), text="W45x2x21x9g")
    with scratch_database("TEST_MARIADB_URL") as url:
        command("publish", url + "?sql_mode=STRICT_ALL_TABLES,EMPTY_STRING_IS_NULL")
        assert sql(url, "SELECT part_number, revision, name FROM splinecat_parts") == [("A", None, None)]


def text_columns_after_migrations(dialect):
    """Each text column's final type and whether it allows null, read from the SQL that the dialect would run."""
    config = Config(output_buffer=io.StringIO(), attributes={"url": f"{dialect}://"})
    config.set_main_option("script_location", str(upgrading.HISTORY))
    alembic.upgrade(config, "head", sql=True)
    script, columns = re.sub(r'["\[\]]', "", config.output_buffer.getvalue()), {}
    for table, body in re.findall(r"(?s)(?:CREATE|ALTER) TABLE (\w+) (.*?)(?:;|\n/)", script):
        for name, kind, rest in re.findall(r"(\w+) (N?VARCHAR2?\([^)]*\))([^,]*)", body):
            columns[table, name] = kind, "NOT NULL" not in rest
        if (found := re.match(r"MODIFY (\w+) NULL", body)) and (table, found[1]) in columns:
            columns[table, found[1]] = columns[table, found[1]][0], True
    return {place: kind for place, kind in columns.items() if place[0] != schema.VERSION_TABLE}, script


@pytest.mark.parametrize(("dialect", "kind"), [("oracle", "VARCHAR2({} CHAR)"), ("mssql", "NVARCHAR({1})")])
def test_ddl_for_servers_that_were_not_tried(dialect, kind):
    columns, script = text_columns_after_migrations(dialect)
    assert columns == {
        (table.name, column.name): (kind.format(column.type.length, 2 * column.type.length), column.nullable)
        for table in schema.metadata.tables.values()
        for column in table.c
        if isinstance(column.type, sa.String)
    }
    assert columns["splinecat_parts", "revision"][1]
    if dialect == "mssql":
        steps = (
            "DROP INDEX ix_splinecat_parts_part",
            "COLUMN part_number NVARCHAR",
            "CREATE INDEX ix_splinecat_parts_part",
        )
        assert script.rindex(steps[0]) < script.rindex(steps[1]) < script.rindex(steps[2])


def test_schema_of_a_later_release_is_left_alone(url, command):
    table = schema.VERSION_TABLE
    sql(url, f"CREATE TABLE {table} (version_num VARCHAR(32))", f"INSERT INTO {table} VALUES ('9999')")
    with pytest.raises(CommandError, match="later splinecat"):
        command("publish", url)


def test_every_published_table_and_limit_is_documented():
    text = (ROOT / "docs/warehouse.md").read_text(encoding="utf-8")
    own = [table for table in schema.metadata.tables.values() if table not in schema.standard_tables.values()]
    assert [name for table in own for name in (table.name, *table.c.keys()) if f"`{name}`" not in text] == []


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
