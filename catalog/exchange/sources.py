"""Reads CSV, TSV, XLSX and XLS files as numbered rows of text."""

import codecs
import csv
import re
import warnings
import zipfile
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import date, time, timedelta
from io import BytesIO, StringIO
from itertools import islice
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

from calculations.messages import format_number

from . import limits
from .columns import match_columns
from .encoding import ENCODINGS, guess_encoding, open_text
from .limits import FileError
from .writing import unguard

EXTENSIONS = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls")
HEAD_ROWS = 50

Row = tuple[int, list[str]]


class BadCell(str):
    """A cell whose content is lost or is no text. It is an error only in a column that is imported."""

    problem: str

    def __new__(cls, text: str, problem: str) -> "BadCell":
        cell = super().__new__(cls, text)
        cell.problem = problem
        return cell


class Source(ABC):
    """`encoding` and `rival_encoding` are set for text files, `sheet` and `sheets` for workbooks."""

    encoding: str | None = None
    rival_encoding: str | None = None
    sheet: str | None = None
    sheets: tuple[str, ...] = ()

    @abstractmethod
    def rows(self) -> Iterator[Row]:
        """The rows that hold anything, each with the number that a spreadsheet shows for it."""

    @abstractmethod
    def count_rows(self) -> int:
        """Quickly. It must be exact only above the row limit; below, it is the total for showing progress."""

    def head(self) -> list[Row]:
        with closing(self.rows()) as rows:  # type: ignore[type-var]
            return list(islice(rows, HEAD_ROWS))

    def _header_score(self) -> int:
        return max((len(match_columns(cells)) for _, cells in self.head()), default=0)

    def _choose_sheet(self, wanted: str | None) -> None:
        if wanted and wanted not in self.sheets:
            raise FileError(
                _("There is no sheet “%(sheet)s”; the sheets are %(sheets)s.")
                % {"sheet": wanted, "sheets": ", ".join(self.sheets)}
            )
        scores = {}
        for name in [wanted] if wanted else self.sheets[:20]:
            self.sheet = name
            scores[name] = self._header_score()
        self.sheet = max(scores, key=scores.__getitem__)


def open_source(path: Path, name: str, encoding: str | None = None, sheet: str | None = None) -> Source:
    """Open a file by its content, since ERP systems often give text the extension .xls."""
    if Path(name).suffix.lower() not in EXTENSIONS:
        raise FileError(_("Save the list as CSV, TSV, XLSX or XLS; “%(name)s” is none of these.") % {"name": name})
    if path.stat().st_size > limits.MAX_FILE_BYTES:
        raise FileError(limits.file_too_large())
    with path.open("rb") as file:
        start = file.read(4)
    if start == b"PK\x03\x04":
        return XlsxSource(path, sheet)
    if start == b"\xd0\xcf\x11\xe0":
        return XlsSource(path, sheet)
    return TextSource(path, encoding)


class TextSource(Source):
    def __init__(self, path: Path, encoding: str | None) -> None:
        self.path = path
        if encoding:
            self.encoding = _known_encoding(encoding)
        else:
            with path.open("rb") as file:
                self.encoding, self.rival_encoding = guess_encoding(file)
        with self._open(errors="replace") as text:
            start = text.read(1 << 16)
        if "\0" in start[:200]:
            raise FileError(_("This is not a text file or a workbook, or its encoding is another."))
        declared = re.match(r'\ufeff?"?sep=(.)"?[,;\t]*[\r\n]', start, re.IGNORECASE)
        self.has_separator_line = declared is not None
        self.separator = declared[1] if declared else max(",;\t|", key=lambda separator: _fitness(start, separator))
        if self.rival_encoding:
            self._settle_by_headings()

    def _settle_by_headings(self) -> None:
        encodings, scores = (self.encoding, self.rival_encoding), []
        for encoding in encodings:
            self.encoding = encoding
            scores.append(self._header_score())
        self.encoding = encodings[scores[1] > scores[0]]
        self.rival_encoding = encodings[1] if scores[0] == scores[1] else None

    @contextmanager
    def _open(self, errors: str = "strict") -> Iterator[Any]:
        with self.path.open("rb") as file, open_text(file, self.encoding, errors) as text:
            yield text

    def lines(self) -> Iterator[str]:
        """Whole lines, for a list of one column in which a comma is a decimal mark."""
        with self._open(errors="replace") as text:
            yield from text

    def rows(self) -> Iterator[Row]:
        line = 1
        with self._open(errors="replace") as text:
            reader = csv.reader(text, delimiter=self.separator, skipinitialspace=self.separator != "\t", strict=True)
            try:
                for cells in reader:
                    joined = "".join(cells)
                    if joined.strip(" \t\x1a\u00a0\ufeff") and not (line == 1 and self.has_separator_line):
                        yield line, list(map(self._cell, cells)) if _NEEDS_CARE.search(joined) else cells
                    line = reader.line_num + 1
            except csv.Error as error:
                problem = _("Row %(row)s cannot be read: a quotation mark is not closed, or a cell is too long.")
                raise FileError(problem % {"row": line}) from error

    def _cell(self, text: str) -> str:
        if "\ufffd" in text:
            name = ENCODINGS.get(self.encoding or "", self.encoding)
            return BadCell(text, _("The text is not valid %(encoding)s. Choose another encoding.") % {"encoding": name})
        if re.fullmatch(r"\d[.,]\d+E\+\d\d", text):
            return BadCell(text, _("A spreadsheet has rounded this long number. Format the column as text."))
        formula = re.fullmatch(r'="([^"]*)"', text)
        return formula[1] if formula else unguard(text)

    def count_rows(self) -> int:
        with self._open(errors="replace") as text:
            lines = sum(1 for _ in text)
        return (
            lines if lines <= limits.MAX_ROWS else sum(1 for _ in islice(self.rows(), limits.MAX_ROWS + 2 * HEAD_ROWS))
        )


_NEEDS_CARE = re.compile("['=\ufffd]|E\\+")


def _known_encoding(name: str) -> str:
    try:
        b"a".decode(name, errors="replace")
    except LookupError:
        raise FileError(_("The encoding “%(encoding)s” is unknown.") % {"encoding": name}) from None
    return "utf-8-sig" if codecs.lookup(name).name == "utf-8" else name


def _fitness(start: str, separator: str) -> tuple[int, int]:
    """How many known headings a separator reveals, then how many rows it splits."""
    rows = [line.split(separator) for line in start.splitlines() if line.strip(" ,;\t")][:HEAD_ROWS]
    headings = max((len(match_columns(row[: limits.MAX_COLUMNS])) for row in rows), default=0)
    return headings, sum(len(row) > 1 for row in rows)


@contextmanager
def _readable_workbook() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except FileError:
        raise
    except Exception as error:  # The readers raise a dozen kinds of error for a damaged file.
        raise FileError(_("The workbook is damaged or protected by a password. Save it again, or as CSV.")) from error


class XlsxSource(Source):
    """Read with openpyxl, which alone of the fast readers gives the number formats that hold leading zeros."""

    def __init__(self, path: Path, sheet: str | None) -> None:
        import openpyxl

        self.path = path
        with _readable_workbook():
            with zipfile.ZipFile(path) as archive:
                if sum(entry.file_size for entry in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
                    raise FileError(_("Unpacked, the workbook is larger than 1 GB. Split it, or save it as CSV."))
            # From memory, because openpyxl goes by the extension of a path and would keep the file open.
            self.book = openpyxl.load_workbook(BytesIO(path.read_bytes()), read_only=True, data_only=True)
            self.sheets = tuple(sheet.title for sheet in self.book.worksheets if sheet.sheet_state == "visible")
            self._choose_sheet(sheet)

    def rows(self) -> Iterator[Row]:
        sheet = self.book[self.sheet]
        # Some programs write a wrong extent, which would cut the list short.
        sheet.reset_dimensions()
        with _readable_workbook():
            for number, row in enumerate(sheet.iter_rows(), 1):
                cells = [_xlsx_text(cell) for cell in row[: limits.MAX_COLUMNS]]
                if "".join(cells).strip():
                    yield number, cells

    def count_rows(self) -> int:
        count, rest = 0, b""
        with _readable_workbook(), self.book[self.sheet]._get_source() as xml:
            while block := xml.read(1 << 22):
                *rows, rest = (rest[-(1 << 20) :] + block).split(b"row>")
                count += sum(b"v>" in row or b"is>" in row for row in rows)
        return count


def _xlsx_text(cell: Any) -> str:
    if cell.data_type == "e":
        return _spreadsheet_error(cell.value)
    return cell_text(cell.value, cell.number_format if cell.data_type == "n" and cell.value is not None else "")


class XlsSource(Source):
    def __init__(self, path: Path, sheet: str | None) -> None:
        import xlrd

        with _readable_workbook():
            self.book = xlrd.open_workbook(file_contents=path.read_bytes(), formatting_info=True, logfile=StringIO())
            self.sheets = tuple(sheet.name for sheet in self.book.sheets() if not sheet.visibility)
            self._choose_sheet(sheet)

    def rows(self) -> Iterator[Row]:
        for number, row in enumerate(self.book.sheet_by_name(self.sheet).get_rows(), 1):
            cells = [self._text(cell) for cell in row[: limits.MAX_COLUMNS]]
            if "".join(cells).strip():
                yield number, cells

    def _text(self, cell: Any) -> str:
        import xlrd

        if cell.ctype == xlrd.XL_CELL_ERROR:
            return _spreadsheet_error(xlrd.error_text_from_code.get(cell.value, "#"))
        if cell.ctype == xlrd.XL_CELL_DATE:
            return _date(cell.value)
        number_format = self.book.format_map.get(self.book.xf_list[cell.xf_index].format_key)
        return cell_text(cell.value, number_format.format_str if number_format else "")

    def count_rows(self) -> int:
        return self.book.sheet_by_name(self.sheet).nrows


def _spreadsheet_error(text: str) -> BadCell:
    return BadCell(text, _("The cell holds a spreadsheet error."))


def _date(value: object) -> BadCell:
    return BadCell(str(value), _("A spreadsheet has turned this into a date. Format the column as text."))


def cell_text(value: Any, number_format: str = "") -> str:
    """A cell's value as it is shown.

    >>> cell_text(123, "00000"), cell_text(1234567.0, '000"-"0000'), cell_text(4711.1, "0.00"), cell_text(1e14)
    ('00123', '123-4567', '4711.10', '100000000000000')
    """
    if value is None or isinstance(value, str | bool):
        return "" if value is None else str(value)
    if isinstance(value, date | time | timedelta):
        return _date(value)
    if not abs(value) < 1e15 and (isinstance(value, float) or value % 10 == 0):
        return BadCell(str(value), _("A spreadsheet has rounded this long number. Format the column as text."))
    pattern = re.sub(r'["\\]', "", number_format.split(";")[0])
    if re.fullmatch(r"0+\.0+", number_format):
        padded = f"{value:0{len(pattern)}.{len(pattern.partition('.')[2])}f}"
        return padded if float(padded) == value else format_number(value)
    if value != int(value):
        return f"{value:.15g}"
    if value >= 0 and re.fullmatch(r'(?:0|"[^"0]*"|\\[^0]|[ /-])*0', number_format.split(";")[0]):
        digits = str(int(value)).zfill(pattern.count("0"))
        surplus = len(digits) - pattern.count("0")
        filling = iter([digits[: surplus + 1], *digits[surplus + 1 :]])
        return "".join(next(filling) if character == "0" else character for character in pattern)
    return str(int(value))
