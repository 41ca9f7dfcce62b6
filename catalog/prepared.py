"""Queries whose SQL is written once. Django takes far longer to write a small one than the database to run it."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import count
from typing import Any, Generic, ParamSpec

from django.core.exceptions import EmptyResultSet
from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import QuerySet

from calculations.laziness import changed

from . import postgresql

Arguments = ParamSpec("Arguments")
# Numbers that stand in for arguments start here: above the constants of queries, and within the smallest columns.
_FIRST_STAND_IN = 30_001


class prepared(Generic[Arguments]):
    """Decorates a function that returns a queryset. A call then gives the list of its rows, fresh from the database.

    Texts and numbers, or lists of them, must go into the query as they are. Only the length of a list, None, True,
    False and values of other types, such as a range, may steer the function.
    """

    def __init__(self, build: Callable[Arguments, QuerySet[Any, Any]]) -> None:
        self.build: Callable[..., Any] = build
        self.plan = lru_cache(maxsize=256)(self._plan)

    def __call__(self, *arguments: Arguments.args, **named: Arguments.kwargs) -> list[Any]:
        assert not named, "The arguments of a prepared query go by position."
        connection = connections[DEFAULT_DB_ALIAS]
        return self.plan(connection.vendor, tuple(map(_form, arguments)))(connection, list(_values(arguments)))

    def _plan(self, vendor: str, forms: tuple[Any, ...]) -> Callable[[Any, list[Any]], list[Any]]:
        numbers = count(_FIRST_STAND_IN)
        stand_ins = [_stand_in(form, numbers) for form in forms]
        records = self.build(*stand_ins)
        compiler = records.query.get_compiler(DEFAULT_DB_ALIAS)
        try:
            sql, parameters = compiler.as_sql()
        except EmptyResultSet:
            if [] not in stand_ins:
                raise TypeError(f"{self.build.__name__} can find nothing with the numbers that stand in.") from None
            return lambda connection, values: []
        places = {value: place for place, value in enumerate(_values(stand_ins))}
        assert not compiler.has_extra_select, "Its rows would have more columns than were asked for."
        if lost := [value for value in places if value not in parameters]:
            raise TypeError(f"{self.build.__name__} changes or drops the arguments that {lost} stand for.")
        converters, fetch = compiler.get_converters([column for column, *_ in compiler.select]), _rows
        if vendor == "postgresql":
            sql = postgresql.with_constants(sql, parameters, places.__contains__, compiler.connection)
            parameters, fetch = [item for item in parameters if item in places], postgresql.rows_by_kept_plan

        def run(connection: Any, values: list[Any]) -> list[Any]:
            rows = fetch(connection, sql, [values[places[item]] if item in places else item for item in parameters])
            if not rows:
                return []
            written = changed(
                compiler,
                connection=connection,
                execute_sql=lambda *_, **__: [rows],
                get_converters=lambda _: converters,
            )
            query = changed(records.query, get_compiler=lambda *_, **__: written)
            return list(changed(records, _query=query))

        return run


def _rows(connection: Any, sql: str, parameters: Sequence[Any]) -> list[Any]:
    with connection.cursor() as cursor:
        cursor.execute(sql, parameters)
        return cursor.fetchall()


def _is_value(argument: Any) -> bool:
    return isinstance(argument, (str, int, float)) and not isinstance(argument, bool)


def _form(argument: Any) -> Any:
    if isinstance(argument, list):
        return tuple(map(_form, argument))
    return (str if isinstance(argument, str) else type(argument)) if _is_value(argument) else argument


def _stand_in(form: Any, numbers: Iterator[int]) -> Any:
    if isinstance(form, tuple):
        return [_stand_in(item, numbers) for item in form]
    return form(next(numbers)) if isinstance(form, type) else form


def _values(arguments: Any) -> Iterator[Any]:
    for argument in arguments:
        if isinstance(argument, list):
            yield from _values(argument)
        elif _is_value(argument):
            yield argument
