"""The first steps of reading a designation, the same for every standard."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache

from .errors import DesignationError, UnsupportedStandardError
from .messages import Message
from .shape import BOTH, Kind

MAX_LENGTH = 200

_LOOK_ALIKES = str.maketrans(
    dict.fromkeys("×✕✖⨯∗*·⋅", "×")
    | dict.fromkeys("‐‑‒–—―−﹘﹣_", "-")
    | dict.fromkeys("º˚", "°")
    | dict.fromkeys("Øø⌀∅Φφ″\"'“”„‘’«»", " ")
    | dict(zip("хХНКМАЕРСеаскрΧχ[]。", "xXHKMAEPCeackpXx().", strict=True))
)
_MEMBER_WORDS = (
    (BOTH, r"花键副|花键[连联][接结]|(?:fitted )?splined connection|passverzahnung|zahnwellen-?verbindung"),
    (
        (Kind.INTERNAL,),
        r"内花键|花键套|花键孔|花键毂|(?:zahn|keil)?naben?(?:profil)?|hub|internal|innen(?:verzahnung)?|female",
    ),
    (
        (Kind.EXTERNAL,),
        r"外花键|花键轴|(?:zahn|keil)?wellen?(?:profil)?|shaft|external|au(?:ss|ß)en(?:verzahnung)?|male",
    ),
)
_FILLERS = (
    r"渐开线|矩形|花键|involute|straight[ -]sided|spline[sd]?|verzahnung|profile?"
    r"|nach|gem(?:äß|\.)|acc(?:ording|\.)?(?: to)?|per|mm"
)
_OTHER_STANDARD = re.compile(
    r"(?<![a-z])(?:(?:ANSI|ASA)[ -]*B? ?92(?:\.\d+[a-z]?)?|B92\.\d[a-z]?"
    r"|(?:DIN(?: ISO)?|ISO|JIS|GOST|ГOCT|ГОCТ|SAE|BS|NF|UNI|GB(?: ?/? ?T)?)[ -]*(?:[BDEJ] ?)?\d{2,}(?:[.-]\d+)?"
    r"|ANSI[ -]*B ?\d+(?:\.\d+)?|(?:ANSI|SAE|GOST|JIS)(?![a-z]{3}))",
    re.IGNORECASE,
)
_POWER_TAKE_OFF = re.compile(
    r"(?<![a-z])(?:P\.?T\.?O(?![a-z])|power take[ -]?off|zapfwelle|ISO[ -]*500(?!\d))", re.IGNORECASE
)
_FRACTIONS = {ord(sign): " " + unicodedata.normalize("NFKC", sign).replace("⁄", "/") for sign in "¼½¾⅛⅜⅝⅞"}


def normalise(text: str) -> str:
    """Bring look-alike characters, decimal commas and white space to one form.

    >>> normalise("Ｗ２５ х 1,25*18")
    'W25 x 1.25×18'
    """
    if len(text) > MAX_LENGTH:
        raise DesignationError(Message("A designation has at most %(limit)s characters.", limit=MAX_LENGTH))
    text = text.translate(_LOOK_ALIKES) if text.isascii() else _fold_other_scripts(text)
    # An inch size such as .875 would lose its point with the punctuation around a designation.
    text = re.sub(r"(?<![\w.])\.(?=\d{2,4}(?!\d| ?[xX×]))", "0.", text)
    return " ".join(re.sub(r"(?<=\d),(?=\d)", ".", text).split())


def _fold_other_scripts(text: str) -> str:
    text = text.translate(_FRACTIONS)
    # Folding would turn 2² into 22.
    if odd := next((character for character in text if unicodedata.category(character) == "No"), None):
        raise unreadable(odd)
    text = "".join(character for character in fold_characters(text) if unicodedata.category(character) != "Cf")
    return re.sub(r"(?<=\d)( ?)(?:[齿齒]|Zähne|ZÄHNE)", r"\1z", text)


def fold_characters(text: str) -> str:
    return unicodedata.normalize("NFKC", text.translate(_LOOK_ALIKES)).translate(_LOOK_ALIKES)


def unreadable(part: str) -> DesignationError:
    shown = "".join(character if character.isprintable() else "?" for character in " ".join(part.split())[:40])
    return DesignationError(
        Message(
            "“%(part)s” is not part of a designation. Write one like W 45 x 2 x 21 x 9g or EXT 24z x 2.5m x 30R x 5f.",
            part=shown,
        )
    )


def refuse_other_standards(text: str) -> None:
    """Raise if normalised text, from which the supported standards' names were cut, names another."""
    refuse_power_take_off(text)
    for _, name in other_standards(text):
        raise unsupported(name)


def refuse_power_take_off(text: str) -> None:
    if _POWER_TAKE_OFF.search(text):
        raise unsupported("ISO 500 (PTO)")


def other_standards(text: str) -> Iterator[tuple[re.Match[str], str]]:
    for found in _OTHER_STANDARD.finditer(text):
        name = re.sub(r"^(DIN|ISO|GOST|JIS|SAE|ANSI|BS|UNI)-?(?=\w)", r"\1 ", found[0].upper())
        yield found, name.replace("ГОCТ", "GOST")


def two_standards() -> DesignationError:
    return DesignationError(Message("The text names two standards; a designation belongs to one."))


def unsupported(standard: str) -> UnsupportedStandardError:
    return UnsupportedStandardError(
        Message(
            "%(standard)s is not supported. Enter it as an own spline, with the numbers of its drawing.",
            standard=standard,
        )
    )


def cut_member_words(text: str) -> tuple[str, tuple[Kind, ...]]:
    """Remove words such as “Welle” or “hub”, and return the members that they name."""
    named: set[Kind] = set()
    for kinds, words in _MEMBER_WORDS:
        text, count = _word_pattern(words).subn(" ", text)
        named.update(kinds if count else ())
    return _word_pattern(_FILLERS).sub(" ", text), tuple(kind for kind in Kind if kind in named)


@cache
def _word_pattern(words: str) -> re.Pattern[str]:
    # Chinese words need no boundary; Latin ones must not be the middle of a longer word.
    return re.compile(rf"(?:(?<![a-z])|(?![a-z]))(?:{words})(?:(?![a-wyz])|(?<![a-z]))", re.IGNORECASE)
