"""Choices that a designation leaves open, described as data so that any front end can ask for them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from . import terms
from .errors import InputError
from .messages import Message, format_number
from .numeric import read_length, require_choice, require_count, require_length
from .shape import Kind

Options = Mapping[str, Any]


@dataclass(frozen=True)
class Option:
    """One of `choices` (value to label), a whole number in `count`, or else a length in mm, or with “in”."""

    name: str
    label: Message
    choices: Mapping[str, str] | None = None
    count: range | None = None
    default: Any = None

    @classmethod
    def among(cls, name: str, label: Message, values: Iterable[float | str], default: float | str) -> "Option":
        """A choice of numbers or letters that are their own labels."""

        def write(value: float | str) -> str:
            return value if isinstance(value, str) else format_number(value)

        return cls(name, label, {write(value): write(value) for value in values}, default=write(default))

    def read(self, value: Any) -> Any:
        if value is None or value == "":
            return self.default
        if self.choices is not None:
            return require_choice(str(value), self.choices, self.name)
        try:
            number = float(str(value).replace(",", ".")) if self.count is not None else read_length(str(value))
        except ValueError:
            raise InputError(Message("Enter a number."), self.name) from None
        if self.count is not None:
            return require_count(number, self.count[0], self.count[-1], self.name)
        return require_length(number, self.name)


PIN_OPTIONS = {
    Kind.INTERNAL: Option("internal_pin", terms.of_hub(terms.PIN_DIAMETER)),
    Kind.EXTERNAL: Option("external_pin", terms.of_shaft(terms.PIN_DIAMETER)),
}
SPAN_OPTION = Option("k", terms.TEETH_SPANNED, count=range(1, 201))


def gauging_options(kinds: tuple[Kind, ...]) -> list[Option]:
    return [PIN_OPTIONS[kind] for kind in kinds] + ([SPAN_OPTION] if Kind.EXTERNAL in kinds else [])


def read_options(declared: Iterable[Option], given: Options) -> dict[str, Any]:
    """Check `given` and fill in defaults. An option that does not apply is an error, not ignored."""
    values = {option.name: option.read(given.get(option.name)) if given else option.default for option in declared}
    for name, value in given.items():
        if name not in values and value not in (None, ""):
            raise InputError(
                Message("This option does not apply to the designation; it takes %(names)s.", names=list(values)), name
            )
    return values
