"""The forms of load capacity, and of choosing a spline by it."""

import dataclasses
from collections.abc import Iterable
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from calculations import Designation, Kind
from calculations.capacity import Duty
from calculations.capacity.choosing import CHOOSABLE, Scope
from calculations.capacity.duty import CHOICES
from calculations.capacity.factors import NAMES
from calculations.capacity.geometry import ENTERABLE
from calculations.din5480.sheet import METHOD_OPTIONS

from ..approved_options import declared
from ..language import say
from .fields import DesignationField, LengthField, LoadField, NumberField, QueryForm

METHOD = METHOD_OPTIONS[Kind.EXTERNAL]
DUTY_FIELDS = tuple(field.name for field in dataclasses.fields(Duty))
_FOLDS = (
    (_("Power and speed, in place of torque"), ("power", "speed")),
    (_("Service conditions"), ("driver", "driven", "transverse_force", "bending_moment", "run_in")),
    (_("Wear"), ("treatment", "hardness_hrc", "hardness_hb", "wear_free")),
    (_("Set factors"), tuple(NAMES)),
)


@dataclasses.dataclass(frozen=True)
class Fold:
    title: Any
    fields: list[forms.BoundField]

    @property
    def is_open(self) -> bool:
        """What changes the result is never hidden."""
        return any(field.data or field.errors for field in self.fields)


def _choice(label: Any) -> forms.TypedChoiceField:
    return forms.TypedChoiceField(label=label, required=False, empty_value=None)


class DutyForm(QueryForm):
    """A link may name the spline or some values alone. Nothing is missing until it has a load too."""

    leading: tuple[str, ...] = ()

    torque = LoadField(label=_("Torque (N·m)"), required=False)
    length = LengthField(label=_("Engaged length (mm)"))
    yield_strength = LoadField(label=_("Yield strength (MPa)"), help_text=_("Of the surface layer"))
    tensile_strength = LoadField(label=_("Tensile strength (MPa)"), help_text=_("Of the weaker member"))
    power = LoadField(label=_("Power (kW)"), required=False)
    speed = LoadField(label=_("Speed (1/min)"), required=False)
    driver = _choice(_("Driver"))
    driven = _choice(_("Driven machine"))
    transverse_force = _choice(_("Transverse force"))
    bending_moment = LoadField(label=_("Bending moment (N·m)"), required=False)
    run_in = forms.BooleanField(label=_("Run in"), required=False)
    treatment = _choice(_("Heat treatment"))
    hardness_hrc = NumberField(label=_("Hardness (HRC)"), required=False)
    hardness_hb = NumberField(label=_("Hardness (HB)"), required=False, help_text=_("Only if not hardened"))
    wear_free = forms.BooleanField(label=_("Must not wear in the long term"), required=False)

    def __init__(self, request: Any) -> None:
        super().__init__(request)
        self.is_asked = "torque" in request.GET or "power" in request.GET
        for name, choices in CHOICES.items():
            self._offer(name, _("Not stated"), choices.items())
        for name, (symbol, label) in NAMES.items():
            self.fields[name] = NumberField(label=symbol.replace("_", ""), required=False, help_text=say(label))
        for field in self.fields.values():
            field.required &= self.is_asked

    def _offer(self, name: str, blank: Any, choices: Iterable[tuple[str, str]]) -> None:
        """Django's copy of a field has a widget of its own, so no other form sees these choices."""
        field: Any = self.fields[name]
        offered = [("", blank), *((key, say(label)) for key, label in choices)]
        (field if isinstance(field, forms.ChoiceField) else field.widget).choices = offered

    def duty(self) -> Duty:
        return Duty(**{name: self.cleaned_data[name] for name in DUTY_FIELDS})

    @property
    def duty_query(self) -> dict[str, str]:
        """As typed, for a link to the other page."""
        return {name: self.data[name] for name in DUTY_FIELDS if self.data.get(name)}

    @property
    def main_fields(self) -> list[forms.BoundField]:
        folded = {name for _title, names in _FOLDS for name in names}
        names = dict.fromkeys([*self.leading, *self.fields])
        return [self[name] for name in names if name not in folded]

    @property
    def folds(self) -> list[Fold]:
        return [Fold(title, [self[name] for name in names]) for title, names in _FOLDS]


class CapacityForm(DutyForm):
    leading = ("d",)

    d = DesignationField(label=_("Designation or part number"))

    def __init__(self, request: Any) -> None:
        super().__init__(request)
        # Its choices depend on the spline, so the calculations check it.
        self.fields[METHOD] = forms.CharField(required=False, empty_value=None, widget=forms.Select)
        for name, (_symbol, label) in ENTERABLE.items():
            self.fields[name] = LengthField(label=f"{say(label)} (mm)", required=False, help_text=_("From the drawing"))

    def keep_for(self, designation: Designation | None, gaps: Iterable[str]) -> None:
        """Only the fields that this spline needs. A dimension that was typed stays, to say why it may not."""
        options = declared(designation) if designation else []
        if method := next((option for option in options if option.name == METHOD), None):
            self[METHOD].label = say(method.label)
            self._offer(METHOD, _("As approved, or as usual"), (method.choices or {}).items())
        else:
            del self.fields[METHOD]
            self.errors.pop(METHOD, None)
        for name in ENTERABLE.keys() - gaps:
            if not self.data.get(name):
                del self.fields[name]

    def given(self, *names: str) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in names if name in self.fields}


class ChooseForm(DutyForm):
    least_diameter = LengthField(label=_("Diameter from (mm)"), required=False, help_text=_("Over the shaft's teeth"))
    greatest_diameter = LengthField(label=_("Diameter up to (mm)"), required=False)
    standard = _choice(_("Standard"))

    def __init__(self, request: Any) -> None:
        super().__init__(request)
        self._offer("standard", _("All"), ((key, standard.name) for key, standard in CHOOSABLE.items()))

    def scope(self) -> Scope:
        return Scope(*(self.cleaned_data[name] for name in Scope._fields))
