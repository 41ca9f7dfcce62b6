"""Splits lines of text into cells, and notices quotation marks that were not meant to quote."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import pairwise

from django.utils.translation import gettext as _

from .limits import FileError
from .sources import HEAD_ROWS, Row

_FRAMED = re.compile(r"\s*\|.*\|\s*")
_LINE_BREAK = re.compile(r"\r\n|[\r\n]")


def is_framed(start: str) -> bool:
    """Whether this is a list as SAP prints it, with a bar before and after every cell."""
    lines = [line for line in start.splitlines() if line.strip(" \t-=+|")][:HEAD_ROWS]
    framed = sum(bool(_FRAMED.fullmatch(line)) for line in lines)
    return framed > 0 and (2 * framed >= len(lines) or (framed > 1 and re.search(r"(?m)^\|?-{10}", start) is not None))


def framed_records(lines: Iterable[str]) -> Iterator[Row]:
    """Such a list quotes nothing. Its columns have fixed widths, which tells a bar in a text from one between cells."""
    bars: list[int] = []
    for number, line in enumerate(lines, 1):
        line = line.strip()
        own = [found.start() for found in re.finditer(r"\|", line)]
        if not line.startswith("|"):
            yield number, [line]
            continue
        if not line.endswith("|"):
            own.append(len(line))
        if len(bars) > 2 and own[-1] == bars[-1] and set(bars) < set(own):
            own = bars
        elif len(own) > 2:
            bars = own
        yield number, [line[left + 1 : right].strip() for left, right in pairwise(own)]


class Records:
    """The cells of CSV or TSV, each row with the number of its first line."""

    def __init__(self, lines: Iterable[str], separator: str) -> None:
        self._lines, self._separator = lines, separator
        self._last_line = ""
        self._widths: set[int] = set()
        self._has_blank_after_separator = False

    def _remembered_lines(self) -> Iterator[str]:
        for self._last_line in self._lines:  # noqa: B020
            yield self._last_line

    def __iter__(self) -> Iterator[Row]:
        separator, number, widths = self._separator, 1, self._widths
        reader = csv.reader(
            self._remembered_lines(), delimiter=separator, skipinitialspace=separator not in "\t ", strict=True
        )
        while True:
            try:
                cells = next(reader, None)
            except csv.Error:
                cells = self._with_literal_quotes(number, reader.line_num)
            if cells is None:
                return
            if reader.line_num > number:
                if self._swallows_rows(cells):
                    raise _swallowed(number, reader.line_num)
            elif len(cells) not in widths and cells:
                cells = self._of_new_width(cells)
            if cells:
                widths.add(len(cells))
            yield number, cells
            number = reader.line_num + 1

    def _of_new_width(self, cells: list[str]) -> list[str]:
        literal = self._last_line.rstrip("\r\n").split(self._separator)
        if literal.count('"') > 1 and len(literal) in self._widths:
            return literal  # Two ditto marks in one row quote nothing.
        if len(cells) > max(self._widths, default=1):
            self._has_blank_after_separator = all(cell.startswith(" ") for cell in literal[1:])
        return cells

    def _with_literal_quotes(self, first: int, last: int) -> list[str]:
        """A row such as `A-1;"Heavy" shaft`, whose marks close within their cells."""
        separator = re.escape(self._separator)
        cell = rf'{separator}(?: *"((?>[^"]|"")*+)" *(?={separator}|$)|([^{separator}]*))'
        found = re.findall(cell, self._separator + self._last_line.rstrip("\r\n")) if first == last else []
        is_closed = not any(bare.lstrip().startswith('"') and bare.count('"') < 2 for _, bare in found)
        if found and is_closed and len(self._last_line) <= csv.field_size_limit():
            return [quoted.replace('""', '"') or bare for quoted, bare in found]
        problem = _("Row %(row)s cannot be read: a quotation mark is not closed, or a cell is too long.")
        raise FileError(problem % {"row": first})

    def _swallows_rows(self, cells: list[str]) -> bool:
        """Whether the lines of a quoted cell are rather rows of the table, between two stray marks."""
        separator, widths = self._separator, self._widths or {len(cells)}
        quoted = "\n".join(cell for cell in cells if _LINE_BREAK.search(cell))
        if max(*widths, len(cells)) == 1:
            # With one column, only an inch mark or a ditto mark at the end tells.
            return bool(self._widths) and re.search(r"[\r\n].*\d\Z|\A[\r\n]", quoted) is not None
        inside = quoted.count(separator)
        if separator in ",;" and not self._has_blank_after_separator:
            inside -= quoted.count(separator + " ")
        whole = separator.join(cell if _LINE_BREAK.search(cell) else "x" for cell in cells)
        lengths = [line.count(separator) + 1 for line in _LINE_BREAK.split(whole) if line.strip()]
        complete = sum(length in widths for length in lengths)
        if not inside:
            return len(cells) > max(widths) > 1 and complete == len(lengths) > 1
        could_be_rows = max(lengths) <= max(*widths, len(cells)) or 2 * complete > len(lengths)
        return could_be_rows and (inside >= len(cells) - 1 or len(cells) not in widths or separator == "\t")


def _swallowed(first: int, last: int) -> FileError:
    problem = _(
        "A quotation mark in row %(first)s is closed only in row %(last)s, which would join these rows into one. "
        "Remove the mark. If they are one row, save the list as XLSX."
    )
    return FileError(problem % {"first": first, "last": last})
