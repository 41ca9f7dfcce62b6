"""What the company has for making and checking a spline, and what it would have to buy."""

from collections import defaultdict
from itertools import islice
from typing import Any, NamedTuple

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext as _

from calculations import Datasheet, Designation, Kind, SplineError, lookup
from calculations.datasheet import Member
from calculations.designation import ToothForm
from calculations.din5480.sheet import METHOD_OPTIONS
from calculations.gauging import pin_problem

from ..language import number
from ..models import Equipment, EquipmentKind, Spline
from ..models.equipment import CUTTERS, form_in_words
from ..prepared import prepared

_MOST_PINS = 6
# By the method that a datasheet has chosen. Without one, any tool that cuts the member will do.
_TOOLS_FOR = {"hobbing": [EquipmentKind.HOB], "shaping": [EquipmentKind.SHAPER_CUTTER], "cold_rolling": []}


class Need(NamedTuple):
    """`items` include those out of service. `to_buy` is empty if one of them is in service."""

    purpose: str
    label: str
    items: list[Equipment]
    to_buy: str


class CuttingTools:
    """Those in service, for any number of sizes, from one query. A user who may not see tools has none."""

    def __init__(self, user: Any) -> None:
        self.by_form: dict[ToothForm | None, list[Equipment]] = defaultdict(list)
        self.by_size: dict[Designation, list[Equipment]] = defaultdict(list)
        if not user.has_perm("catalog.view_equipment"):
            return
        tools = Equipment.objects.filter(kind__in=[*CUTTERS, EquipmentKind.BROACH], in_service=True)
        for tool in tools.filter(Q(spline=None) | Q(spline__in=Spline.objects.visible_to(user))).with_splines():
            if form := tool.tooth_form:
                self.by_form[form].append(tool)
            # A tool for double teeth or for centring on a diameter does not make the plain size.
            elif (
                tool.spline and (made := tool.spline.resolution.designation) and made.mating_key == made.size.mating_key
            ):
                self.by_size[made.size].append(tool)

    def of(self, size: Designation, form: ToothForm | None) -> list[Equipment]:
        """Those that cut the hub or the shaft of a plain size, whose shaft has this form."""
        return self.by_size.get(size, []) + self.by_form.get(form, [])


@prepared
def _serving(designation: str, form: list[Any] | None, pins: list[float] | None) -> QuerySet[Equipment]:
    cutters = Q(**ToothForm(*form)._asdict()) if form else Q()
    wanted = Q(spline__designation=designation) | cutters | (Q(diameter__range=pins) if pins else Q())
    return Equipment.objects.filter(wanted)


def stock_for(sheet: Datasheet, kind: Kind) -> list[Need]:
    """For a toleranced member, with the method and the pin of its datasheet."""
    designation, member = sheet.parsed.member(kind), sheet.member(kind)
    form, pin = designation.tooth_form(kind), member.pins.diameter if member and member.pins else None
    found = _serving(str(designation), list(form) if form else None, _near(pin) if pin else None)
    possible = (
        [EquipmentKind.BROACH, EquipmentKind.SHAPER_CUTTER]
        if kind is Kind.INTERNAL
        else [*CUTTERS, EquipmentKind.BROACH]
    )
    tools = _TOOLS_FOR.get(sheet.options.get(METHOD_OPTIONS[kind], ""), possible)
    needs = [
        (
            "gauge",
            _("Gauge"),
            [item for item in found if item.kind == EquipmentKind.GAUGE],
            _("A gauge for this spline"),
        )
    ]
    if tools:
        kinds = " / ".join(str(tool.label) for tool in tools[:2])
        to_buy = f"{kinds} ({form_in_words(form)})" if form else kinds
        needs.append(("tool", _("Cutting tool"), [item for item in found if item.kind in tools], to_buy))
    if member and pin:
        needs.append(("pins", _("Pins"), _usable(found, member), f"⌀ {number(pin)} mm"))
    return [
        Need(purpose, label, items, "" if any(item.in_service for item in items) else to_buy)
        for purpose, label, items, to_buy in needs
    ]


def stock_of(spline: Spline) -> list[Need]:
    """With the options that are proposed, or else the approved ones."""
    options = spline.options if spline.proposed_options is None else spline.proposed_options
    try:
        return stock_for(lookup(spline.subject, **options), Kind(spline.member))
    except SplineError:
        return []


def usable_pins(member: Member) -> list[Equipment]:
    """Those in service, the nearest to the datasheet's pin first."""
    pins = Equipment.objects.filter(diameter__range=_near(member.pins.diameter), in_service=True) if member.pins else []
    return _usable(list(pins), member)


def _near(pin: float) -> list[float]:
    return [pin / 3, pin * 3]


def _usable(items: list[Equipment], member: Member) -> list[Equipment]:
    own = member.pins.diameter if member.pins else 0
    pins = [(item.diameter, item) for item in items if item.diameter]
    pins.sort(key=lambda pair: (not pair[1].in_service, abs(pair[0] - own)))
    usable = (item for diameter, item in pins if diameter == own or pin_problem(member.shape, diameter) is None)
    return list(islice(usable, _MOST_PINS))


def approved_without_gauge() -> QuerySet[Spline]:
    gauges = Equipment.objects.filter(spline=OuterRef("pk"), kind=EquipmentKind.GAUGE, in_service=True)
    return Spline.objects.approved().exclude(Exists(gauges)).defer("frozen")
