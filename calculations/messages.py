"""Text for people: English strings that remember their template, so that a caller can translate them."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, Self


def format_number(value: float, decimals: int | None = None) -> str:
    """Write a number with fixed decimals or, by default, without trailing zeros.

    >>> format_number(1.25), format_number(2.0), format_number(2, 3), format_number(-0.0001, 3)
    ('1.25', '2', '2.000', '0.000')
    """
    if decimals is not None:
        return f"{value:z.{decimals}f}"
    return f"{value:z.6f}".rstrip("0").rstrip(".")


class Message(str):
    """An English sentence or label, made from a gettext template and its values.

    >>> Message("Module %(module)s is not one of %(modules)s.", module=7.0, modules=[6, 8.0])
    'Module 7 is not one of 6, 8.'
    """

    template: str
    values: dict[str, Any]

    def __new__(cls, template: str, /, **values: Any) -> Self:
        return cls._made(template, values) if values else cls._plain(template)

    @classmethod
    def _made(cls, template: str, values: dict[str, Any]) -> Self:
        message = super().__new__(cls, _fill(template, values, None, "."))
        message.template = template
        message.values = values
        return message

    @classmethod
    @lru_cache(maxsize=4096)
    def _plain(cls, template: str) -> Any:
        return cls._made(template, {})

    def __getnewargs_ex__(self) -> tuple[tuple[str], dict[str, Any]]:
        return (self.template,), self.values

    def render(self, translate: Callable[[str], str], decimal_mark: str = ".") -> str:
        """Fill the translated template, translating nested messages too."""
        return _fill(self.template, self.values, translate, decimal_mark) if self.values else translate(self.template)


def joined(first: Message, *rest: Message) -> Message:
    """For labels that have commas of their own.

    >>> joined(Message("Hub"), Message("Shaft"), Message("Pin"))
    'Hub · Shaft · Pin'
    """
    return Message("%(first)s · %(rest)s", first=first, rest=joined(*rest)) if rest else first


def _fill(template: str, values: dict[str, Any], translate: Callable[[str], str] | None, decimal_mark: str) -> str:
    text = translate(template) if translate else template
    return text % {name: _write(value, translate, decimal_mark) for name, value in values.items()} if values else text


def _write(value: Any, translate: Callable[[str], str] | None, decimal_mark: str) -> str:
    if translate and isinstance(value, Message):
        return value.render(translate, decimal_mark)
    if isinstance(value, float):
        return format_number(value).replace(".", decimal_mark)
    if isinstance(value, list | tuple):
        return ("; " if decimal_mark == "," else ", ").join(_write(item, translate, decimal_mark) for item in value)
    return str(value)
