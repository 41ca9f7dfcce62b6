"""The parts of an XLSX workbook that its sheets refer to. Each is read only when a cell needs it."""

import posixpath
import re
from bisect import bisect_right
from collections.abc import Iterator
from functools import cached_property
from urllib.parse import unquote

from . import limits
from .archive import Archive
from .markup import between, tags, unescaped, whole_elements
from .number_formats import Formatter, formatter, plain_number
from .spoilt import unless_error

TRUE = ("1", "true")
_MOST_SHARED_STRINGS = 20_000_000
_MAIN_PREFIX = re.compile(r"""xmlns:([\w.-]+)\s*=\s*["'][^"'<]{0,60}/spreadsheetml/(?:2006/)?main["']""")
_SHARED_STRING = re.compile(r"<si>(?:<t>([^<&_#]*+)</t></si>)|<si(?=[\s/>])([^<]*+(?><(?!si[\s/>])[^<]*+)*+)")
_TEXT_RUN = re.compile(r"<rPh[\s>].*?(?:</rPh|\Z)|<t(?:\s[^<>]*)?(?<!/)>([^<]*)", re.DOTALL)
_CODE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_DATE_FORMATS = (*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59), *range(71, 82))
# The other built-in formats show nothing that tells two part numbers apart.
_BUILT_IN_FORMATS = {2: "0.00", 4: "0.00", 9: "0%", 10: "0.00%", 39: "0.00", 40: "0.00"} | dict.fromkeys(
    _DATE_FORMATS, "yyyy"
)


def part_blocks(archive: Archive, name: str, root: str) -> Iterator[str]:
    """A large part, as if it were written without a prefix."""
    prefixes: set[str] = set()
    is_complete = False
    for block in archive.blocks(name):
        if "x" in block and "xmlns:" in block:
            prefixes.update(_MAIN_PREFIX.findall(block)[: 4 - len(prefixes)])
        for prefix in prefixes:
            block = block.replace(f"<{prefix}:", "<").replace(f"</{prefix}:", "</")
        is_complete = block.startswith(f"</{root}") or (block.startswith(f"<{root}") and block.rstrip().endswith("/>"))
        yield block
    if not is_complete:
        raise limits.damaged()


def stored_text(xml: str) -> str:
    """
    >>> stored_text("a_x000D_b &amp; _x005F_x0041_")
    'a\\rb & _x0041_'
    """
    text = unescaped(xml)
    if "_x" in text:
        text = _CODE.sub(lambda code: chr(int(code[1], 16)), text)
    if not text.isascii():
        # A character beyond 16 bits can be written as two codes.
        text = text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
    return unless_error(text)


def rich_text(xml: str) -> str:
    """The runs of a text, without the pronunciation that Japanese Excel adds."""
    return stored_text("".join(_TEXT_RUN.findall(xml)))


class SharedStrings:
    """`texts` holds None for a string whose block was counted but not yet read."""

    def __init__(self, blocks: Iterator[str]) -> None:
        self.texts: list[str | None] = []
        self._blocks = whole_elements(blocks, "si")
        self._starts: list[int] = []
        self._unread: dict[int, str] = {}

    def load(self, index: int) -> str:
        if index < 0:
            raise limits.damaged()
        while index >= len(self.texts):
            block = next(self._blocks, None)
            if block is None:
                raise limits.damaged()
            if count := block.count("<si"):
                self._starts.append(len(self.texts))
                self._unread[len(self.texts)] = block
                self.texts += [None] * count
            if len(self.texts) > _MOST_SHARED_STRINGS:
                raise limits.too_many_rows()
        start = self._starts[bisect_right(self._starts, index) - 1]
        if block := self._unread.pop(start, None):
            texts = [plain or rich_text(other) for plain, other in _SHARED_STRING.findall(block)]
            if len(texts) != block.count("<si"):
                raise limits.damaged()
            if max(map(len, texts)) > limits.MAX_CELL_CHARACTERS:
                raise limits.row_too_large()
            self.texts[start : start + len(texts)] = texts
        return self.texts[index] or ""


class Book:
    def __init__(self, archive: Archive) -> None:
        self.archive = archive
        main = book_part(archive)
        xml = archive.text(main)
        if "</workbook" not in xml:
            raise limits.damaged()
        relations = _relations(archive, main)
        parts = dict(relations.values())
        self.sheet_parts = {
            sheet["name"]: relations[sheet["id"]][1]
            for sheet in tags(xml, "sheet")
            if sheet.get("state", "visible") == "visible" and relations[sheet["id"]][0] == "worksheet"
        }
        self._counts_from_1904 = any(tag.get("date1904") in TRUE for tag in tags(xml, "workbookPr"))
        # Programs that cannot calculate ask for this, and some save 0 for every formula.
        self.is_uncalculated = any(tag.get("fullCalcOnLoad") in TRUE for tag in tags(xml, "calcPr"))
        self._styles_part = parts.get("styles", "xl/styles.xml")
        self.strings = SharedStrings(part_blocks(archive, parts.get("sharedStrings", "xl/sharedStrings.xml"), "sst"))
        self._formatters: dict[str, Formatter] = {}

    def formatter(self, style: str) -> Formatter:
        if style not in self._formatters:
            index = int(style or 0)
            code = self._format_codes[index] if index < len(self._format_codes) else ""
            self._formatters[style] = formatter(code, self._counts_from_1904) if code else plain_number
        return self._formatters[style]

    @cached_property
    def _format_codes(self) -> list[str]:
        xml = self.archive.text(self._styles_part, until="</cellXfs")
        own = {int(tag["numFmtId"]): tag.get("formatCode", "") for tag in tags(between(xml, "numFmts"), "numFmt")}
        codes = _BUILT_IN_FORMATS | own
        return [codes.get(int(tag.get("numFmtId") or 0), "") for tag in tags(between(xml, "cellXfs"), "xf")]


def book_part(archive: Archive) -> str:
    return dict(_relations(archive, "").values()).get("officeDocument", "xl/workbook.xml")


def _relations(archive: Archive, part: str) -> dict[str, tuple[str, str]]:
    """The kind and the part for each id. Strict OOXML differs only in how the kind's address starts."""
    folder, name = posixpath.split(part)
    return {
        tag["Id"]: (
            tag["Type"].rpartition("/")[2],
            posixpath.normpath(posixpath.join(folder, unquote(tag["Target"]).replace("\\", "/"))),
        )
        for tag in tags(archive.text(posixpath.join(folder, "_rels", f"{name}.rels")), "Relationship")
    }
