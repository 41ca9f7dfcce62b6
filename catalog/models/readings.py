"""What curators have decided that a text means."""

from dataclasses import replace
from typing import Self

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations import DesignationError
from calculations.designation import Parsed
from calculations.messages import Message
from calculations.spelling import MAX_LENGTH

from ..prepared import prepared
from ..remembered import as_remembered
from ..resolution import Resolution, resolution_of
from ..text import fold
from .base import LineField


class ReadingQuerySet(models.QuerySet["Reading"]):
    def in_force(self) -> Self:
        return self.filter(removed_at=None).select_related("spline").defer("spline__frozen", "replaced")


class Reading(models.Model):
    """It holds for exactly this text, since the case of a letter can tell a hub from a shaft.

    An empty `designation` means that the text is no spline. One that is taken back stays, as its own history.
    """

    text = LineField(_("As written"), max_length=MAX_LENGTH)
    designation = models.CharField(_("Read as"), max_length=100, blank=True)
    # While it is in force, and names one toleranced member.
    spline = models.ForeignKey("catalog.Spline", models.PROTECT, null=True, blank=True, related_name="+")
    # By the id of each link that was marked for review: the spline that it gets back with this reading's removal.
    replaced = models.JSONField(default=dict, blank=True)
    reason = LineField(_("Reason"), max_length=500)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("Who"))
    made_at = models.DateTimeField(_("When"), auto_now_add=True)

    removal_reason = LineField(max_length=500, blank=True)
    removed_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")
    removed_at = models.DateTimeField(null=True, blank=True)

    objects = ReadingQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]
        default_permissions = ("add", "delete", "view")
        constraints = [
            models.UniqueConstraint(fields=["text"], condition=Q(removed_at=None), name="one_reading_a_text"),
            models.CheckConstraint(condition=~Q(reason=""), name="reading_has_reason"),
        ]
        verbose_name = _("Remembered reading")
        verbose_name_plural = _("Remembered readings")

    def __str__(self) -> str:
        return str(self.spline or self.designation or gettext("No spline"))

    def in_the_way(self) -> str:
        problem = gettext("“%(text)s” is settled already, as: %(meaning)s. Take that reading back first.")
        return problem % {"text": self.text, "meaning": self}

    @property
    def parsed(self) -> Parsed:
        return as_remembered(self.designation, self.spline.own if self.spline else None)

    @property
    def resolution(self) -> Resolution:
        problem: str = Message("A curator has settled that this text is no spline.")
        if self.designation:
            try:
                return replace(resolution_of(self.parsed), reading_id=self.pk)
            except DesignationError as error:
                problem = error.message
        return Resolution(None, fold(self.text), problem=problem, reading_id=self.pk)


@prepared
def in_force_for(text: str) -> models.QuerySet[Reading]:
    return Reading.objects.in_force().filter(text=text)
