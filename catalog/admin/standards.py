from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from calculations.registry import TABLES

from ..models import ROW_MODELS, Discrepancy, Size, Standard
from .base import ReadOnlyAdmin


class StandardDataAdmin(ReadOnlyAdmin):
    """The standards are public, so whoever is let into the admin may read them."""

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return True

    def has_module_permission(self, request: HttpRequest) -> bool:
        return self.admin_site.has_permission(request)


admin.site.register(Standard, StandardDataAdmin, list_display=["name", "edition"])
admin.site.register(
    Size,
    StandardDataAdmin,
    list_display=["designation", "module", "teeth", "major_diameter", "minor_diameter", "origin"],
    list_filter=["standard", "origin", "module"],
    search_fields=["designation"],
)
admin.site.register(
    Discrepancy,
    StandardDataAdmin,
    list_display=["table", "label", "column", "printed", "calculated"],
    list_filter=["table"],
)
for file, model in ROW_MODELS.items():
    fields = [column.field for column in TABLES[file].columns]
    filters = [name for name in ("origin", "module", "tolerance_class") if name in ("origin", *fields)]
    admin.site.register(model, StandardDataAdmin, list_display=[*fields, "origin"], list_filter=filters)
