"""Finds the encoding of a text file. General detectors misjudge short files, so this knows only the likely ones."""

import codecs
import io
import re
import unicodedata
from collections.abc import Callable
from contextlib import suppress
from typing import IO, NamedTuple

ENCODINGS = {
    "utf-8-sig": "UTF-8",
    "utf-16": "UTF-16",
    "utf-16-le": "UTF-16 LE",
    "utf-16-be": "UTF-16 BE",
    "utf-32": "UTF-32",
    "cp1252": "Windows-1252",
    "gb18030": "GB18030",
    "cp1251": "Windows-1251",
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 64 * 1024
_SIGNS = "×°–—µ±§²³½¼¾®™€„“”‘’´«»·…№\u00a0"
_WORD = re.compile(r"[^\W\d_]+|[^\x00-\x7f]")


class Guess(NamedTuple):
    """`rival` is another encoding that reads the file about as well."""

    encoding: str
    rival: str | None = None


def guess_encoding(file: IO[bytes]) -> Guess:
    file.seek(0)
    head = file.read(_SAMPLE)
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return Guess(encoding)
    if head.count(0) > len(head) / 8:
        return Guess("utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be")
    sample = _non_ascii_lines(file)
    with suppress(UnicodeDecodeError):
        sample.decode("utf-8")
        return Guess("utf-8-sig")
    # Mostly UTF-8 with a few bad bytes is a damaged file, which reading will report by line.
    lenient = sample.decode("utf-8", errors="replace")
    if 4 * lenient.count("\ufffd") < sum(character > "\x7f" for character in lenient):
        return Guess("utf-8-sig")
    scores = {encoding: _score(sample, encoding, judge) for encoding, judge in _JUDGES.items()}
    best, second = sorted(scores, key=lambda encoding: -scores[encoding])[:2]
    return Guess(best, second if scores[best] - scores[second] < 0.15 else None)


def open_text(file: IO[bytes], encoding: str | None = None) -> io.TextIOWrapper:
    encoding = encoding or guess_encoding(file).encoding
    file.seek(0)
    return io.TextIOWrapper(file, encoding, "replace", newline="")


def _non_ascii_lines(file: IO[bytes]) -> bytes:
    """The first umlaut of a long list may be near its end."""
    file.seek(0)
    sample = bytearray()
    while len(sample) < _SAMPLE and (block := file.read(1 << 20) + file.readline(1 << 20)):
        if not block.isascii():
            sample += b"\n".join([line for line in block.splitlines() if not line.isascii()][:1000]) + b"\n"
    return bytes(sample)


def _score(sample: bytes, encoding: str, judge: Callable[[str], float]) -> float:
    """How much of the non-ASCII text looks like words of the encoding's languages, from 0 to 1."""
    try:
        text = sample.decode(encoding)
    except UnicodeDecodeError:
        return -1
    words = [word for word in _WORD.findall(text) if not word.isascii()]
    return sum(judge(word) * len(word) for word in words) / max(1, sum(map(len, words)))


def _has_usual_case(word: str) -> bool:
    return word.islower() or word.replace("ß", "").isupper() or word.istitle()


def _western(word: str) -> float:
    accented = [character for character in word if character > "\x7f" and character not in _SIGNS + "Øø"]
    if not accented:
        return 1
    if len(word) == 1:
        return 0.7 if word in "àéÄÖÜ" else 0
    return (
        (1 if _has_usual_case(word) else 0.3) if 2 * len(accented) <= len(word) + 1 and len(accented) < len(word) else 0
    )


def _cyrillic(word: str) -> float:
    if len(word) == 1:
        return 0.8 if word in _SIGNS + "хХивскоуя" else 0.4 * ("А" <= word <= "я")
    if not all("А" <= character <= "я" or character in "Ёё" for character in word) or not _has_usual_case(word):
        return 0
    return 1 if set(word.lower()) & set("аеиоуыэюяё") else 0.6


def _chinese(word: str) -> float:
    def common(character: str) -> float:
        code = character.encode("gb2312", errors="ignore")
        if not code:
            return 0.5 * (character in "Ø–—µ")
        return 1 if 0xB0 <= code[0] <= 0xD7 or code[0] <= 0xA3 or "GREEK" in unicodedata.name(character, "") else 0.2

    characters = [character for character in word if character > "\x7f"]
    # Two accented letters inside a Latin word also make one Chinese character.
    inside_latin = re.search(r"[a-z]{2}[^\x00-\x7f]|[^\x00-\x7f][a-z]{2}", word) is not None
    return (0.5 if inside_latin else 1) * sum(map(common, characters)) / len(characters)


_JUDGES = {"cp1252": _western, "gb18030": _chinese, "cp1251": _cyrillic}
