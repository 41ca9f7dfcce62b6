"""Less waiting for a PostgreSQL server: it keeps the plans of prepared queries, and is not pinged between requests."""

import re
import select
import sys
import time
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections

# A link that breaks without a word, as through a firewall's timeout, has been idle for longer than this.
_TRUSTED_SECONDS = 1.0


def with_constants(sql: str, parameters: Sequence[Any], varies: Callable[[Any], bool], connection: Any) -> str:
    """`sql` with the parameters that never vary written out, since a kept plan needs them to use a partial index."""
    pending = iter(parameters)

    def written(mark: re.Match[str]) -> str:
        if mark[0] == "%%" or varies(parameter := next(pending)):
            return mark[0]
        return connection.ops.compose_sql("%s", [parameter]).replace("%", "%%")

    return re.sub("%[s%]", written, sql)


def rows_by_kept_plan(connection: Any, sql: str, parameters: Sequence[Any]) -> list[Any]:
    """Planning a small query takes the server several times as long as running it."""
    connection.close_if_health_check_failed()
    connection.ensure_connection()
    with connection.wrap_database_errors, connection._prepare_cursor(_cursor_class()(connection.connection)) as cursor:
        cursor.execute(sql, parameters)
        connection.answered_at = time.monotonic()
        return cursor.cursor.fetchall()


@cache
def _cursor_class() -> Any:
    from psycopg import Cursor

    class PlanKeepingCursor(Cursor[Any]):
        def execute(self, query: Any, params: Any = None, **options: Any) -> Any:
            return super().execute(query, params, prepare=True)

    return PlanKeepingCursor


def allow_kept_plans(connection: Any, **signal: Any) -> None:
    """Not through a pooler such as PgBouncer, which may hand each query to another process of the server."""
    if connection.vendor == "postgresql" and (raw := connection.connection).prepare_threshold is None:
        with connection.wrap_database_errors:
            if raw.execute("SELECT pg_backend_pid()").fetchone() == (raw.info.backend_pid,):
                raw.prepare_threshold = sys.maxsize  # Only those that ask for it.


def trust_busy_connection(**signal: Any) -> None:
    """At the start of a request. A server that ends a connection says so, and that can be seen without asking it."""
    connection: Any = connections[DEFAULT_DB_ALIAS]
    answered = getattr(connection, "answered_at", None)
    if answered and time.monotonic() - answered < _TRUSTED_SECONDS and _is_quiet(connection.connection):
        connection.health_check_done = True


def _is_quiet(raw: Any) -> bool:
    try:
        return bool(raw) and not raw.closed and not select.select([raw.fileno()], [], [], 0)[0]
    except (OSError, ValueError):
        return False
