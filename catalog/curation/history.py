"""The recorded changes of parts, links and splines, as who, when, before, after and why."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.utils.translation import gettext as _

from ..language import number
from ..models import Link, Part, Spline

_PART_FIELDS = ("number", "revision", "name", "material", "drawing_number", "active")
_LINK_FIELDS = ("text", "position", "length")
_SPLINE_FIELDS = ("status", "successor", "needs_review", "note")


@dataclass(frozen=True)
class Event:
    when: datetime
    who: str
    why: str
    what: str
    changes: list[tuple[str, str, str]]


def of_part(part: Part) -> list[Event]:
    events = [*_events(part.history.all(), _PART_FIELDS), *_events(Link.history.filter(part_id=part.pk), _LINK_FIELDS)]
    return sorted(events, key=lambda event: event.when)[::-1]


def of_spline(spline: Spline) -> list[Event]:
    return list(_events(spline.history.select_related("successor"), _SPLINE_FIELDS))[::-1]


def _events(records: Any, fields: Iterable[str]) -> Iterator[Event]:
    model = records.model.instance_type
    verbs = {"+": _("%(record)s created"), "~": _("%(record)s changed"), "-": _("%(record)s removed")}
    previous: dict[int, dict[str, str]] = {}
    for record in records.select_related("history_user").order_by("history_id"):
        before = previous.get(record.id, {})
        after = {} if record.history_type == "-" else {name: _shown(record, name) for name in fields}
        previous[record.id] = after
        changes = [
            (str(model._meta.get_field(name).verbose_name), before.get(name, ""), after.get(name, ""))
            for name in fields
            if before.get(name, "") != after.get(name, "")
        ]
        if changes:
            what = verbs[record.history_type] % {"record": model._meta.verbose_name}
            yield Event(
                record.history_date, str(record.history_user or ""), record.history_change_reason or "", what, changes
            )


def _shown(record: Any, name: str) -> str:
    value = record.get_status_display() if name == "status" else getattr(record, name)
    if isinstance(value, bool) and (value or name == "active"):
        return _("yes") if value else _("no")
    return number(value) if isinstance(value, float) else str(value or "")
