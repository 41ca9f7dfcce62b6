"""Finds the encoding of a text file, or the few between which only a reader of the language can decide."""

import codecs
import io
import re
from collections.abc import Callable
from contextlib import suppress
from typing import IO, NamedTuple

from django.utils.translation import gettext as _

from .alphabets import JUDGES, RARE_JUDGES
from .limits import FileError
from .sources import BadCell

ENCODINGS = {
    "utf-8-sig": "UTF-8",
    "utf-16": "UTF-16",
    "utf-16-le": "UTF-16 LE",
    "utf-16-be": "UTF-16 BE",
    "utf-32": "UTF-32",
    **{f"cp{page}": f"Windows-{page}" for page in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 1258, 874)},
    "gb18030": "GB18030",
    "cp950": "Big5",
    "big5hkscs": "Big5-HKSCS",
    "cp932": "Shift JIS",
    "euc_jp": "EUC-JP",
    "cp949": "EUC-KR (949)",
    **{f"cp{page}": f"DOS {page}" for page in (437, 850, 852, 857, 866)},
    "mac-roman": "Mac Roman",
    "mac-latin2": "Mac Central European",
    "mac-cyrillic": "Mac Cyrillic",
    **{f"iso8859-{part}": f"ISO 8859-{part}" for part in (1, 2, 5, 7, 9, 15)},
    "koi8-r": "KOI8-R",
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 32 * 1024
_MOST_CANDIDATES = 5
# Readings whose scores are closer than this go to the detector, which must be so many times surer of one.
_CLOSE, _CLEAR = 0.1, 4
_CONTROL = re.compile("[\x80-\x9f]")
_CONVINCING = 0.6
_ENOUGH_BYTES = 12
# A German word or two from Windows are far likelier than a DOS or Mac file whose letters happen to read as umlauts.
_GERMAN = re.compile(r"(?>[\x00-\x7f×Øø°]|[äöüÄÖÜ](?=[A-Za-zß])|(?<=[aeiouäöü])ß)*+")
_DOS_AND_MAC = ("cp850", "cp852", "cp857", "cp866", "mac-roman")
_DETECTOR_NAMES = {"cp950": "big5hkscs", "euc_jp": "euc_jis_2004"}
# Windows programs declare the standard, and write their own extension of it.
_EXTENDED = {
    "utf-8": "utf-8-sig",
    "ascii": "cp1252",
    "iso8859-1": "cp1252",
    "gb2312": "gb18030",
    "gbk": "gb18030",
    "big5": "cp950",
    "shift_jis": "cp932",
    "euc_kr": "cp949",
}


class Guess(NamedTuple):
    """`rivals` read the file about as well. `line` is one in which they differ."""

    encoding: str
    rivals: tuple[str, ...] = ()
    line: bytes = b""


class _Reading(NamedTuple):
    encoding: str
    texts: tuple[str, ...]
    judge: Callable[[str], float]
    score: float


def name_of(encoding: str) -> str:
    return ENCODINGS.get(encoding, encoding)


def undecodable(text: str, encoding: str) -> BadCell:
    problem = _("The text is not valid %(encoding)s. Choose another encoding.")
    return BadCell(text, problem % {"encoding": name_of(encoding)})


def chosen_encoding(name: str) -> str:
    try:
        b"a\xff".decode(name, errors="replace")
    except (LookupError, ValueError):
        raise FileError(_("The encoding “%(encoding)s” is unknown.") % {"encoding": name}) from None
    return "utf-8-sig" if codecs.lookup(name).name == "utf-8" else name


def declared_encoding(label: str) -> str | None:
    """What a file says of itself in ASCII letters, and so cannot be UTF-16."""
    try:
        name = codecs.lookup(label.lower().replace("windows-", "cp")).name
    except (LookupError, ValueError):
        return None
    name = _EXTENDED.get(name, name)
    return name if name in ENCODINGS and not name.startswith(("utf-16", "utf-32")) else None


def marked_encoding(head: bytes) -> str | None:
    """By a byte-order mark, or by the zeros of UTF-16."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    if head.count(0) > len(head) / 8:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return None


def guess_encoding(file: IO[bytes]) -> Guess:
    file.seek(0)
    if encoding := marked_encoding(file.read(_SAMPLE)):
        return Guess(encoding)
    lines = _non_ascii_lines(file)
    sample = b"\n".join(lines)
    # Mostly UTF-8 with a few bad bytes is a damaged file, which reading will report by line.
    lenient = sample.decode("utf-8", errors="replace")
    if not lines or 4 * lenient.count("\ufffd") < sum(character > "\x7f" for character in lenient):
        return Guess("utf-8-sig")
    best, *rivals = _candidates(sample)
    line = max(lines[:200], key=lambda line: len({line.decode(name, "replace") for name in (best, *rivals)}))
    return Guess(best, tuple(rivals), line)


def open_text(file: IO[bytes], encoding: str | None = None) -> io.TextIOWrapper:
    encoding = encoding or guess_encoding(file).encoding
    file.seek(0)
    return io.TextIOWrapper(file, encoding, "replace", newline="")


def _non_ascii_lines(file: IO[bytes]) -> list[bytes]:
    """The first umlaut of a long list may be near its end."""
    file.seek(0)
    lines: list[bytes] = []
    size = 0
    while size < _SAMPLE and (block := file.read(1 << 20) + file.readline(1 << 20)):
        for line in () if block.isascii() else block.splitlines():
            if size < _SAMPLE and not line.isascii():
                # Cut at a blank, which is never half of a character.
                lines.append(line if len(line) < 4 * _SAMPLE else line[: 4 * _SAMPLE].rpartition(b" ")[0])
                size += len(line)
    return lines


def _candidates(sample: bytes) -> list[str]:
    """Detectors misjudge short files, so the alphabets decide first. Encodings that give the same text count once."""
    words = sorted({word for word in re.split(rb"[\t\n,;]", sample) if not word.isascii()})
    is_short = sum(byte > 0x7F for word in words for byte in word) < _ENOUGH_BYTES
    readings: dict[tuple[str, ...], _Reading] = {}
    for encoding, judge in (JUDGES | RARE_JUDGES).items():
        with suppress(UnicodeDecodeError):
            texts = tuple(word.decode(encoding) for word in words)
            if _CONTROL.search("".join(texts)):
                continue
            score = judge("\n".join(texts)) - 1.5 * _CLOSE * (is_short and encoding in RARE_JUDGES)
            first = readings.setdefault(texts, _Reading(encoding, texts, judge, score))
            if score > first.score:
                readings[texts] = first._replace(judge=judge, score=score)
    if not readings:
        return [next(iter(JUDGES))]
    best, *others = ranked = sorted(readings.values(), key=lambda reading: -reading.score)
    if best.score < _CONVINCING:
        return [reading.encoding for reading in ranked[:_MOST_CANDIDATES]]
    close = [best.encoding, *(other.encoding for other in others if _is_close(best, other))]
    if is_short and best.encoding == "cp1252" and _GERMAN.fullmatch(" ".join(best.texts)):
        close = [encoding for encoding in close if encoding not in _DOS_AND_MAC]
    return (_second_opinion(words, close) if len(close) > 1 and not is_short else close)[:_MOST_CANDIDATES]


def _is_close(best: _Reading, other: _Reading) -> bool:
    """Related encodings agree on most words, so the words in which they differ are also weighed alone."""
    # In a long list, two words that no language explains are a small share but enough.
    if best.score - other.score >= min(_CLOSE, max(0.03, 1 / len(best.texts))):
        return False
    pairs = [(one, two) for texts in zip(best.texts, other.texts, strict=True) for one, two in _differing(*texts)]
    ours, theirs = ("\n".join(side) for side in zip(*pairs, strict=True))
    return best.judge(ours) - other.judge(theirs) < 3 * _CLOSE


def _differing(one: str, other: str) -> list[tuple[str, str]]:
    return [(a, b) for a, b in zip(one.split(" "), other.split(" "), strict=True) if a != b]


def _second_opinion(words: list[bytes], encodings: list[str]) -> list[str]:
    import chardet

    names = {encoding: _DETECTOR_NAMES.get(encoding, encoding) for encoding in encodings}
    text, first = b"\n".join(words), names[encodings[0]]
    found = chardet.detect_all(
        text, True, include_encodings=names.values(), no_match_encoding=first, compat_names=False
    )
    confidence = {item["encoding"]: item["confidence"] for item in found}
    best, second = sorted(encodings, key=lambda encoding: -confidence.get(names[encoding], 0))[:2]
    is_clear = confidence.get(names[best], 0) > _CLEAR * confidence.get(names[second], 0)
    # It knows little of text in capitals, and takes that for another encoding's small letters.
    return [best] if is_clear and not {best, encodings[0]} & RARE_JUDGES.keys() else encodings
