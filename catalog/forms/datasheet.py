"""The pickers above a datasheet, and the tolerance lookup."""

from itertools import groupby
from typing import Any

from django import forms
from django.forms.utils import flatatt
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from calculations import Designation, Kind, standard_of
from calculations.options import Option

from ..language import say
from .fields import option_fields


class OptionsForm(forms.Form):
    """Always bound: what the address leaves out has its default."""

    def __init__(self, options: list[Option], query: Any) -> None:
        self.options = options
        super().__init__({option.name: query.get(option.name) or option.default for option in options})
        self.fields.update(option_fields(options))

    @property
    def chosen(self) -> dict[str, Any]:
        """The values that differ from the defaults, as typed."""
        return {option.name: value for option in self.options if (value := self.data[option.name]) != option.default}


class GroupedSelect(forms.Select):
    """Django renders a template for every option, which for 192 tolerances takes longer than the calculation."""

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        def options(choices: Any) -> SafeString:
            marked = ((key, " selected" if key == value else "", label) for key, label in choices)
            return format_html_join("", '<option value="{}"{}>{}</option>', marked)

        blank, *groups = self.choices
        grouped = format_html_join(
            "", '<optgroup label="{}">{}</optgroup>', ((label, options(items)) for label, items in groups)
        )
        return format_html('<select name="{}"{}>{}{}</select>', name, flatatt(attrs or {}), options([blank]), grouped)


class MembersForm(forms.Form):
    """A tolerance for the hub, the shaft or both."""

    def __init__(self, designation: Designation, query: Any) -> None:
        self.designation, self.system = designation, standard_of(designation).fields
        initial = {kind.value: str(designation.tolerance(kind) or "") for kind in Kind}
        super().__init__(query if any(kind.value in query for kind in Kind) else None, initial=initial)
        for kind in Kind:
            by_class = groupby(self.system.all(kind), lambda tolerance: tolerance.grade)
            groups = [
                (_("Class %(grade)s") % {"grade": grade}, [(str(field),) * 2 for field in fields])
                for grade, fields in by_class
            ]
            choices: list[Any] = [("", "–"), *groups]
            self.fields[kind.value] = forms.ChoiceField(
                label=say(kind.label), choices=choices, required=False, widget=GroupedSelect
            )

    def picked(self) -> Designation:
        """With no tolerance picked, the same members at nominal size."""
        members = {kind: field for kind in Kind if (field := self.system.find(kind, self.cleaned_data[kind.value]))}
        return self.designation.with_members(members or dict.fromkeys(self.designation.kinds))
