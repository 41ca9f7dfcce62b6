"""Brings the calculations' English messages and numbers into the active language."""

import re

from django.utils.formats import get_format
from django.utils.translation import gettext

from calculations.messages import Message, format_number


def decimal_mark() -> str:
    return get_format("DECIMAL_SEPARATOR")


def say(text: object) -> str:
    """Translate a message of the calculations; any other text stays as it is."""
    return text.render(gettext, decimal_mark()) if isinstance(text, Message) else str(text)


def figures(text: str) -> str:
    """Put the language's decimal mark into a number or a formula."""
    mark = decimal_mark()
    return text if mark == "." else re.sub(r"(?<=\d)\.(?=\d)", mark, text)


def number(value: float, decimals: int | None = None) -> str:
    return figures(format_number(value, decimals))
