"""Form fields for numbers, designations and the calculations' options."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from calculations import DesignationError, InputError, SplineError
from calculations.numeric import read_length
from calculations.options import Option

from ..curation.frozen import Used
from ..language import figures, say
from ..models import Part, Spline
from ..search import find_part, splines_of
from ..text import fold, read_number


class NumberField(forms.FloatField):
    """Takes a decimal comma or point in every language, so that a shared address means the same to everybody."""

    widget = forms.TextInput(attrs={"inputmode": "decimal", "size": 8, "autocomplete": "off"})

    def to_python(self, value: Any) -> Any:
        if isinstance(value, str) and value.strip():
            try:
                value = read_number(value)
            except ValueError:
                raise ValidationError(self.error_messages["invalid"], code="invalid") from None
        return super().to_python(value if not isinstance(value, str) else None)

    def prepare_value(self, value: Any) -> Any:
        return figures(f"{value:.15g}") if isinstance(value, float) else value


class LoadField(NumberField):
    """Refuses 1,500 and 1.500. Read as 1.5 where 1500 was meant, a load would pass every check."""

    def to_python(self, value: Any) -> Any:
        if isinstance(value, str) and re.fullmatch(r"\+?[1-9][0-9]{0,2}[.,][0-9]{3}", fold(value).strip()):
            raise ValidationError(_("This could mean thousands. Leave out the separator, or add a 0 to the decimals."))
        return super().to_python(value)


class LengthField(NumberField):
    """Gives mm. What is typed is in `unit`, unless it names its own, as 1.75 in does."""

    unit = "mm"

    def to_python(self, value: Any) -> Any:
        if isinstance(value, str):
            with suppress(ValueError):
                value = read_length(fold(value.replace("″", '"')), self.unit)
        return super().to_python(value)


class LengthsField(forms.CharField):
    """Several lengths with spaces or semicolons between them."""

    unit = "mm"

    def clean(self, value: Any) -> list[float]:
        one, text = LengthField(), re.sub(r" +(?=mm|in)", "", super().clean(value))
        one.unit = self.unit
        return [one.clean(word.rstrip(",") or word) for word in text.replace(";", " ").split()]


def unit_field() -> forms.ChoiceField:
    return forms.ChoiceField(
        label=gettext_lazy("Unit"), choices=[("mm", "mm"), ("in", gettext_lazy("inch"))], required=False
    )


class DesignationField(forms.CharField):
    """Gives the designations that a text means. Own splines and part numbers work as far as `user` may see them."""

    widget = forms.TextInput(attrs={"size": 38, "autocomplete": "off", "spellcheck": "false"})
    user: Any = None

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.inferred: tuple[str, ...] = ()
        self.part: Part | None = None

    def clean(self, value: Any) -> list[Used]:
        if not (text := super().clean(value)):
            return []
        self.part = find_part(text, self.user)
        if self.part:
            return splines_of(self.part)
        try:
            designation, self.inferred = Spline.objects.visible_to(self.user).parse(text)
        except DesignationError as error:
            raise ValidationError(error_text(error)) from error
        return [Used(designation)]


def error_text(error: SplineError) -> str:
    suggestions = error.suggestions if isinstance(error, DesignationError) else ()
    return f"{say(error.message)} {_('Nearest valid:')} {'; '.join(suggestions)}" if suggestions else say(error.message)


def option_fields(options: Iterable[Option]) -> dict[str, forms.Field]:
    fields: dict[str, forms.Field] = {}
    for option in options:
        common: dict[str, Any] = {"label": say(option.label), "required": False, "initial": option.default}
        if option.choices is not None:
            choices = [(value, figures(say(label))) for value, label in option.choices.items()]
            fields[option.name] = forms.ChoiceField(choices=choices, **common)
        elif option.count is not None:
            fields[option.name] = forms.IntegerField(**common)
        else:
            fields[option.name] = LengthField(label=f"{say(option.label)} (mm)", required=False, initial=option.default)
    return fields


@contextmanager
def errors_on(form: forms.BaseForm, default: str | None = None, **renamed: str) -> Iterator[None]:
    """Show what the calculations or the curation rules refuse at the field that caused it."""
    try:
        yield
    except SplineError as error:
        field = renamed.get(error.field, error.field) if isinstance(error, InputError) else ""
        form.add_error(field if field in form.fields else default, error_text(error))
    except ValidationError as error:
        for field, messages in (error.message_dict if hasattr(error, "error_dict") else {"": error.messages}).items():
            form.add_error(field if field in form.fields else default, ValidationError(messages))


class QueryForm(forms.Form):
    """A form that lives in the address. It is bound once any of its `triggers` is there."""

    triggers: tuple[str, ...] = ()

    def __init__(self, request: Any, **options: Any) -> None:
        asked = any(name in request.GET for name in self.triggers or self.base_fields)
        super().__init__(request.GET if asked else None, initial=request.GET.dict(), **options)
        for field in self.fields.values():
            if isinstance(field, DesignationField):
                field.user = request.user
            elif isinstance(field, LengthField | LengthsField) and request.GET.get("unit") == "in":
                field.unit = "in"

    @property
    def inferred(self) -> list[str]:
        return [
            note for field in self.fields.values() if isinstance(field, DesignationField) for note in field.inferred
        ]
