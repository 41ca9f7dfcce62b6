"""The standards' data. Loading writes it; users only read it."""

from typing import Any

from django.db import models
from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _

from calculations.registry import TABLES
from calculations.tables import Column, Table
from calculations.verify import Cause

from ..language import say
from ..links import datasheet_url


class Origin(models.TextChoices):
    PRINTED = "printed", _("Tabulated")
    CALCULATED = "calculated", _("Calculated")


class StandardData(models.Model):
    class Meta:
        abstract = True


class Standard(StandardData):
    key = models.CharField(primary_key=True, max_length=20)
    name = models.CharField(_("Name"), max_length=40)
    edition = models.CharField(_("Edition"), max_length=100)
    # Of the fixtures and calculations that were loaded; another one means that setup is due.
    fingerprint = models.CharField(max_length=64, blank=True, editable=False)

    class Meta:
        ordering = ["key"]
        verbose_name = _("Standard")
        verbose_name_plural = _("Standards")

    def __str__(self) -> str:
        return self.name


class StandardTable(StandardData):
    file = models.CharField(primary_key=True, max_length=60)
    standard = models.ForeignKey(Standard, models.CASCADE, verbose_name=_("Standard"))
    document = models.CharField(max_length=40)
    number = models.CharField(max_length=20)

    def __str__(self) -> str:
        return self.file


class Size(StandardData):
    designation = models.CharField(_("Designation"), max_length=80, unique=True)
    standard = models.ForeignKey(Standard, models.CASCADE, verbose_name=_("Standard"))
    module = models.FloatField(_("Module"), null=True)
    teeth = models.PositiveSmallIntegerField(_("Number of teeth"))
    pressure_angle = models.FloatField(_("Pressure angle"), null=True)
    reference_diameter = models.FloatField(_("Reference diameter"), null=True)
    major_diameter = models.FloatField(_("Major diameter"), db_index=True)
    minor_diameter = models.FloatField(_("Minor diameter"), null=True)
    origin = models.CharField(_("Origin"), max_length=10, choices=Origin)
    preferred = models.BooleanField(_("First choice"))

    class Meta:
        ordering = ["-origin", "standard_id", "major_diameter", "module", "id"]
        indexes = [
            models.Index(fields=["module", "teeth"]),
            models.Index(fields=["reference_diameter"], name="sizes_by_reference"),
            models.Index(fields=["-origin", "standard", "major_diameter", "module", "id"], name="sizes_in_order"),
        ]
        verbose_name = _("Size")
        verbose_name_plural = _("Sizes")

    def __str__(self) -> str:
        return self.designation

    def get_absolute_url(self) -> str:
        return datasheet_url(self.designation)


class Discrepancy(StandardData):
    table = models.ForeignKey(StandardTable, models.CASCADE, verbose_name=_("Table"))
    row = models.PositiveIntegerField(_("Line"))
    column = models.CharField(_("Column"), max_length=30)
    printed = models.CharField(_("Printed"), max_length=40)
    calculated = models.CharField(_("Calculated"), max_length=40, blank=True)
    cause = models.CharField(_("Cause"), max_length=10)
    label = models.CharField(_("Row"), max_length=80)
    series = models.CharField(max_length=20, blank=True, editable=False)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["table", "row", "column"], name="one_discrepancy_a_cell")]
        verbose_name = _("Discrepancy")
        verbose_name_plural = _("Discrepancies")

    def __str__(self) -> str:
        return f"{self.table_id}:{self.row}:{self.column}"

    @property
    def heading(self) -> str:
        column = TABLES[self.table_id].column(self.column)
        return f"{say(column.label)} {column.symbol}"

    @property
    def explanation(self) -> str:
        return say(Cause(self.cause).explanation)


class TableRow(StandardData):
    """A row of one of the standards' tables. `line` is its place in the fixture; a calculated row has none."""

    source = models.ForeignKey(
        StandardTable, models.CASCADE, related_name="+", verbose_name=_("Source"), db_index=False
    )
    origin = models.CharField(_("Origin"), max_length=10, choices=Origin)
    line = models.PositiveIntegerField(_("Line"), null=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self.source_id}:{self.line or self.pk}"


def _heading(column: Column) -> str:
    return " ".join(filter(None, (say(column.label), column.symbol, column.unit and f"({column.unit})")))


def _title(table: Table) -> str:
    return f"{table.document}: {say(table.title)}"


def _field(column: Column) -> "models.Field[Any, Any]":
    heading = lazy(_heading, str)(column)
    if column.type is str:
        return models.CharField(heading, max_length=40, blank=column.optional)
    kind = {float: models.FloatField, int: models.IntegerField, bool: models.BooleanField}[column.type]
    return kind(heading, null=column.optional)


def _row_model(table: Table) -> type[TableRow]:
    """The model of a table, with the typed columns and the key that the calculations declare for it."""
    key = [table.column(name).field for name in table.key]
    title = lazy(_title, str)(table)
    options = {
        "db_table": f"catalog_{table.slug}",
        "ordering": ["id"],
        "constraints": [models.UniqueConstraint(fields=key, name=f"{table.slug}_key")],
        "verbose_name": title,
        "verbose_name_plural": title,
        "default_permissions": (),
    }
    fields: dict[str, Any] = {column.field: _field(column) for column in table.columns}
    if table.lists_sizes:
        fields["size"] = models.ForeignKey(Size, models.CASCADE, related_name="+", verbose_name=_("Size"))
    name = table.slug.title().replace("_", "")
    return type(name, (TableRow,), {**fields, "Meta": type("Meta", (), options), "__module__": __name__})


ROW_MODELS: dict[str, type[TableRow]] = {file: _row_model(table) for file, table in TABLES.items()}
