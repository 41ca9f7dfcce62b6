"""The columns of lists. `export_fields` are the columns of the same list as a file."""

from typing import Any

import django_tables2 as tables
from django.template.loader import render_to_string
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext, gettext_noop
from django.utils.translation import gettext_lazy as _

from .columns import ChoiceColumn, ListTable, ModuleColumn, NumberColumn, PickColumn, RecordColumn
from .language import Language
from .links import page_url
from .models import Equipment, EquipmentKind, Link, Spline
from .models.splines import Member
from .models.standards import Origin
from .templatetags.splines import badge, datasheet_link, designation_link, link_to_datasheet, service_badge, state_badge


class SizeTable(ListTable):
    pick = PickColumn("designation")
    designation = tables.Column(_("Designation"), order_by=("standard_id", "major_diameter", "module"))
    module = ModuleColumn(_("Module"), "mm")
    teeth = NumberColumn(_("Teeth"))
    pressure_angle = NumberColumn(_("Angle"), "°")
    reference_diameter = NumberColumn(_("Reference diameter"), "mm")
    major_diameter = NumberColumn(_("Major diameter"), "mm", 2)
    minor_diameter = NumberColumn(_("Minor diameter"), "mm", 2)
    origin = ChoiceColumn(_("Origin"), Origin)
    approved = tables.Column(_("Status"))

    export_fields = {"standard": "standard__name"} | {
        name: name
        for name in (
            *("designation", "module", "teeth", "pressure_angle", "reference_diameter"),
            *("major_diameter", "minor_diameter", "origin", "preferred", "approved"),
        )
    }

    def render_designation(self, value: str) -> str:
        return datasheet_link(value)

    def render_approved(self, value: bool) -> str:
        return format_html('<span class="badge approved">{}</span>', gettext("Approved")) if value else ""


def _status(spline: Spline) -> str:
    is_plain = not (spline.needs_review or spline.successor_id)
    return badge(spline) if is_plain else render_to_string("pieces/status.html", {"spline": spline})


class SplineTable(ListTable):
    pick = PickColumn("designation")
    designation = tables.Column(_("Designation"))
    status = tables.Column(_("Status"))
    member = ChoiceColumn(_("Member"), Member)
    module = ModuleColumn(_("Module"), "mm")
    teeth = NumberColumn(_("Teeth"))
    major_diameter = NumberColumn(_("Major diameter"), "mm", 2)
    part_count = NumberColumn(_("Parts"))

    export_fields = {"successor": "successor__designation"}
    export_fields = {
        name: name for name in ("designation", "status", "member", "module", "teeth", "major_diameter")
    } | export_fields

    def render_designation(self, record: Spline) -> str:
        return designation_link(record.get_absolute_url(), record)

    def render_status(self, record: Spline) -> str:
        return _status(record)

    def render_part_count(self, record: Any) -> str:
        return format_html('<a href="{}">{}</a>', page_url("parts", designation=record.designation), record.part_count)


class PartTable(ListTable):
    pick = PickColumn("pk", prefix="part:")
    number = RecordColumn(_("Part number"), order_by=("number_order", "revision_order"))
    revision = tables.Column(_("Revision"), orderable=False)
    name = tables.Column(_("Name"))
    splines = tables.Column(_("Splines"), accessor="links", orderable=False)
    active = tables.Column(_("Status"))

    def render_splines(self, value: Any) -> str:
        return SafeString("".join(f"<div>{_link_summary(link)}</div>" for link in value.all()))

    def render_active(self, value: bool, language: Language) -> str:
        return language.translate(gettext_noop("Active") if value else gettext_noop("Inactive"))


def _link_summary(link: Link) -> str:
    """As HTML."""
    if link.spline and not link.needs_review:
        return f"{link_to_datasheet(link)} {badge(link.spline)}"
    return format_html("{} {}", link_to_datasheet(link) if link.incomplete else link.text, state_badge(link))


class LinkTable(ListTable):
    pick = PickColumn("part_id", prefix="part:")
    part = RecordColumn(
        _("Part"),
        attrs={"td": {"class": "tight"}},
        order_by=("part__number_order", "part__revision_order"),
    )
    name = tables.Column(_("Name"), accessor="part__name")
    position = tables.Column(_("Position"))

    export_fields = {
        "part_number": "part__number",
        "revision": "part__revision",
        "name": "part__name",
        "designation": "text",
        "position": "position",
    }


class UnapprovedLinkTable(LinkTable):
    spline = tables.Column(_("Spline"), order_by="spline__designation")
    status = tables.Column(_("Status"), accessor="spline__status")

    export_fields = LinkTable.export_fields | {
        "status": "spline__status",
        "successor": "spline__successor__designation",
    }

    def render_spline(self, value: Spline) -> str:
        return designation_link(value.get_absolute_url(), value)

    def render_status(self, record: Any) -> str:
        return _status(record.spline)


class SizeUseTable(ListTable):
    pick = PickColumn("size_designation")
    size_designation = tables.Column(_("Size"))
    part_count = NumberColumn(_("Active parts"))
    spline_count = NumberColumn(_("Splines"))
    approved_count = NumberColumn(_("Approved"))
    incomplete_count = NumberColumn(_("Parts with an incomplete link"))

    export_fields = {
        "size": "size_designation",
        "parts": "part_count",
        "splines": "spline_count",
        "approved": "approved_count",
        "incomplete": "incomplete_count",
    }

    def render_size_designation(self, value: str) -> str:
        return datasheet_link(value)


class EquipmentTable(ListTable):
    number = RecordColumn(_("Number"), order_by="number_order", attrs={"td": {"class": "tight"}})
    kind = ChoiceColumn(_("Kind"), EquipmentKind)
    serves = tables.Column(_("Serves"), orderable=False)
    location = tables.Column(_("Location"))
    calibration_due = tables.Column(_("Calibration due"), attrs={"td": {"class": "tight"}})
    in_service = tables.Column(_("Status"))

    def render_serves(self, record: Equipment) -> str:
        return datasheet_link(record.spline) if record.spline else record.serves

    def render_in_service(self, record: Equipment) -> str:
        return service_badge(record) or gettext("In service")
