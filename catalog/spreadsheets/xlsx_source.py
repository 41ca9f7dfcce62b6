"""Reads XLSX as a stream. The libraries are either slow or lose formats, unsaved formulas and hidden rows."""

import re
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import product
from string import ascii_uppercase
from typing import NamedTuple

from . import limits
from .archive import Archive
from .grid import Merge, filled_down, finished, has_content, put
from .markup import attributes, bounded, unescaped, whole_elements
from .number_formats import stored_date, stored_number
from .sources import HeadingCount, Row
from .spoilt import error_value, unsaved_formula
from .workbook_source import WorkbookSource
from .xlsx_parts import TRUE, Book, part_blocks, rich_text, stored_text

_MOST_MERGES = 5_000_000
_COLUMNS = {
    "".join(letters): index
    for index, letters in enumerate(letters for size in (1, 2) for letters in product(ascii_uppercase, repeat=size))
}
# Column, style and type in their usual order, and other attributes; then a value, a simple text or anything else.
_CELL = re.compile(
    r'<c(?=[\s/>])(?> r="([A-Z]++)\d++")?+(?> s="(\d++)")?+(?> t="(\w++)")?+ ?+([^<>/]*+)'
    r"(?:/>|><v>([^<]++)</v></c>|><is><t>([^<&_#]++)</t></is></c>|>(.*?(?:</c\s*>|\Z)))",
    re.DOTALL,
)
_VALUE = re.compile(r"<v(?:\s[^<>]*)?(?:/>|(?<!/)>([^<]*))")
_FORMULA = re.compile(r"<f(?=[\s/>])[^<>]*>([^<]*)")
_ROW_NUMBER = re.compile(r"""\sr\s*=\s*["'](\d+)""")
_MERGE = re.compile(r"""<mergeCell\s[^<>]*?ref\s*=\s*["']\$?([A-Z]+)\$?(\d+):\$?[A-Z]+\$?(\d+)""")
_NEXT_CELL = re.compile(r"<c[\s/>]")


class _Survey(NamedTuple):
    rows: int
    merges: list[Merge]


class XlsxSource(WorkbookSource):
    def __init__(self, archive: Archive, count_headings: HeadingCount, sheet: str | None) -> None:
        super().__init__()
        self._archive, self._book = archive, Book(archive)
        self._surveys: dict[str, _Survey] = {}
        self.sheets = tuple(self._book.sheet_parts)
        self._choose_sheet(count_headings, sheet)

    def close(self) -> None:
        self._archive.close()

    @property
    def _part(self) -> str:
        return self._book.sheet_parts[self.sheet or ""]

    def _blocks(self) -> Iterator[str]:
        return part_blocks(self._archive, self._part, "worksheet")

    def _survey(self) -> _Survey:
        """The merged ranges follow the rows, so they take a pass of their own, which only unpacks and searches."""
        if self._part not in self._surveys:
            merges: list[Merge] = []
            blocks = _noting_merges(self._blocks(), merges)
            filled = filter(_holds_anything, _sheet_data(blocks))
            rows = sum(sum(map(_holds_anything, block.split("<row")[1:])) for block in filled)
            deque(blocks, maxlen=0)
            self._surveys[self._part] = _Survey(rows, merges)
        return self._surveys[self._part]

    def _most_rows(self) -> int:
        return self._survey().rows

    def _read(self, is_head: bool) -> Iterator[Row]:
        is_too_far = is_head and self._archive.size(self._part) > limits.HEAD_BYTES
        merges = [] if is_too_far else self._survey().merges
        return filled_down(self._rows(_sheet_data(bounded(self._blocks(), is_head))), merges)

    def _rows(self, blocks: Iterable[str]) -> Iterator[Row]:
        number = 0
        for block in blocks:
            if not _holds_anything(block):
                last = block.rfind("<row")
                found = _ROW_NUMBER.search(block, last, block.find(">", last))
                if found or last < 0:
                    number = int(found[1]) if found else number
                    continue
            for row in block.split("<row")[1:]:
                tag = row[: row.find(">")]
                found = _ROW_NUMBER.search(tag)
                number = int(found[1]) if found else number + 1
                if _holds_anything(row) and has_content(cells := self._cells(row)):
                    yield number, finished(cells, "hidden" in tag and attributes(tag).get("hidden") in TRUE)

    def _cells(self, row: str) -> list[str]:
        cells: list[str] = []
        column, strings, last_column = -1, self._book.strings.texts, limits.MAX_COLUMNS
        for letters, style, kind, others, value, text, content in _CELL.findall(row):
            if others:
                named = attributes(others)
                letters = named.get("r", letters).rstrip("0123456789").strip("$").upper()
                style, kind = named.get("s", style), named.get("t", kind)
            column = _COLUMNS.get(letters, last_column) if letters else column + 1
            if value and kind == "s":
                index = int(value)
                text = (0 <= index < len(strings) and strings[index]) or self._book.strings.load(index)
            elif value:
                text = self._value(value, kind, style)
            elif content:
                text = self._content(content, kind, style)
            if column == len(cells) and column < last_column:
                cells.append(text)
            elif text:
                put(cells, column, text)
        return cells

    def _content(self, content: str, kind: str, style: str) -> str:
        if not content.endswith(">") or "</c" not in content or _NEXT_CELL.search(content):
            raise limits.damaged()
        if "<is" in content:
            return rich_text(content)
        saved = _VALUE.search(content)
        value = (saved and saved[1]) or ""
        is_missing = not (value.strip() or (saved and kind == "str")) or (value == "0" and self._book.is_uncalculated)
        if is_missing and (formula := _FORMULA.search(content)):
            return unsaved_formula(unescaped(formula[1]))
        return self._value(value, kind, style)

    def _value(self, value: str, kind: str, style: str) -> str:
        if not value.strip():
            return ""
        if kind in ("", "n"):
            try:
                number = stored_number(value)
            except ValueError:
                return stored_text(value)
            return self._book.formatter(style)(number)
        if kind == "s":
            return self._book.strings.load(int(value))
        if kind == "b":
            return "TRUE" if value.strip() in TRUE else "FALSE"
        if kind == "e":
            return error_value(unescaped(value))
        return stored_date(value) if kind == "d" else stored_text(value)


def _holds_anything(xml: str) -> bool:
    # The search for one letter is by far the fastest.
    return ("v" in xml and "<v" in xml) or ("i" in xml and "<is" in xml) or ("f" in xml and "<f" in xml)


def _sheet_data(blocks: Iterable[str]) -> Iterator[str]:
    """Blocks of whole rows."""

    def until_end() -> Iterator[str]:
        for block in blocks:
            end = block.find("</sheetData") if "D" in block else -1
            yield block if end < 0 else block[:end]
            if end >= 0:
                return

    return whole_elements(until_end(), "row")


def _noting_merges(blocks: Iterable[str], merges: list[Merge]) -> Iterator[str]:
    for block in blocks:
        if "m" in block and "<mergeCell" in block:
            merges += [
                Merge(int(first), _COLUMNS[column], int(last))
                for column, first, last in _MERGE.findall(block)
                if first != last and column in _COLUMNS
            ]
            if len(merges) > _MOST_MERGES:
                raise limits.row_too_large()
        yield block
