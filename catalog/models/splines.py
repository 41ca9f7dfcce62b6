"""The splines that the company uses, and the decisions about them."""

from collections.abc import Callable, Collection
from functools import lru_cache
from typing import Any, Self

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from calculations import Designation, DesignationError, Kind, standard_of
from calculations.designation import Parsed
from calculations.own import from_definition
from calculations.registry import as_parsed

from ..approved_numbers import Approval
from ..links import record_url
from ..own_names import means, name_key
from ..prepared import prepared
from ..remembered import asked_as
from ..resolution import Resolution, Subject, resolution_of
from .base import History, KeyField, LineField, Versioned
from .readings import Reading, ReadingQuerySet, in_force_for

# Only `curation.workflow` may set these.
WORKFLOW_FIELDS = ("status", "successor_id", "frozen", "needs_review", "proposed_by_id", "options", "proposed_options")
_DERIVED_FIELDS = (
    "standard",
    "member",
    "module",
    "teeth",
    "major_diameter",
    "size_designation",
    "mating_key",
    "name_key",
)
_OUTSIDE_WORKFLOW = _("The status of a spline changes only through a decision.")
NOT_EDITABLE = _("Only a draft or a rejected own spline can be edited. Start a new one from its datasheet.")


class Status(models.TextChoices):
    DRAFT = "draft", _("Draft")
    PROPOSED = "proposed", _("Proposed")
    APPROVED = "approved", _("Approved")
    REJECTED = "rejected", _("Rejected")
    DEPRECATED = "deprecated", _("Deprecated")


RELEASED = (Status.APPROVED, Status.DEPRECATED)
_EVERY_STATUS = tuple(Status)
WAITING = Q(status=Status.PROPOSED.value) | Q(needs_review=True) | Q(proposed_options__isnull=False)


class Action(models.TextChoices):
    PROPOSE = "propose", _("Propose")
    APPROVE = "approve", _("Approve")
    REJECT = "reject", _("Reject")
    DEPRECATE = "deprecate", _("Deprecate")
    RECONFIRM = "reconfirm", _("Confirm the new numbers")
    WITHDRAW = "withdraw", _("Withdraw the proposal")
    REINSTATE = "reinstate", _("Reinstate")


class Member(models.TextChoices):
    INTERNAL = Kind.INTERNAL.value, _("Hub")
    EXTERNAL = Kind.EXTERNAL.value, _("Shaft")


def statuses_seen_by(user: Any) -> Collection[str]:
    """Visitors see what was released; work in progress needs a role."""
    return _EVERY_STATUS if user.has_perm("catalog.view_spline") else RELEASED


@prepared
def _named(key: str) -> models.QuerySet[Any, Any]:
    return Spline.objects.filter(name_key=key).order_by().values_list("pk")


@prepared
def _designated(designation: str) -> models.QuerySet["Spline"]:
    return Spline.objects.filter(designation=designation).order_by()


class SplineQuerySet(models.QuerySet["Spline"]):
    def visible_to(self, user: Any) -> Self:
        return self if (seen := statuses_seen_by(user)) is _EVERY_STATUS else self.filter(status__in=seen)

    def approved(self) -> Self:
        return self.filter(status=Status.APPROVED)

    def own_named(self, text: str) -> Designation | None:
        if not _named(key := name_key(text)):
            return None
        stored = self.filter(name_key=key).values_list("own", flat=True).first()
        return from_definition(stored) if stored and means(text, stored["name"]) else None

    def own_names(self) -> Callable[[str], Designation | None]:
        """`own_named` for many texts, with one query."""
        own = {
            key: from_definition(stored)
            for key, stored in self.filter(name_key__isnull=False).values_list("name_key", "own")
        }

        def named(text: str) -> Designation | None:
            found = own.get(name_key(text)) if own else None
            return found if found and means(text, found.name) else None

        return named

    def subject(self, text: str) -> Subject:
        """What to hand to the calculations: the own spline of that name, a remembered reading, or else the text."""
        if own := self.own_named(text):
            return own
        reading = (asked := asked_as(text)) and self._readings().filter(text=asked).first()
        return reading.parsed if reading else text

    def subject_for(self, user: Any, text: str) -> Subject:
        """`subject` among the splines that the user may see. Most texts name none, whoever asks."""
        return self.visible_to(user).subject(text) if asked_as(text) or _named(name_key(text)) else text

    def subjects(self) -> Callable[[str], Subject]:
        """`subject` for many texts, with two queries."""
        own_named, readings = self.own_names(), {reading.text: reading for reading in self._readings()}

        def subject(text: str) -> Subject:
            reading = readings.get(asked_as(text) or "") if readings else None
            return own_named(text) or (reading.parsed if reading else text)

        return subject

    def _readings(self) -> ReadingQuerySet:
        """Those that name a spline, unless it is an own one outside this set."""
        return Reading.objects.in_force().exclude(designation="").filter(Q(spline__name_key=None) | Q(spline__in=self))

    def parse(self, text: str) -> Parsed:
        return as_parsed(self.subject(text))

    def resolve(self, text: str) -> Resolution:
        return resolution_of(self.subject(text))

    def resolve_link(self, text: str) -> Resolution:
        """On a link every reading counts: also that of a plain size, and that a text is no spline."""
        readings = in_force_for(text)
        return readings[0].resolution if readings else resolution_of(self.own_named(text) or text)

    def link_resolver(self) -> Callable[[str], Resolution]:
        """`resolve_link` for many texts."""
        own_named, readings = self.own_names(), {reading.text: reading for reading in Reading.objects.in_force()}

        @lru_cache(maxsize=20_000)
        def resolve(text: str) -> Resolution:
            return readings[text].resolution if text in readings else resolution_of(own_named(text) or text)

        return resolve

    def record_for(self, designation: Designation) -> "Spline":
        """The one record of a toleranced member, made as a draft if there is none."""
        if not self.query.has_filters() and (known := _designated(str(designation))):
            return known[0]
        return self.get_or_create(designation=str(designation), defaults=Spline.describe(designation))[0]

    def update(self, **values: Any) -> int:
        if any(name in WORKFLOW_FIELDS or f"{name}_id" in WORKFLOW_FIELDS for name in values):
            raise ValidationError(_OUTSIDE_WORKFLOW)
        if "own" in values:
            raise ValidationError(NOT_EDITABLE)
        return super().update(**values)


class Spline(Versioned):
    """One toleranced hub or shaft under its canonical designation, or an own spline under its name."""

    designation = models.CharField(_("Designation"), max_length=100, unique=True)
    standard = models.CharField(_("Standard"), max_length=20)
    member = models.CharField(_("Member"), max_length=10, choices=Member)
    module = models.FloatField(_("Module"), null=True)
    teeth = models.PositiveSmallIntegerField(_("Number of teeth"), null=True)
    major_diameter = models.FloatField(_("Major diameter"), null=True)
    size_designation = models.CharField(_("Size"), max_length=80, db_index=True)
    mating_key = models.CharField(max_length=80, db_index=True)
    note = LineField(_("Note"), max_length=500, blank=True)
    # Of an own spline: `OwnDesignation.definition`, and what the spellings of its name have in common.
    own = models.JSONField(_("Own spline"), null=True, blank=True, editable=False)
    name_key = KeyField(null=True, unique=True, editable=False)

    status = models.CharField(_("Status"), max_length=10, choices=Status, default=Status.DRAFT, db_index=True)
    successor = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="predecessors", verbose_name=_("Successor")
    )
    proposed_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("Proposed by")
    )
    frozen = models.JSONField(_("Approved numbers"), null=True, blank=True)
    needs_review = models.BooleanField(_("Needs review"), default=False)
    # The datasheet's options that are not at their default: those of `frozen`, and those of an open proposal.
    options = models.JSONField(_("Approved options"), default=dict, blank=True, editable=False)
    proposed_options = models.JSONField(_("Proposed options"), null=True, blank=True, editable=False)

    objects = SplineQuerySet.as_manager()
    history = History(excluded_fields=["version", *_DERIVED_FIELDS])

    class Meta:
        ordering = ["major_diameter", "designation"]
        permissions = [("propose_spline", "Can propose splines"), ("decide_spline", "Can approve and retire splines")]
        # Every page shows the length of the review queue.
        indexes = [models.Index(fields=["id"], condition=WAITING, name="waiting_splines")]
        constraints = [
            models.CheckConstraint(condition=Q(status__in=Status.values), name="spline_status_is_known"),
            models.CheckConstraint(
                condition=Q(status__in=RELEASED, frozen__isnull=False)
                | ~Q(status__in=RELEASED) & Q(frozen__isnull=True),
                name="released_spline_is_frozen",
            ),
            models.CheckConstraint(
                condition=Q(status=Status.DEPRECATED) | Q(successor__isnull=True),
                name="only_deprecated_spline_has_successor",
            ),
            models.CheckConstraint(condition=~Q(successor=F("id")), name="spline_does_not_succeed_itself"),
        ]
        verbose_name = _("Spline")
        verbose_name_plural = _("Splines")

    def __str__(self) -> str:
        return self.designation

    def save(self, *args: Any, by_workflow: bool = False, **kwargs: Any) -> None:
        if not by_workflow:
            stored = Spline.objects.filter(pk=self.pk, version=self.version).first() if self.pk else Spline()
            if stored and any(getattr(self, name) != getattr(stored, name) for name in WORKFLOW_FIELDS):
                raise ValidationError(_OUTSIDE_WORKFLOW)
            if stored and stored.pk and stored.own != self.own and not stored.is_editable:
                raise ValidationError(NOT_EDITABLE)
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return record_url("spline", self.pk)

    @staticmethod
    def describe(designation: Designation) -> dict[str, Any]:
        """The columns that follow from a designation."""
        kind, size = designation.kinds[0], str(designation.size)
        try:
            shape = standard_of(designation).shape(designation, kind)
            major = shape.reported("major_diameter", shape.nominal_major)
        except DesignationError:
            major = None
        values = designation.standard_key, kind.value, designation.module, designation.teeth or None, major, size
        key = name_key(size) if designation.definition() else None
        return dict(zip(_DERIVED_FIELDS, (*values, designation.mating_key, key), strict=True))

    @property
    def subject(self) -> str | Designation:
        """What the calculations take for this spline."""
        return from_definition(self.own) if self.own else self.designation

    @property
    def resolution(self) -> Resolution:
        return resolution_of(self.subject)

    @property
    def is_editable(self) -> bool:
        return self.own is not None and self.status in (Status.DRAFT, Status.REJECTED)

    @property
    def approval(self) -> Approval:
        return Approval(self.designation, self.status, self.frozen or {}, self.options)

    @property
    def is_proposed(self) -> bool:
        """An approved spline stays so while other options for it are under review."""
        return self.status == Status.PROPOSED or self.proposed_options is not None

    @property
    def current_successor(self) -> "Spline | None":
        """The end of the chain, since a successor may have been deprecated in its turn, even without a successor."""
        spline = self.successor
        while spline and spline.successor:
            spline = spline.successor
        return spline if spline and spline.status == Status.APPROVED else None

    @property
    def current_successor_id(self) -> int | None:
        return successor.pk if (successor := self.current_successor) else None


class Decision(models.Model):
    spline = models.ForeignKey(Spline, models.PROTECT, related_name="decisions", verbose_name=_("Spline"))
    action = models.CharField(_("Action"), max_length=10, choices=Action)
    before = models.CharField(_("Before"), max_length=10, choices=Status)
    after = models.CharField(_("After"), max_length=10, choices=Status)
    reason = LineField(_("Reason"), max_length=500)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("Who"))
    made_at = models.DateTimeField(_("When"), auto_now_add=True)

    class Meta:
        ordering = ["-id"]
        constraints = [models.CheckConstraint(condition=~Q(reason=""), name="decision_has_reason")]
        verbose_name = _("Decision")
        verbose_name_plural = _("Decisions")

    def __str__(self) -> str:
        return f"{self.spline}: {self.get_after_display()}"
