"""One way to tidy and to compare what users type."""

import re
import unicodedata

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\u00ad"))
UNSTORABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def tidy(text: str) -> str:
    """One line with single spaces and without invisible marks.

    >>> tidy(" Input\\u00a0 end\\n")
    'Input end'
    """
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    return " ".join(text.split())


def fold(text: str) -> str:
    """The form in which text is compared. Done here, it is the same in every database, for every alphabet.

    >>> fold("GRÖSSE") == fold("Größe"), fold("ＡＢ-１")
    (True, 'ab-1')
    """
    if text.isascii():
        return text.lower()
    return unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", text).casefold())


def search_term(text: str) -> str:
    return fold(UNSTORABLE.sub("", tidy(text)))


def read_number(text: str) -> float:
    """A number with a decimal point or comma, in any width of digits.

    >>> read_number("−１,25")
    -1.25
    """
    text = fold(text).strip().replace(",", ".").replace("−", "-")
    if "_" in text:
        raise ValueError(text)
    return float(text)
