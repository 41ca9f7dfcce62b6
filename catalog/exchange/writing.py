"""Writes rows as CSV, TSV or XLSX in pieces, so that a long list is never held in memory."""

import csv
import errno
import io
import os
import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, islice
from pathlib import Path
from typing import IO, Any
from xml.sax.saxutils import escape

from ..database import batched
from ..text import UNSTORABLE

Rows = Iterable[Sequence[Any]]

CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "tsv": "text/tab-separated-values; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
_SHEET_ROWS = 1_048_575
_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def guard(value: Any) -> Any:
    """Put an apostrophe before text that a spreadsheet would run as a formula. `unguard` takes it off again.

    >>> guard("=1+1"), guard("'=1+1"), guard("O'Ring"), guard(-1.5)
    ("'=1+1", "''=1+1", "O'Ring", -1.5)
    """
    return f"'{value}" if isinstance(value, str) and _FORMULA.match(value) else value


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def write_rows(file_format: str, header: Sequence[str], rows: Rows) -> Iterator[bytes]:
    return _xlsx(header, rows) if file_format == "xlsx" else _text(header, rows, "\t" if file_format == "tsv" else ",")


@contextmanager
def replacing(path: Path, mode: int = 0o666) -> Iterator[IO[bytes]]:
    """Write beside `path` and rename when done, so that a failure leaves an earlier file whole."""
    if not path.absolute().parent.is_dir():
        raise FileNotFoundError(errno.ENOENT, "There is no such folder", str(path.parent))
    draft = path.absolute().with_name(f".{path.name}.{os.getpid()}.part")
    try:
        with os.fdopen(
            os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0), mode), "wb"
        ) as file:
            yield file
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _text(header: Sequence[str], rows: Rows, separator: str) -> Iterator[bytes]:
    # Without the byte-order mark Excel reads UTF-8 as the local code page.
    yield "\ufeff".encode()
    for batch in batched(chain([header], rows), 1000):
        text = io.StringIO()
        csv.writer(text, delimiter=separator).writerows(map(guard, row) for row in batch)
        yield text.getvalue().encode(errors="replace")


class _Pipe(io.RawIOBase):
    """A file that cannot seek, which makes zipfile write in one pass."""

    def __init__(self) -> None:
        self.pieces: list[bytes] = []

    def write(self, data: Any) -> int:
        self.pieces.append(bytes(data))
        return len(data)

    def drain(self) -> bytes:
        data, self.pieces = b"".join(self.pieces), []
        return data


_OFFICE = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_OFFICE}/spreadsheetml/2006/main"'
_RELATION = f"{_OFFICE}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"


def _xlsx(header: Sequence[str], rows: Rows) -> Iterator[bytes]:
    """openpyxl sends nothing before the last row is written, and takes text that starts with = for a formula."""
    pipe, remaining, sheets = _Pipe(), iter(rows), 0
    widths = "".join(f'<col min="{n}" max="{n}" width="22" customWidth="1"/>' for n in range(1, len(header) + 1))
    with zipfile.ZipFile(pipe, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
        first = list(islice(remaining, 1))
        while first or not sheets:
            sheets += 1
            with archive.open(f"xl/worksheets/sheet{sheets}.xml", "w") as sheet:
                sheet.write(f"<worksheet {_MAIN}><cols>{widths}</cols><sheetData>".encode())
                for batch in batched(chain([header], first, islice(remaining, _SHEET_ROWS - 1)), 1000):
                    sheet.write("".join(f"<row>{''.join(map(_cell, row))}</row>" for row in batch).encode())
                    yield pipe.drain()
                sheet.write(b"</sheetData></worksheet>")
            first = list(islice(remaining, 1))
        for name, xml in _workbook_parts(range(1, sheets + 1)).items():
            archive.writestr(name, xml)
    yield pipe.drain()


def _cell(value: Any) -> str:
    if value is None or value == "":
        return "<c/>"
    if isinstance(value, bool):
        return f'<c t="b"><v>{value:d}</v></c>'
    if isinstance(value, int | float):
        return f"<c><v>{value}</v></c>"
    return f'<c t="inlineStr"><is><t>{escape(UNSTORABLE.sub(" ", str(value)))}</t></is></c>'


def _workbook_parts(sheets: range) -> dict[str, str]:
    def relations(targets: Iterable[tuple[str, str]]) -> str:
        items = (
            f'<Relationship Id="r{n}" Type="{_RELATION}/{kind}" Target="{to}"/>'
            for n, (kind, to) in enumerate(targets, 1)
        )
        return f'<Relationships xmlns="{_OFFICE}/package/2006/relationships">{"".join(items)}</Relationships>'

    overrides = (
        f'<Override PartName="/xl/worksheets/sheet{n}.xml" ContentType="{_TYPE}.worksheet+xml"/>' for n in sheets
    )
    names = (f'<sheet name="splinecat {n}" sheetId="{n}" r:id="r{n}"/>' for n in sheets)
    return {
        "[Content_Types].xml": f'<Types xmlns="{_OFFICE}/package/2006/content-types">'
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Override PartName="/xl/workbook.xml" ContentType="{_TYPE}.sheet.main+xml"/>{"".join(overrides)}</Types>',
        "_rels/.rels": relations([("officeDocument", "xl/workbook.xml")]),
        "xl/workbook.xml": f'<workbook {_MAIN} xmlns:r="{_RELATION}"><sheets>{"".join(names)}</sheets></workbook>',
        "xl/_rels/workbook.xml.rels": relations(("worksheet", f"worksheets/sheet{n}.xml") for n in sheets),
    }
