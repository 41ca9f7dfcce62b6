"""XML as blocks of text. Searching them is many times faster than parsing, so only the odd pieces are parsed."""

import codecs
import re
from collections.abc import Iterable, Iterator
from typing import IO
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat
from xml.sax.saxutils import escape

from django.utils.translation import gettext as _

from . import limits
from .encoding import declared_encoding, marked_encoding
from .limits import FileError

BLOCK_BYTES = 1 << 17
_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w-]+)""")
_SPECIAL = re.compile(r"<!--.*?-->|<!\[CDATA\[(.*?)\]\]>|(<!.*)", re.DOTALL)
_ATTRIBUTE = re.compile(r"""(?<![\w.-])([\w.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_REFERENCE = re.compile(r"&(?:#(\d{1,7})|#x([0-9A-Fa-f]{1,6})|(amp|lt|gt|quot|apos));")
_NAMED = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'"}
_OPENING_PREFIX, _CLOSING_PREFIX = re.compile(r"<[\w.-]+:"), re.compile(r"</[\w.-]+:")


class HeadEnded(Exception):
    """As much was read as a look at the first rows may take."""


def bounded(blocks: Iterable[str], is_head: bool) -> Iterator[str]:
    size = 0
    for block in blocks:
        if is_head and size > limits.HEAD_BYTES:
            raise HeadEnded
        size += len(block)
        yield block


def xml_blocks(file: IO[bytes]) -> Iterator[str]:
    """Blocks that end between tags, without comments and with CDATA written as ordinary text."""
    data = file.read(BLOCK_BYTES)
    declared = _DECLARATION.match(data)
    encoding = marked_encoding(data) or (declared and declared_encoding(declared[1].decode())) or "utf-8"
    decoder, rest = codecs.getincrementaldecoder(encoding)(), ""
    while data:
        text, unfinished = rest + decoder.decode(data), ""
        if "!" in text and "<!" in text:
            text, unfinished = _without_special(text)
        end = max(text.rfind("<"), 0)
        rest = text[end:] + unfinished
        if len(rest) > limits.MAX_ELEMENT_BYTES:
            raise limits.row_too_large()
        yield text[:end]
        data = file.read(max(BLOCK_BYTES, len(rest)))
    if "<!" in rest:
        raise limits.damaged()
    yield rest


def _without_special(text: str) -> tuple[str, str]:
    """The text, and the start of a comment or of CDATA whose end is still to come."""
    pieces, position = [], 0
    for found in _SPECIAL.finditer(text):
        pieces += [text[position : found.start()], escape(found[1] or "")]
        position = found.end()
        if found[2]:
            if found[2].upper().startswith(("<!DOCTYPE", "<!ENTITY")):
                raise FileError(_("The file has an XML document type or entity, which is not safe to read."))
            return "".join(pieces), found[2]
    return "".join(pieces) + text[position:], ""


def without_prefixes(xml: str) -> str:
    return _CLOSING_PREFIX.sub("</", _OPENING_PREFIX.sub("<", xml))


def whole_elements(blocks: Iterable[str], name: str) -> Iterator[str]:
    """The same text, cut so that no element `name` is in two blocks."""
    pending: list[str] = []
    size = 0
    for block in blocks:
        end = block.rfind(f"<{name}")
        while end >= 0 and block[end + len(name) + 1 : end + len(name) + 2] not in " \t\r\n/>":
            end = block.rfind(f"<{name}", 0, end)
        if end >= 0:
            yield "".join(pending) + block[:end]
            pending, size, block = [], 0, block[end:]
        pending.append(block)
        size += len(block)
        if size > limits.MAX_ELEMENT_BYTES:
            raise limits.row_too_large()
    yield "".join(pending)


def joined(blocks: Iterable[str], until: str | None = None) -> str:
    """A small document, or a larger one up to the block that holds `until`."""
    pieces, size = [], 0
    for block in blocks:
        pieces.append(block)
        size += len(block)
        if size > limits.MAX_ELEMENT_BYTES:
            raise limits.row_too_large()
        if until and until in block:
            break
    return "".join(pieces)


def unescaped(text: str) -> str:
    return _REFERENCE.sub(_character, text) if "&" in text else text


def _character(reference: re.Match[str]) -> str:
    decimal, hexadecimal, name = reference.groups()
    return _NAMED[name] if name else chr(int(decimal) if decimal else int(hexadecimal, 16))


def attributes(tag: str) -> dict[str, str]:
    """
    >>> attributes(''' r:id="a&amp;b" state = 'hidden' ''')
    {'id': 'a&b', 'state': 'hidden'}
    """
    return {name: unescaped(double or single) for name, double, single in _ATTRIBUTE.findall(tag)}


def tag_pattern(name: str) -> str:
    """Matches a start tag and captures its attributes, whose values may hold a >."""
    return rf"""<{name}(?=[\s/>])((?>[^<>"']++|"[^<"]*+"|'[^<']*+')*+)>"""


def tags(xml: str, name: str) -> list[dict[str, str]]:
    return [attributes(tag) for tag in re.findall(tag_pattern(name), xml)]


def between(xml: str, name: str) -> str:
    """What the first element `name` holds."""
    start = re.search(tag_pattern(name), xml)
    return "" if not start or start[1].endswith("/") else xml[start.end() :].partition(f"</{name}")[0]


def parsed(xml: str) -> Element:
    """One element out of a document, so its prefixes need no declaration."""
    builder, parser = TreeBuilder(), expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = builder.start, builder.end
    parser.CharacterDataHandler = builder.data
    parser.Parse(xml, True)
    return builder.close()


def local_attributes(element: Element) -> dict[str, str]:
    return {name.rpartition(":")[2]: value for name, value in element.items()}
