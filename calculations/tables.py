"""The standards' printed tables: what each holds, and a reader that refuses a damaged one."""

import csv
import io
import math
import re
from bisect import bisect_left
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from operator import itemgetter
from pathlib import Path
from typing import Any

from .errors import FixtureError
from .messages import Message, format_number

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries the fixtures inside the package; a checkout keeps them beside it.
FIXTURES = _PACKAGE / "fixtures" if (_PACKAGE / "fixtures").is_dir() else _PACKAGE.parent / "fixtures"

_FORMS: dict[type, tuple[re.Pattern[str], str]] = {
    float: (re.compile(r"-?[0-9]{1,6}(\.[0-9]{1,6})?"), "a number"),
    int: (re.compile(r"-?[0-9]{1,6}"), "a whole number"),
    bool: (re.compile(r"[01]"), "0 or 1"),
    str: (re.compile(r"[ -~]{1,40}"), "plain text of at most 40 characters"),
}


@dataclass(frozen=True)
class Column:
    """`name` heads the column in the file; `field` is its name in words, used in databases."""

    name: str
    field: str
    label: str
    symbol: str = ""
    unit: str = ""
    type: type = float
    decimals: int | None = None
    optional: bool = False
    positive: bool = False

    @cached_property
    def last_digit(self) -> float:
        return 10.0 ** -(self.decimals or 0)

    @property
    def is_numeric(self) -> bool:
        return self.type in (int, float)

    def read(self, text: str) -> Any:
        if not text and self.optional:
            return None
        pattern, expected = _FORMS[self.type]
        if not pattern.fullmatch(text):
            raise ValueError(f"expected {expected}, found {text[:40]!r}")
        value = text == "1" if self.type is bool else self.type(text)
        if self.positive and value <= 0:
            raise ValueError(f"expected a positive number, found {text!r}")
        return value

    def write(self, value: float) -> str:
        return format_number(value, 0 if self.type is int else self.decimals)


@dataclass(frozen=True, eq=False)
class TableRow:
    """One printed row. `line` counts as an editor does, with the header as line 1."""

    table: "Table"
    line: int
    values: Mapping[str, Any]
    texts: Mapping[str, str]

    def __getitem__(self, column: str) -> Any:
        return self.values[column]

    @property
    def key(self) -> tuple[Any, ...]:
        return tuple(self.values[name] for name in self.table.key)

    @property
    def label(self) -> str:
        return ", ".join(f"{name} = {self.texts[name]}" for name in self.table.key)


@dataclass(frozen=True, eq=False)
class Table:
    """A fixture file. `document` and `number` say where it is printed; `key` names the columns that identify a row."""

    file: str
    title: Message
    document: str
    number: str
    row_count: int
    key: tuple[str, ...]
    columns: tuple[Column, ...]
    lists_sizes: bool = False

    @property
    def slug(self) -> str:
        return self.file.removesuffix(".csv").replace("/", "_")

    @cached_property
    def citation(self) -> Message:
        return (
            cite_table(self.document, self.number) if self.number else Message("%(document)s", document=self.document)
        )

    def column(self, name: str) -> Column:
        return self._columns_by_name[name]

    @cached_property
    def _columns_by_name(self) -> dict[str, Column]:
        return {column.name: column for column in self.columns}

    @cached_property
    def rows(self) -> tuple[TableRow, ...]:
        return self.read(FIXTURES)

    @cached_property
    def _by_key(self) -> dict[tuple[Any, ...], TableRow]:
        return {row.key: row for row in self.rows}

    def get(self, *key: Any) -> TableRow | None:
        return self._by_key.get(key)

    def row(self, *key: Any) -> TableRow:
        """The row that the standard is known to print."""
        if (row := self.get(*key)) is None:
            raise FixtureError(f"{self.file}: no row has {', '.join(self.key)} = {', '.join(map(str, key))}")
        return row

    def band(self, value: float, over: str, to: str, **equal: Any) -> TableRow | None:
        """The row whose band holds `value`: the lower end is excluded, the upper included or open."""
        lows, highs, rows = _bands(self, over, to, *equal.items())
        # As if rounded to six places, so that a float's noise does not carry it over an end.
        place = bisect_left(highs, value := value - 5e-7)
        return rows[place] if place < len(rows) and lows[place] < value else None

    def read(self, folder: Path) -> tuple[TableRow, ...]:
        """Read and check the file, naming file, line and column of the first damage."""
        rows: dict[tuple[Any, ...], TableRow] = {}
        records = self._records(folder)
        line, header = next(records, (1, []))
        self._check_header(line, header)
        for line, cells in records:
            row = self._read_row(line, cells)
            if (first := rows.setdefault(row.key, row)) is not row:
                raise self._damage(line, self.key[0], f"{row.label} repeats line {first.line}")
        if len(rows) != self.row_count:
            raise self._damage(line, self.key[0], f"expected {self.row_count} rows, found {len(rows)}")
        return tuple(rows.values())

    def _records(self, folder: Path) -> Iterator[tuple[int, list[str]]]:
        try:
            text = (folder / self.file).read_text(encoding="utf-8-sig", errors="replace")
        except OSError as error:
            raise FixtureError(f"{self.file}: cannot be read: {error.strerror}") from error
        reader = csv.reader(io.StringIO(text))
        try:
            for record in reader:
                cells = [cell.strip() for cell in record]
                while len(cells) > len(self.columns) and not cells[-1]:
                    cells.pop()
                if any(cells):
                    yield reader.line_num, cells
        except csv.Error as error:
            raise self._damage(reader.line_num, self.key[0], str(error)) from error

    def _check_header(self, line: int, header: list[str]) -> None:
        names = [column.name for column in self.columns]
        if header != names:
            wrong = next((name for index, name in enumerate(names) if header[index : index + 1] != [name]), names[-1])
            raise self._damage(line, wrong, f"expected the header {','.join(names)}, in UTF-8")

    def _read_row(self, line: int, cells: list[str]) -> TableRow:
        if len(cells) != len(self.columns):
            column = self.columns[min(len(cells), len(self.columns) - 1)]
            raise self._damage(line, column.name, f"expected {len(self.columns)} cells, found {len(cells)}")
        values = {}
        for column, text in zip(self.columns, cells, strict=True):
            try:
                values[column.name] = column.read(text)
            except ValueError as error:
                raise self._damage(line, column.name, str(error)) from error
        return TableRow(self, line, values, dict(zip(values, cells, strict=True)))

    def _damage(self, line: int, column: str, problem: str) -> FixtureError:
        return FixtureError(f"{self.file}, line {line}, column {column}: {problem}")


@cache
def _bands(
    table: Table, over: str, to: str, *equal: tuple[str, Any]
) -> tuple[list[float], list[float], list[TableRow]]:
    rows = sorted((row for row in table.rows if all(row[name] == value for name, value in equal)), key=itemgetter(over))
    return [row[over] for row in rows], [math.inf if row[to] is None else row[to] for row in rows], rows


@cache
def cite_table(document: str, number: object) -> Message:
    return Message("%(document)s table %(number)s", document=document, number=number)


@cache
def cite_clause(document: str, number: str) -> Message:
    return Message("%(document)s clause %(number)s", document=document, number=number)


@cache
def cite_annex(document: str, letter: str) -> Message:
    return Message("%(document)s annex %(letter)s", document=document, letter=letter)
