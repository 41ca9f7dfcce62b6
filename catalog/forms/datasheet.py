"""The pickers above a datasheet, and the tolerance lookup."""

from functools import cached_property, lru_cache
from html import escape
from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple

from django import forms
from django.forms.utils import flatatt
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from calculations import Designation, InputError, Kind, standard_of
from calculations.options import Option, Options
from calculations.standard import SplineSystem

from ..approved_options import DEFAULT, explicit
from ..language import Language, active, say
from .fields import option_fields

_DEFAULT_FORMS: dict[tuple[Any, ...], str] = {}


class OptionsForm(forms.Form):
    """Always bound. What the address leaves out has its value at the `start`, and what it leaves empty its default."""

    def __init__(self, options: list[Option], query: Any, start: Options | None = None) -> None:
        self.options = options
        self.start = {option.name: (start or {}).get(option.name, option.default) for option in options}
        values = ((option, query.get(option.name, self.start[option.name])) for option in options)
        super().__init__({o.name: o.default if value in ("", DEFAULT) else value for o, value in values})
        self.fields.update(option_fields(options))

    @cached_property
    def chosen(self) -> dict[str, Any]:
        """The values that differ from those at the start, as typed."""
        return {option.name: self.data[option.name] or DEFAULT for option in self.options if self._departs(option)}

    def _departs(self, option: Option) -> bool:
        try:
            return option.read(self.data[option.name]) != self.start[option.name]
        except InputError:
            return True

    @property
    def is_refused(self) -> bool:
        return bool(self.chosen and self.errors)

    @property
    def html(self) -> str:
        """Kept while every option is at its default, since nearly every datasheet then has the same form."""
        if self.chosen or any(self.data[option.name] != option.default for option in self.options):
            return self.render()
        key = active(), *((o.name, o.label, o.default, o.count, *(o.choices or {}).items()) for o in self.options)
        return _DEFAULT_FORMS.get(key) or _DEFAULT_FORMS.setdefault(key, self.render())

    @property
    def values(self) -> dict[str, Any]:
        """Of a valid form: every option, for a lookup that must not fill in approved ones."""
        return explicit(self.cleaned_data)


class Offer(NamedTuple):
    by_text: dict[str, Any]
    html: str


class WrittenSelect(forms.Select):
    """With its options written once, since writing 192 tolerances takes longer than the rest of the datasheet."""

    options_html = ""

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        chosen = f'<option value="{escape(value or "")}"'
        options = self.options_html.replace(chosen, f"{chosen} selected", 1)
        return SafeString(f'<select name="{name}"{flatatt(attrs or {})}>{options}</select>')


@lru_cache(maxsize=256)
def _offer(system: SplineSystem, kind: Kind, tolerances: tuple[Any, ...], language: Language) -> Offer:
    by_text = {text: item for item in tolerances if (text := str(item or ""))}
    described = ((*system.describe(item, kind), text) for text, item in by_text.items())
    html = '<option value="">–</option>'
    for group, items in groupby(described, itemgetter(0)):
        options = "".join(
            f'<option value="{escape(text)}">{escape(language.say(label))}</option>' for _, label, text in items
        )
        html += f'<optgroup label="{escape(language.say(group))}">{options}</optgroup>' if group else options
    return Offer(by_text, html)


class ToleranceField(forms.ChoiceField):
    def __init__(self, kind: Kind, offer: Offer) -> None:
        super().__init__(label=say(kind.label), required=False, widget=WrittenSelect)
        self.offer, self.widget.options_html = offer, offer.html

    def valid_value(self, value: str) -> bool:
        return value in self.offer.by_text


class MembersForm(forms.Form):
    """A tolerance for the hub, the shaft or both, and the form of the teeth where the size leaves that open."""

    def __init__(self, designation: Designation, query: Any) -> None:
        self.designation, self.system = designation, standard_of(designation)
        self.forms = self.system.forms(designation)
        initial = {kind.value: str(designation.tolerance(kind) or "") for kind in Kind}
        initial["form"] = next((key for key, (_label, result) in self.forms.items() if result == designation), "")
        super().__init__(query if any(name in query for name in initial) else None, initial=initial)
        if self.forms:
            choices = [("", "–"), *((key, say(label)) for key, (label, _result) in self.forms.items())]
            self.fields["form"] = forms.ChoiceField(label=_("Root and fit"), choices=choices, required=False)
        self.offered = {}
        for kind in Kind:
            # A field that is written stays on offer, also where the standard does not list it.
            every = (*self.system.tolerances(designation, kind), designation.tolerance(kind))
            if (offer := _offer(self.system, kind, tuple(dict.fromkeys(filter(None, every))), active())).by_text:
                self.offered[kind], self.fields[kind.value] = offer.by_text, ToleranceField(kind, offer)

    def is_valid(self) -> bool:
        return bool(self.fields) and super().is_valid()

    def picked(self) -> Designation:
        """With no tolerance picked, the same members at nominal size."""
        chosen = self.cleaned_data
        members = {kind: every[chosen[kind.value]] for kind, every in self.offered.items() if chosen[kind.value]}
        teeth = self.forms[chosen["form"]][1] if chosen.get("form") else self.designation
        return teeth.with_members(members or dict.fromkeys(self.designation.kinds))
