"""The triggers that add every change of a link or a part to the tallies, whoever makes it.

No migration holds them: SQLite loses or trips over triggers when it rebuilds a table. They are dropped before
`migrate` changes anything, and made again after it.
"""

from collections.abc import Iterator
from typing import Any

from django.db import connection, transaction

from .tallies import Tally
from .tallying import INSERT, IS_NOT_PAUSED, KEY, LINK_COLUMNS, links_of, recount, signed, tallies_of

# The rows that each event has: as they were, and as they are.
_EVENTS = {"insert": ("new",), "update": ("old", "new"), "delete": ("old",)}
_NAMES = [*(f"tally_of_link_{event}" for event in _EVENTS), "tally_of_part_update", "tally_fold"]
_KEY = ", ".join(KEY)


def drop_triggers(plan: Any = True, **signal: Any) -> None:
    """`plan` is that of `migrate`, which may have nothing to do."""
    with connection.cursor() as cursor:
        for name in _NAMES if plan else ():
            is_sqlite = connection.vendor == "sqlite"
            cursor.execute(f"DROP TRIGGER IF EXISTS {name}" if is_sqlite else f"DROP FUNCTION IF EXISTS {name} CASCADE")


def repair_tallies(**signal: Any) -> None:
    """Make the triggers and count afresh: after `migrate`, and so in every `setup`, and after `flush`."""
    if Tally._meta.db_table not in connection.introspection.table_names():
        return
    if connection.vendor == "sqlite":
        drop_triggers()
    *statements, last = _for_sqlite() if connection.vendor == "sqlite" else _for_postgresql()
    with connection.cursor() as cursor:
        # One by one, since holding the locks of two tables could deadlock with a writer.
        for statement in statements:
            cursor.execute(statement)
        # The last comes with the count, so that `has_triggers` vouches for both.
        with transaction.atomic():
            recount()
            cursor.execute(last)


def has_triggers() -> bool:
    """It has none if `migrate` was interrupted."""
    names = "name FROM sqlite_master" if connection.vendor == "sqlite" else "tgname FROM pg_trigger"
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {names}")
        return {name for (name,) in cursor.fetchall()}.issuperset(_NAMES)


def _count_changed_links(part_ids: str, rows: dict[str, str]) -> str:
    now = before = links_of(part_ids)
    before += f" EXCEPT {rows['new']}" if "new" in rows else ""
    before += f" UNION ALL {rows['old']}" if "old" in rows else ""
    return f"{INSERT} {tallies_of(signed(1, now), signed(-1, before))};"


def _count_switched_parts(part_ids: str) -> str:
    links = links_of(part_ids)
    return f"{INSERT} {tallies_of(signed(1, links), signed(-1, links, was_switched=True))};"


def _for_sqlite() -> Iterator[str]:
    def trigger(name: str, event: str, condition: str, body: str) -> str:
        return f"CREATE TRIGGER {name} AFTER {event} WHEN {condition} BEGIN {body} END"

    def columns(row: str) -> str:
        return ", ".join(f"{row}.{column}" for column in LINK_COLUMNS.split(", "))

    for event, rows in _EVENTS.items():
        part_ids = ", ".join(f"{row}.part_id" for row in rows)
        body = _count_changed_links(part_ids, {row: f"SELECT {columns(row)}" for row in rows})
        if event == "update":
            differs = f"({columns('old')}) IS NOT ({columns('new')})"
            yield trigger("tally_of_link_update", f"UPDATE OF {LINK_COLUMNS} ON catalog_link", differs, body)
        else:
            yield trigger(f"tally_of_link_{event}", f"{event} ON catalog_link", "TRUE", body)
    body = _count_switched_parts("new.id")
    yield trigger("tally_of_part_update", "UPDATE OF active ON catalog_part", "old.active <> new.active", body)
    same = " AND ".join(f"{column} = new.{column}" for column in KEY)
    fold = f"""
        UPDATE catalog_tally SET (links, parts) = (SELECT SUM(links), SUM(parts) FROM catalog_tally WHERE {same})
        WHERE id = new.id;
        DELETE FROM catalog_tally WHERE {same} AND (id <> new.id OR links = 0 AND parts = 0);
    """
    yield trigger("tally_fold", "INSERT ON catalog_tally", "TRUE", fold)


def _for_postgresql() -> Iterator[str]:
    def trigger(name: str, event: str, table: str, condition: str, body: str) -> Iterator[str]:
        # A plan is kept for the connection's life, and must not suit only the small tables of its first day.
        yield (
            f"CREATE OR REPLACE FUNCTION {name}() RETURNS trigger LANGUAGE plpgsql "
            "SET enable_seqscan = off SET jit = off SET plan_cache_mode = force_generic_plan "
            f"AS $$ DECLARE ids bigint[]; BEGIN {body} RETURN NULL; END $$"
        )
        tables = " ".join(f"{row} TABLE AS {row}_rows" for row in _EVENTS[event])
        yield (
            f"CREATE OR REPLACE TRIGGER {name} AFTER {event} ON {table} REFERENCING {tables} "
            f"FOR EACH STATEMENT WHEN ({condition}) EXECUTE FUNCTION {name}()"
        )

    part_ids = "SELECT unnest(ids)"
    for event, rows in _EVENTS.items():
        # Writers of one part take turns, so that each sees the other's links. The application has this lock already.
        body = f"""
            ids := ARRAY({" UNION ".join(f"SELECT part_id FROM {row}_rows" for row in rows)});
            PERFORM FROM catalog_part WHERE id = ANY(ids) ORDER BY id FOR NO KEY UPDATE;
            {_count_changed_links(part_ids, {row: f"SELECT {LINK_COLUMNS} FROM {row}_rows" for row in rows})}
        """
        yield from trigger(f"tally_of_link_{event}", event, "catalog_link", IS_NOT_PAUSED, body)
    body = f"""
        ids := ARRAY(SELECT id FROM (SELECT id, active FROM new_rows EXCEPT SELECT id, active FROM old_rows) switched);
        IF ids <> '{{}}' THEN {_count_switched_parts(part_ids)} END IF;
    """
    yield from trigger("tally_of_part_update", "update", "catalog_part", IS_NOT_PAUSED, body)
    # Rows that another transaction is folding are left for the next writer, so nobody ever waits for a tally.
    same = " AND ".join(f"{column} = added.{column}" for column in KEY)
    fold = f"""
        ids := ARRAY(
            SELECT free.id FROM (SELECT DISTINCT {_KEY} FROM new_rows) added,
            LATERAL (SELECT id FROM catalog_tally WHERE {same} FOR UPDATE SKIP LOCKED) free
        );
        WITH taken AS (DELETE FROM catalog_tally WHERE id = ANY(ids) RETURNING *)
        {INSERT} SELECT {_KEY}, SUM(links), SUM(parts) FROM taken
        GROUP BY {_KEY} HAVING SUM(links) <> 0 OR SUM(parts) <> 0;
    """
    is_outermost = "current_setting('splinecat.folding', TRUE) IS DISTINCT FROM 'on'"
    fold = f"SET LOCAL splinecat.folding = 'on'; {fold} SET LOCAL splinecat.folding = '';"
    yield from trigger("tally_fold", "insert", "catalog_tally", is_outermost, fold)
