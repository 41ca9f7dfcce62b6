"""The filters of lists. Pages and API use the same ones."""

from contextlib import suppress
from typing import Any

import django_filters as filters
from django import forms
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext_lazy as _

from calculations import ALL_STANDARDS, Kind
from calculations.errors import DesignationError
from calculations.numeric import INCH
from calculations.own import OwnSplines

from . import search
from .curation import progress, unapproved
from .curation.workbench import OpenTexts
from .filter_sets import Filters
from .forms.fields import NumberField
from .importing import log
from .models import (
    Counted,
    Equipment,
    EquipmentKind,
    ImportRun,
    IncompleteSpline,
    Link,
    LinkState,
    Part,
    Size,
    Spline,
    Status,
    Tally,
)
from .models.splines import Member
from .models.standards import Origin
from .own_names import name_key

_STANDARDS = [(key, standard.name) for key, standard in ALL_STANDARDS.items()]


class NumberFilter(filters.Filter):
    field_class = NumberField


class WholeFilter(filters.Filter):
    field_class = forms.IntegerField


class SizeFilter(Filters):
    standard = filters.ChoiceFilter("standard_id", choices=_STANDARDS, label=_("Standard"), empty_label=_("All"))
    module = NumberFilter(label=_("Module"))
    teeth = WholeFilter(label=_("Number of teeth"))
    pitch = NumberFilter(method="of_pitch", label=_("Diametral pitch"), min_value=0.1)
    alpha = NumberFilter("pressure_angle", label=_("Pressure angle"))
    reference_min = NumberFilter("reference_diameter", "gte", label=_("Reference diameter from"))
    reference_max = NumberFilter("reference_diameter", "lte", label=_("Reference diameter to"))
    major_min = NumberFilter("major_diameter", "gte", label=_("Major diameter from"))
    major_max = NumberFilter("major_diameter", "lte", label=_("Major diameter to"))
    minor_min = NumberFilter("minor_diameter", "gte", label=_("Minor diameter from"))
    minor_max = NumberFilter("minor_diameter", "lte", label=_("Minor diameter to"))
    origin = filters.ChoiceFilter(choices=Origin.choices, label=_("Origin"), empty_label=_("All"))
    approved = filters.BooleanFilter(method="only_approved", widget=forms.CheckboxInput, label=_("Approved only"))

    def of_pitch(self, sizes: QuerySet[Size], name: str, pitch: float) -> QuerySet[Size]:
        return sizes.filter(module=INCH / pitch)

    def only_approved(self, sizes: QuerySet[Size], name: str, value: bool) -> QuerySet[Size]:
        return sizes.filter(**{name: True}) if value else sizes


class SplineFilter(Filters):
    q = filters.CharFilter(method="spelled", label=_("Designation"), max_length=200)
    status = filters.ChoiceFilter(choices=Status.choices, label=_("Status"), empty_label=_("All"))
    standard = filters.ChoiceFilter(
        choices=[*_STANDARDS, (OwnSplines.key, _("Own spline"))], label=_("Standard"), empty_label=_("All")
    )
    member = filters.ChoiceFilter(choices=Member.choices, label=_("Member"), empty_label=_("All"))
    module = NumberFilter(label=_("Module"))
    teeth = WholeFilter(label=_("Number of teeth"))
    major_min = NumberFilter("major_diameter", "gte", label=_("Major diameter from"))
    major_max = NumberFilter("major_diameter", "lte", label=_("Major diameter to"))
    mine = filters.BooleanFilter(method="proposed_by_user", widget=forms.CheckboxInput, label=_("Proposed by me"))
    import_id = WholeFilter(method="linked_by", widget=forms.HiddenInput, min_value=0, max_value=2**62)

    def linked_by(self, splines: QuerySet[Spline], name: str, pk: int) -> QuerySet[Spline]:
        run = ImportRun.objects.filter(pk=pk).first()
        return splines.filter(pk__in=log.linked_splines(run)) if run else splines.none()

    def proposed_by_user(self, splines: QuerySet[Spline], name: str, value: bool) -> QuerySet[Spline]:
        return splines.filter(proposed_by=self.request.user.pk or 0) if value else splines

    def spelled(self, splines: QuerySet[Spline], name: str, text: str) -> QuerySet[Spline]:
        return splines.filter(spline_matching(text))


def spline_matching(text: str) -> Q:
    """The splines that a designation in any spelling covers, or whose text holds a piece of one."""
    try:
        designation = Spline.objects.parse(text).designation
    except DesignationError:
        return Q(*(Q(designation__icontains=word) | Q(name_key__contains=name_key(word)) for word in _words(text)))
    if designation.is_complete:
        return Q(designation__in=[designation.member_text(kind) for kind in designation.kinds])
    return Q(size_designation=str(designation.size), member__in=[kind.value for kind in designation.kinds])


def links_matching(text: str) -> list[QuerySet[Link]]:
    """A size covers its incomplete links, and a toleranced designation those that say just that."""
    found: list[QuerySet[Link]] = [Link.objects.filter(spline__in=Spline.objects.filter(spline_matching(text)))]
    try:
        designation = Spline.objects.parse(text).designation
    except DesignationError:
        incomplete = IncompleteSpline.objects.filter(*(Q(designation__icontains=word) for word in _words(text)))
        found.append(search.written_with(Link.objects.open().in_state(LinkState.UNRESOLVED), text))
    else:
        exact = IncompleteSpline.objects.filter(designation=str(designation))
        incomplete = exact if designation.is_complete else IncompleteSpline.objects.of_size(designation)
    return [*found, Link.objects.filter(incomplete__in=incomplete)]


def _words(text: str) -> list[str]:
    return search.search_term(text).replace("×", " x ").split()[:12]


class PartFilter(Filters):
    q = filters.CharFilter(method="containing", label=_("Any text contains"), max_length=200)
    number = filters.CharFilter(method="starting", label=_("Number starts with"), max_length=200)
    designation = filters.CharFilter(method="using", label=_("Spline"), max_length=200)
    written = filters.CharFilter(method="with_text", widget=forms.HiddenInput, max_length=200)
    state = filters.ChoiceFilter(
        method="with_link",
        choices=[*LinkState.choices, (Status.APPROVED.value, Status.APPROVED.label)],
        label=_("Has a link that is"),
        empty_label=_("All"),
    )
    active = filters.TypedChoiceFilter(
        choices=[("", _("All")), ("true", _("Active")), ("false", _("Inactive"))],
        coerce=lambda text: text == "true",
        label=_("Status"),
    )

    def containing(self, parts: QuerySet[Part], name: str, text: str) -> QuerySet[Part]:
        return search.containing_anywhere(parts, text)

    def starting(self, parts: QuerySet[Part], name: str, text: str) -> QuerySet[Part]:
        return search.starting_with(parts, text)

    def using(self, parts: QuerySet[Part], name: str, text: str) -> QuerySet[Part]:
        # A union, because each kind of link has an index of its own.
        first, *others = (links.order_by().values("part") for links in links_matching(text))
        return parts.filter(pk__in=first.union(*others, all=True))

    def with_text(self, parts: QuerySet[Part], name: str, text: str) -> QuerySet[Part]:
        return parts.filter(pk__in=Link.objects.filter(text=text).values("part"))

    def with_link(self, parts: QuerySet[Part], name: str, state: str) -> QuerySet[Part]:
        links = Link.objects.filter(spline__status=state) if state in Status.values else Link.objects.in_state(state)
        if progress.is_common(state):
            # Going through the parts in order soon fills a page. SQLite would first collect and sort all that match.
            return parts.filter(Exists(links.filter(part=OuterRef("pk"))))
        return parts.filter(pk__in=links.values("part"))


class LinkFilter(Filters):
    q = filters.CharFilter(method="containing", label=_("Number or name contains"), max_length=200)
    inactive = filters.BooleanFilter(method="with_inactive", widget=forms.CheckboxInput, label=_("Also inactive parts"))

    def containing(self, links: QuerySet[Link], name: str, text: str) -> QuerySet[Link]:
        return search.containing(links, text, "part__")

    def with_inactive(self, links: QuerySet[Link], name: str, value: Any) -> QuerySet[Link]:
        return links if value else links.filter(part__active=True)


class OpenLinkFilter(LinkFilter):
    text = filters.CharFilter(method="written", label=_("Text contains"), max_length=200)
    state = filters.ChoiceFilter(
        method="in_state",
        choices=[
            *((state.value, state.label) for state in (LinkState.UNRESOLVED, LinkState.INCOMPLETE)),
            (LinkState.RESOLVED.value, _("Needs review")),
        ],
        label=_("State"),
        empty_label=_("All"),
    )

    def written(self, links: QuerySet[Link], name: str, text: str) -> QuerySet[Link]:
        return search.written_with(links, text)

    def in_state(self, links: Any, name: str, state: str) -> QuerySet[Link]:
        return links.in_state(state)

    def texts(self) -> OpenTexts:
        """Tallies know nothing of the parts but whether they are active."""
        if not self.is_valid():
            return OpenTexts(Link.objects.none(), None)
        asked = self.form.cleaned_data
        if asked["q"]:
            return OpenTexts(self.qs, None)
        # The text is left to the tallies: asked of the links too, it leads PostgreSQL away from their index.
        links = self.with_inactive(self.queryset, "inactive", asked["inactive"])
        tallies: Any = Tally.objects.of(Counted.OPEN).filter(Q() if asked["inactive"] else Q(active=True))
        if state := asked["state"]:
            links, tallies = self.in_state(links, "state", state), tallies.filter(state=state)
        tallies = search.written_with(tallies, asked["text"])
        return OpenTexts(links, tallies)


class ReadingFilter(Filters):
    text = filters.CharFilter(lookup_expr="icontains", label=_("Text contains"), max_length=200)
    removed = filters.BooleanFilter(method="with_removed", widget=forms.CheckboxInput, label=_("Also those taken back"))

    def with_removed(self, readings: QuerySet[Any], name: str, value: Any) -> QuerySet[Any]:
        return readings if value else readings.filter(removed_at=None)


class UnapprovedLinkFilter(LinkFilter):
    status = filters.ChoiceFilter(
        "spline__status",
        choices=[(status.value, status.label) for status in unapproved.STATUSES],
        label=_("Status"),
        empty_label=_("All"),
    )

    def containing(self, links: QuerySet[Link], name: str, text: str) -> QuerySet[Link]:
        # Parts first, or SQLite would look up the part of every link.
        return links.filter(part__in=search.containing(Part.objects.all(), text))

    def filter_queryset(self, queryset: QuerySet[Link]) -> QuerySet[Link]:
        links, asked = super().filter_queryset(queryset), self.form.cleaned_data
        if asked.get("q"):
            return links
        statuses = [asked["status"]] if asked.get("status") else unapproved.STATUSES
        return unapproved.SelectedLinks.of(links, unapproved.Selection(statuses, asked["inactive"]))


class EquipmentFilter(Filters):
    q = filters.CharFilter(method="containing", label=_("Number, location or note contains"), max_length=200)
    kind = filters.ChoiceFilter(choices=EquipmentKind.choices, label=_("Kind"), empty_label=_("All"))
    designation = filters.CharFilter(method="serving", label=_("Spline"), max_length=200)
    state = filters.ChoiceFilter(
        method="in_state",
        choices=[("in_service", _("In service")), ("out_of_service", _("Out of service")), ("overdue", _("Overdue"))],
        label=_("Status"),
        empty_label=_("All"),
    )

    def containing(self, items: QuerySet[Equipment], name: str, text: str) -> QuerySet[Equipment]:
        return search.containing(items, text)

    def serving(self, items: QuerySet[Equipment], name: str, text: str) -> QuerySet[Equipment]:
        wanted = Q(spline__in=Spline.objects.filter(spline_matching(text)))
        with suppress(DesignationError):
            designation = Spline.objects.parse(text).designation
            for kind in designation.kinds:
                if form := designation.tooth_form(kind):
                    known = {field: value for field, value in form._asdict().items() if value}
                    wanted |= Q(**known) & (~Q(kind=EquipmentKind.HOB) if kind is Kind.INTERNAL else Q())
        return items.filter(wanted)

    def in_state(self, items: Any, name: str, state: str) -> QuerySet[Equipment]:
        return items.overdue() if state == "overdue" else items.filter(in_service=state == "in_service")
