"""Reads CSV, TSV and lists that are framed by bars."""

import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from itertools import islice
from pathlib import Path
from typing import IO, Any

from django.utils.translation import gettext as _

from . import limits
from .delimited import Records, framed_records, is_framed
from .encoding import chosen_encoding, guess_encoding, open_text, undecodable
from .grid import finished
from .limits import FileError
from .sources import HEAD_ROWS, HeadingCount, Row, Source
from .spoilt import SUSPECT_START, checked
from .writing import unguard

_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_MOST_STRAY_CONTROLS = 4
_NEEDS_CARE = re.compile(rf"\n[^\S\n]*+(?:['=]|{SUSPECT_START})")


class TextSource(Source):
    is_delimited = True

    def __init__(self, path: Path, count_headings: HeadingCount, encoding: str | None) -> None:
        self.path = path
        self._opened = ExitStack()
        if encoding:
            self.encoding = chosen_encoding(encoding)
        else:
            with path.open("rb") as file:
                self.encoding, self.rival_encodings, self.telling_line = guess_encoding(file)
        with self._open() as text:
            start = text.read(1 << 16)
        if len(_CONTROL.findall(start[:400])) > _MOST_STRAY_CONTROLS:
            raise FileError(_("This is not a text file or a workbook, or its encoding is another."))
        declared = re.match(r'\ufeff?"?sep=([^"\r\n])"?[,;\t]*[\r\n]', start, re.IGNORECASE)
        self.has_separator_line = declared is not None
        self._is_framed = not declared and is_framed(start)
        if declared or self._is_framed:
            self.separator = declared[1] if declared else "|"
        else:
            self.separator = max(",;\t|", key=lambda separator: _fitness(start, separator, count_headings))
        if self.rival_encodings:
            self._settle_by_headings(count_headings)

    def _settle_by_headings(self, count_headings: HeadingCount) -> None:
        scores = {}
        for encoding in (self.encoding or "", *self.rival_encodings):
            self.encoding = encoding
            scores[encoding] = self._header_score(count_headings)
        self.encoding, *rivals = (name for name, score in scores.items() if score == max(scores.values()))
        self.rival_encodings = tuple(rivals)

    @contextmanager
    def _open(self) -> Iterator[Any]:
        with self._opened.enter_context(self.path.open("rb")) as file, open_text(file, self.encoding) as text:
            try:
                yield text
            except UnicodeError as error:  # UTF-16 and UTF-32 refuse a file without their mark.
                raise FileError(undecodable("", self.encoding or "").problem) from error

    def close(self) -> None:
        self._opened.close()

    def lines(self) -> Iterator[str]:
        """Whole lines, for a list of one column in which a comma is a decimal mark."""
        with self._open() as text:
            yield from text

    def rows(self) -> Iterator[Row]:
        with self._open() as text:
            lines = _bounded_lines(text)
            for line, cells in framed_records(lines) if self._is_framed else Records(lines, self.separator):
                joined = "\n" + "\n".join(cells)
                if joined.strip(" \t\n\f\x1a\u00a0\ufeff") and not (line == 1 and self.has_separator_line):
                    if "\ufffd" in joined or _NEEDS_CARE.search(joined):
                        cells = list(map(self._cell, cells))
                    yield line, finished(cells)

    def _cell(self, text: str) -> str:
        if "\ufffd" in text:
            return undecodable(text, self.encoding or "")
        formula = re.fullmatch(r'="((?>[^"]|"")*+)"', text.strip())
        return formula[1].replace('""', '"') if formula else unguard(checked(text))

    def count_rows(self) -> int:
        with self._open() as text:
            lines = sum(1 for _ in text)
        return (
            lines if lines <= limits.MAX_ROWS else sum(1 for _ in islice(self.rows(), limits.MAX_ROWS + 2 * HEAD_ROWS))
        )


def _bounded_lines(text: IO[str]) -> Iterator[str]:
    while line := text.readline(limits.MAX_LINE_CHARACTERS):
        if len(line) == limits.MAX_LINE_CHARACTERS:
            raise limits.row_too_large()
        yield line


def _fitness(start: str, separator: str, count_headings: HeadingCount) -> tuple[int, int]:
    """How many known headings a separator reveals, then how many rows it splits."""
    rows = [line.split(separator) for line in start.splitlines() if line.strip(" ,;\t")][:HEAD_ROWS]
    headings = max((count_headings(row[: limits.MAX_COLUMNS]) for row in rows), default=0)
    return headings, sum(len(row) > 1 for row in rows)
