"""The company's gauges, cutting tools and measuring pins."""

from typing import Any, Self

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from calculations import ALL_STANDARDS
from calculations.ansi_b92_1 import AnsiB921
from calculations.designation import ToothForm
from calculations.numeric import INCH

from ..language import number as figure
from ..numbering import natural_key, searchable
from ..text import fold
from .base import History, KeyField, LineField, Versioned
from .splines import Spline


class EquipmentKind(models.TextChoices):
    GAUGE = "gauge", _("Gauge")
    BROACH = "broach", _("Broach")
    HOB = "hob", _("Hob")
    SHAPER_CUTTER = "shaper_cutter", _("Shaper cutter")
    PIN = "pin", _("Measuring pin")


class Root(models.TextChoices):
    FLAT = "flat", _("flat root")
    FILLET = "fillet", _("fillet root")


CUTTERS = (EquipmentKind.HOB, EquipmentKind.SHAPER_CUTTER)
_DERIVED_FIELDS = ("number_key", "number_order", "search_text")


class EquipmentQuerySet(models.QuerySet["Equipment"]):
    def overdue(self) -> Self:
        return self.filter(in_service=True, calibration_due__lt=timezone.localdate())

    def with_splines(self) -> Self:
        return self.select_related("spline").defer("spline__frozen")


class Equipment(Versioned):
    """It serves a `spline`, or all sizes of a tooth form, or has a `diameter`."""

    number = LineField(_("Number"), max_length=100)
    kind = models.CharField(_("Kind"), max_length=15, choices=EquipmentKind)
    location = LineField(_("Location"), max_length=100, blank=True)
    in_service = models.BooleanField(_("In service"), default=True)
    calibration_due = models.DateField(_("Calibration due"), null=True, blank=True)
    note = LineField(_("Note"), max_length=500, blank=True)

    spline = models.ForeignKey(
        Spline, models.PROTECT, null=True, blank=True, related_name="equipment", verbose_name=_("Spline")
    )
    standard = models.CharField(_("Standard"), max_length=20, blank=True)
    module = models.FloatField(_("Module"), null=True, blank=True)
    pressure_angle = models.FloatField(_("Pressure angle"), null=True, blank=True)
    root = models.CharField(_("Root"), max_length=10, choices=Root, blank=True)
    diameter = models.FloatField(
        _("Pin diameter"), null=True, blank=True, validators=[MinValueValidator(0.1), MaxValueValidator(100)]
    )

    number_key = KeyField(editable=False, unique=True)
    number_order = KeyField(editable=False)
    search_text = KeyField(editable=False)

    objects = EquipmentQuerySet.as_manager()
    history = History(excluded_fields=["version", *_DERIVED_FIELDS])

    class Meta:
        ordering = ["number_order", "id"]
        default_permissions = ("add", "change", "view")
        constraints = [
            models.CheckConstraint(
                condition=Q(kind=EquipmentKind.PIN, diameter__isnull=False, spline=None, module=None)
                | Q(kind__in=CUTTERS, module__isnull=False, spline=None, diameter=None)
                | ~Q(kind=EquipmentKind.PIN) & Q(spline__isnull=False, module=None, diameter=None),
                name="equipment_serves_one_thing",
            )
        ]
        verbose_name = _("Tool or gauge")
        verbose_name_plural = _("Tools and gauges")

    def __str__(self) -> str:
        return self.number

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.number_key = fold(self.number)
        self.number_order = natural_key(self.number_key)
        self.search_text = searchable(self.number, "", "", self.location, self.note)
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse("equipment_item", args=[self.pk])

    def validate_unique(self, exclude: Any = None) -> None:
        others = Equipment.objects.filter(number_key=fold(self.number)).exclude(pk=self.pk)
        if "number" not in (exclude or ()) and others.exists():
            raise ValidationError({"number": _("The number %(number)s is taken.") % {"number": self.number}})

    @property
    def is_overdue(self) -> bool:
        return self.in_service and self.calibration_due is not None and self.calibration_due < timezone.localdate()

    @property
    def tooth_form(self) -> ToothForm | None:
        if self.module is None or self.pressure_angle is None:
            return None
        return ToothForm(self.standard, self.module, self.pressure_angle, self.root)

    @property
    def serves(self) -> str:
        if form := self.tooth_form:
            return form_in_words(form)
        return f"⌀ {figure(self.diameter)} mm" if self.diameter else str(self.spline or "")


def form_in_words(form: ToothForm) -> str:
    size = f"P {figure(INCH / form.module)}" if form.standard == AnsiB921.key else f"m {figure(form.module)}"
    words = (
        ALL_STANDARDS[form.standard].name,
        size,
        f"{figure(form.pressure_angle)}°",
        form.root and Root(form.root).label,
    )
    return " · ".join(map(str, filter(None, words)))
