"""Counts of links and parts, kept exact by every writing transaction, so that no page has to count a million."""

from typing import Any, Self

from django.db import models
from django.db.models import Sum

from .splines import Spline


class Counted(models.TextChoices):
    """Which links a tally counts, and by which of its columns. All are also by `active`."""

    SPLINE = "spline", "resolved ones, by spline"
    SIZE = "size", "resolved and incomplete ones, by the size in text or by an own spline"
    INCOMPLETE = "incomplete", "incomplete ones, by the size in text"
    OPEN = "open", "open ones, by text and state"
    READING = "reading", "settled ones, by the id of the reading in text, and by state"


class TallyQuerySet(models.QuerySet["Tally"]):
    def of(self, counted: Counted) -> Self:
        # Naming the spline that they lack lets the index give the others in the order of their texts.
        return self.filter(counted=counted, **({} if counted in (Counted.SPLINE, Counted.SIZE) else {"spline": 0}))

    def link_counts(self, *fields: str) -> models.QuerySet[Any]:
        """Rows of the `fields` and their `link_count`, where that is not 0."""
        return self.values(*fields).annotate(link_count=Sum("links")).filter(link_count__gt=0)

    def link_count(self) -> int:
        return self.aggregate(count=Sum("links", default=0))["count"]


class Tally(models.Model):
    """A count is the sum of the rows with one key, some of which may be negative. See `tallying`.

    What a key does not use is 0 or empty, since NULL equals nothing. `active` is that of the parts, and `parts` counts
    each of them once.
    """

    counted = models.CharField(max_length=10)
    spline = models.ForeignKey(
        Spline, models.DO_NOTHING, null=True, related_name="+", db_constraint=False, db_index=False
    )
    text = models.TextField()
    state = models.CharField(max_length=10)
    active = models.BooleanField()
    links = models.IntegerField()
    parts = models.IntegerField()

    objects = TallyQuerySet.as_manager()

    class Meta:
        indexes = [
            models.Index(fields=["counted", "spline", "text", "state", "active", "links", "parts"], name="tallies")
        ]
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.counted} {self.spline_id or self.text}: {self.links}"
