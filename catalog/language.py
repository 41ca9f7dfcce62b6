"""Brings the calculations' English messages and numbers into the active language."""

import re
from functools import cache, lru_cache

from django.utils import translation
from django.utils.formats import get_format

from calculations.messages import Message, format_number

_DECIMAL_POINT = re.compile(r"(?<=\d)\.(?=\d)")


class Language:
    """To fetch once for a whole table, since asking which language is active takes longer than translating."""

    def __init__(self, code: str | None) -> None:
        self.code = code
        self.translate = lru_cache(maxsize=4096)(self._translate)
        with translation.override(code):
            self.decimal_mark: str = get_format("DECIMAL_SEPARATOR")

    def _translate(self, text: str) -> str:
        with translation.override(self.code):
            return translation.gettext(text)

    def say(self, text: object) -> str:
        """Translate a message of the calculations; any other text stays as it is."""
        return text.render(self.translate, self.decimal_mark) if isinstance(text, Message) else str(text)

    def figures(self, text: str) -> str:
        """Put the decimal mark into a number or a formula."""
        return text if self.decimal_mark == "." else _DECIMAL_POINT.sub(self.decimal_mark, text)

    def number(self, value: float, decimals: int | None = None) -> str:
        return format_number(value, decimals).replace(".", self.decimal_mark)


_language = cache(Language)


def active() -> Language:
    return _language(translation.get_language())


def say(text: object) -> str:
    return active().say(text)


def figures(text: str) -> str:
    return active().figures(text)


def number(value: float, decimals: int | None = None) -> str:
    return active().number(value, decimals)
