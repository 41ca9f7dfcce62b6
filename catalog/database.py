"""The few places where SQLite and PostgreSQL need SQL that the ORM does not write, or not fast enough."""

import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import groupby, islice
from typing import Any, TypeVar

from django.db import connection, transaction
from django.db.models import Model, QuerySet

Item = TypeVar("Item")
_SETUP_LOCK, _READINGS_LOCK = 5480, 5481

# Without an adapter, sqlite3 searches for one at every NULL, which takes longer than storing the rest of a row.
sqlite3.register_adapter(type(None), lambda nothing: nothing)


def batched(items: Iterable[Item], size: int) -> Iterator[list[Item]]:
    iterator = iter(items)
    while batch := list(islice(iterator, size)):
        yield batch


def count_up_to(records: QuerySet[Any], most: int, field: str = "pk") -> int:
    """Counts no further than `most`, since counting a million rows would cost more than showing a page of them."""
    if (length := getattr(records, "known_length", None)) is not None:
        return min(length, most)
    return records.order_by().values(field)[:most].count()


def quoted(*names: str) -> str:
    return ", ".join(map(connection.ops.quote_name, names))


def listed(ids: Iterable[int]) -> str:
    return ", ".join(f"{pk:d}" for pk in ids)


def insert_rows(model: type[Model], columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Insert values that are already in the database's form, without building model objects."""
    target = f"{quoted(model._meta.db_table)} ({quoted(*columns)})"
    with connection.cursor() as cursor, connection.wrap_database_errors:
        if connection.vendor == "postgresql":
            with cursor.cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            cursor.executemany(f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(columns))})", list(rows))


def update_rows(model: type[Model], columns: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
    """Set `columns` and count the version up. The last value of each row is its id."""
    assignments = "".join(f"{quoted(column)} = %s, " for column in columns)
    update = f"UPDATE {quoted(model._meta.db_table)} SET {assignments}version = version + 1 WHERE id ="
    with connection.cursor() as cursor:
        if len(rows) == 1:
            cursor.execute(f"{update} %s", rows[0])
        elif connection.vendor == "sqlite":
            cursor.executemany(f"{update} %s", rows)
        else:
            # A statement costs more than a row, so neighbours with equal values share one.
            runs = groupby(rows, lambda row: row[:-1])
            cursor.executemany(f"{update} ANY(%s::bigint[])", [(*same, [row[-1] for row in run]) for same, run in runs])


def continue_ids_after(model: type[Model], used: int) -> None:
    """Move the counter of a table's ids up to `used`. It never moves down."""
    table, column = model._meta.db_table, model._meta.pk.column
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SELECT pg_get_serial_sequence(%s, %s)", [quoted(table), column])
            (sequence,) = cursor.fetchone()
            cursor.execute(f"SELECT setval(%s, %s) FROM {sequence} WHERE last_value <= %s", [sequence, used, used])
            return
        cursor.execute("UPDATE sqlite_sequence SET seq = MAX(seq, %s) WHERE name = %s", [used, table])
        if not cursor.rowcount:
            cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [table, used])


@contextmanager
def bulk_transaction() -> Iterator[None]:
    """A transaction in which the time for each row stays the same up to a million of them."""
    with transaction.atomic(), connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("PRAGMA cache_size=-160000")
        else:
            # The planner has no statistics of uncommitted rows, and would read whole tables for every batch.
            cursor.execute("SET LOCAL enable_seqscan = off; SET LOCAL jit = off")
        yield


def lock_readings(for_change: bool) -> None:
    """Until the transaction ends, so that no import writes links by readings that are changing.

    SQLite has one writer at a time anyway.
    """
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(f"SELECT pg_advisory_xact_lock{'' if for_change else '_shared'}(%s)", [_READINGS_LOCK])


@contextmanager
def snapshot() -> Iterator[None]:
    """Read one consistent state of the database without holding up writers."""
    if connection.in_atomic_block:
        yield
        return
    connection.ensure_connection()
    database: Any = connection
    usual_mode = getattr(database, "transaction_mode", None)
    database.transaction_mode = "DEFERRED"
    try:
        with transaction.atomic(), connection.cursor() as cursor:
            if connection.vendor == "postgresql":
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield
    finally:
        database.transaction_mode = usual_mode


@contextmanager
def one_server_at_a_time() -> Iterator[None]:
    """Keep servers that share a PostgreSQL database from migrating it together."""
    if connection.vendor != "postgresql":
        yield
        return
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [_SETUP_LOCK])
        try:
            yield
        finally:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [_SETUP_LOCK])
