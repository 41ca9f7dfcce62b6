"""Part numbers, and their links to splines."""

from collections.abc import Iterable
from typing import Any, Self

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models, transaction
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from calculations.messages import Message
from calculations.numeric import LARGEST_LENGTH
from calculations.spelling import MAX_LENGTH

from ..approved_options import declared
from ..database import update_rows
from ..links import record_url
from ..numbering import displayed, former_numbers, natural_key, searchable
from ..prepared import prepared
from ..resolution import Resolution, resolve, spelling_key, words_of
from ..text import fold
from .base import History, KeyField, LineField, Versioned, one_step
from .incomplete import IncompleteSpline
from .readings import Reading
from .splines import Spline

SHORTEST_LENGTH = 0.001
# Two links of a part can come to mean the same when a later release reads them. The second is kept under its key,
# this mark and its id; tidy text never holds the mark.
TWIN_MARK = "\n"
_DERIVED_FIELDS = ("number_key", "revision_key", "number_order", "revision_order", "search_text")


class Part(Versioned):
    number = LineField(_("Part number"), max_length=100)
    revision = LineField(_("Revision"), max_length=20, blank=True)
    name = LineField(_("Name"), max_length=200, blank=True)
    material = LineField(_("Material"), max_length=100, blank=True)
    drawing_number = LineField(_("Drawing number"), max_length=100, blank=True)
    active = models.BooleanField(_("Active"), default=True)
    merged_into = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        editable=False,
        related_name="merged",
        verbose_name=_("Merged into"),
        db_index=False,
    )
    # One a line: its own earlier numbers, and those of parts that were merged into it.
    former_numbers = models.TextField(_("Former numbers"), default="", db_default="", editable=False)

    number_key = KeyField(editable=False)
    revision_key = KeyField(editable=False)
    number_order = KeyField(editable=False, default="")
    revision_order = KeyField(editable=False, default="")
    search_text = KeyField(editable=False)

    history = History(excluded_fields=["version", "former_numbers", *_DERIVED_FIELDS], no_db_index=["merged_into"])

    class Meta:
        ordering = ["number_order", "revision_order", "id"]
        indexes = [
            models.Index(fields=["number_order", "revision_order"], name="parts_in_order"),
            models.Index(fields=["merged_into"], condition=Q(merged_into__isnull=False), name="merged_parts"),
        ]
        constraints = [
            models.UniqueConstraint(fields=["number_key", "revision_key"], name="one_part_a_number_and_revision"),
            models.CheckConstraint(condition=~Q(number=""), name="part_has_number"),
        ]
        verbose_name = _("Part")
        verbose_name_plural = _("Parts")

    def __str__(self) -> str:
        return displayed(self.number, self.revision)

    def save(self, *args: Any, **kwargs: Any) -> None:
        if self.pk and self.number_key != fold(self.number):
            self.add_former_numbers(Part.objects.filter(pk=self.pk).values_list("number", flat=True))
        self.number_key, self.revision_key = fold(self.number), fold(self.revision)
        self.number_order, self.revision_order = natural_key(self.number_key), natural_key(self.revision_key)
        self.search_text = searchable(
            self.number, self.revision, self.former_numbers, self.name, self.drawing_number, self.material
        )
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return record_url("part", self.pk)

    def clean(self) -> None:
        # To make a merged part active again is to say that it is a part of its own after all.
        if self.active:
            self.merged_into = None

    def add_former_numbers(self, numbers: Iterable[str]) -> None:
        self.former_numbers = former_numbers(self.number, [*self.former_numbers.splitlines(), *numbers])

    def refuse_if_merged(self) -> None:
        if self.merged_into:
            raise ValidationError(_("%(part)s was merged into %(other)s.") % {"part": self, "other": self.merged_into})

    def validate_unique(self, exclude: Any = None) -> None:
        if exclude and {"number", "revision"} & set(exclude):
            return
        for other in _numbered(fold(self.number), fold(self.revision)):
            if other.pk != self.pk:
                raise ValidationError({"number": _("Part %(part)s exists already.") % {"part": other}})


@prepared
def _numbered(number_key: str, revision_key: str) -> models.QuerySet[Part]:
    return Part.objects.filter(number_key=number_key, revision_key=revision_key).order_by()


class LinkState(models.TextChoices):
    RESOLVED = "resolved", _("Resolved")
    INCOMPLETE = "incomplete", _("Incomplete")
    UNRESOLVED = "unresolved", _("Unresolved")
    NO_SPLINE = "no_spline", _("No spline")


_IN_STATE: dict[str, Q] = {
    LinkState.RESOLVED: Q(spline__isnull=False),
    LinkState.INCOMPLETE: Q(incomplete__isnull=False),
    LinkState.UNRESOLVED: Q(spline=None, incomplete=None, reading=None),
    LinkState.NO_SPLINE: Q(spline=None, incomplete=None, reading__isnull=False),
}
_OPEN = Q(reading=None) & (Q(spline=None) | Q(needs_review=True))


def link_state(spline_id: int | None, incomplete_id: int | None, reading_id: int | None) -> LinkState:
    if spline_id or incomplete_id:
        return LinkState.RESOLVED if spline_id else LinkState.INCOMPLETE
    return LinkState.NO_SPLINE if reading_id else LinkState.UNRESOLVED


def keeps_spline(stored: Any, resolution: Resolution) -> bool:
    """Whether a stored link with an unchanged text stays on its spline."""
    return stored.spline_id is not None and stored.reading_id == resolution.reading_id


class LinkQuerySet(models.QuerySet["Link"]):
    def in_state(self, state: str) -> Self:
        return self.filter(_IN_STATE[state])

    def open(self) -> Self:
        """Those that wait for a curator: without a spline or no longer naming theirs, and not settled."""
        return self.filter(_OPEN)

    def with_meanings(self) -> Self:
        related = self.select_related("spline", "incomplete", "reading__spline")
        return related.defer("spline__frozen", "reading__spline__frozen", "reading__replaced")


class Link(Versioned):
    """One spline on a part. `text` is kept as written; `spline` is empty while it does not resolve.

    A link leaves its spline only when its text is changed or somebody says what the text means. If a later release
    reads the text otherwise, it is marked with `needs_review` instead.
    """

    part = models.ForeignKey(Part, models.PROTECT, related_name="links", verbose_name=_("Part"), db_index=False)
    text = LineField(_("Designation"), max_length=MAX_LENGTH)
    position = LineField(_("Position"), max_length=100, blank=True)
    length = models.FloatField(
        _("Length (mm)"),
        null=True,
        blank=True,
        validators=[MinValueValidator(SHORTEST_LENGTH), MaxValueValidator(LARGEST_LENGTH)],
    )
    spline = models.ForeignKey(
        Spline,
        models.PROTECT,
        null=True,
        editable=False,
        related_name="links",
        verbose_name=_("Spline"),
        db_index=False,
    )
    incomplete = models.ForeignKey(
        IncompleteSpline,
        models.PROTECT,
        null=True,
        editable=False,
        related_name="links",
        verbose_name=_("Incomplete"),
        db_index=False,
    )
    reading = models.ForeignKey(
        Reading,
        models.PROTECT,
        null=True,
        editable=False,
        related_name="links",
        verbose_name=_("Remembered reading"),
        db_index=False,
    )
    key = KeyField(editable=False)
    words = KeyField(null=True, editable=False)
    needs_review = models.BooleanField(_("Needs review"), default=False, db_default=False, editable=False)

    objects = LinkQuerySet.as_manager()
    history = History(excluded_fields=["version", "key", "words"], no_db_index=["spline", "incomplete", "reading"])

    class Meta:
        ordering = ["id"]
        indexes = [
            models.Index(fields=["spline", "part"]),
            # These hold few links, so that an import of resolved ones does not pay for them.
            models.Index(fields=["incomplete", "part"], condition=Q(incomplete__isnull=False), name="incomplete_links"),
            models.Index(fields=["reading"], condition=Q(reading__isnull=False), name="settled_links"),
            models.Index(fields=["text", "part"], condition=_OPEN, name="open_links"),
            models.Index(fields=["text", "id"], condition=_OPEN, name="first_open_links"),
            models.Index(fields=["words", "part"], condition=Q(words__isnull=False), name="worded_links"),
        ]
        constraints = [
            models.UniqueConstraint(fields=["part", "key"], name="one_link_a_position"),
            models.CheckConstraint(condition=Q(length__gt=0), name="link_length_is_positive"),
            models.CheckConstraint(condition=Q(spline=None) | Q(incomplete=None), name="link_has_one_meaning"),
        ]
        verbose_name = _("Link")
        verbose_name_plural = _("Links")

    def __str__(self) -> str:
        return f"{self.position}: {self.text}" if self.position else self.text

    def save(self, *args: Any, copy_of: int | None = None, **kwargs: Any) -> None:
        with one_step():
            self._touch_part()
            found, self.words = Spline.objects.resolve_link(self.text), words_of(self.text)
            if not (keeps_spline(self, found) and Link.objects.filter(pk=copy_of or self.pk, text=self.text).exists()):
                self.spline = Spline.objects.record_for(found.designation) if found.designation else None
                self.incomplete = IncompleteSpline.objects.record_for(found.incomplete) if found.incomplete else None
                self.reading_id, self.needs_review = found.reading_id, False
            self.key = self.key_for(self.position, self.text, self.key)
            super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        with transaction.atomic():
            self._touch_part()
            return super().delete(*args, **kwargs)

    @staticmethod
    def key_for(position: str, text: str, stored_key: str = "") -> str:
        """What tells the links of one part apart: the position or, without one, the spline."""
        key = f"@{fold(position)}" if position else f"={spelling_key(text)}"
        return stored_key if stored_key.startswith(key + TWIN_MARK) else key

    @property
    def state(self) -> LinkState:
        return link_state(self.spline_id, self.incomplete_id, self.reading_id)

    @property
    def is_open(self) -> bool:
        return self.reading_id is None and (self.spline_id is None or self.needs_review)

    @property
    def meaning(self) -> Spline | IncompleteSpline | None:
        return self.spline or self.incomplete

    @property
    def options(self) -> dict[str, float]:
        """For the datasheet of its spline: the length, where tolerances depend on it."""
        found = self.meaning.resolution if self.length and self.meaning else None
        designation = found and (found.designation or found.incomplete)
        takes_length = designation and any(option.name == "length" for option in declared(designation))
        return {"length": self.length} if takes_length and self.length else {}

    @property
    def resolution(self) -> Resolution:
        if self.reading:
            return self.reading.resolution
        return (
            self.spline.resolution if self.spline and self.spline.own and not self.needs_review else resolve(self.text)
        )

    @property
    def problem(self) -> str:
        """Why somebody should look at the text, if anybody should."""
        resolution = self.resolution
        if not self.needs_review:
            return resolution.problem
        if resolution.designation or resolution.incomplete:
            return Message(
                "This text is now read as %(reading)s. "
                "The link stays on %(spline)s until the text is changed or settled.",
                reading=resolution.identity,
                spline=str(self.spline),
            )
        return Message(
            "This text is now refused: %(problem)s The link stays on %(spline)s until the text is changed or settled.",
            problem=resolution.problem,
            spline=str(self.spline),
        )

    def _touch_part(self) -> None:
        """A part's form shows its links, so a change to one makes that form stale too."""
        update_rows(Part, (), [(self.part_id,)])
