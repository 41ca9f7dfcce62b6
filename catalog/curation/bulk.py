"""Changes many links and parts with plain SQL, leaving the same drafts, versions and history as the models would."""

from collections.abc import Collection, Iterable
from typing import Any, NamedTuple

from django.db import connection
from django.db.models import F
from django.utils import timezone

from calculations import Designation

from ..database import batched, listed, quoted
from ..models import IncompleteSpline, Part, Spline
from ..models.tallying import BulkTally


class Meaning(NamedTuple):
    """The columns of a link that follow from its text."""

    spline_id: int | None
    incomplete_id: int | None
    reading_id: int | None


class BulkChange:
    """For use inside one transaction."""

    def __init__(self, user: Any, reason: str) -> None:
        self.made_at = timezone.now()
        self.stamp = [connection.ops.adapt_datetimefield_value(self.made_at), reason, user and user.pk]
        self.spline_ids: dict[str, int] = {}
        self.incomplete_ids: dict[str, int] = {}
        self.resolve = Spline.objects.link_resolver()
        self.tally = BulkTally()

    def meaning(self, text: str) -> Meaning:
        """Of a text that `create_splines` has seen."""
        resolution = self.resolve(text)
        return Meaning(
            self.spline_ids[resolution.identity] if resolution.designation else None,
            self.incomplete_ids[resolution.identity] if resolution.incomplete else None,
            resolution.reading_id,
        )

    def create_splines(self, texts: Iterable[str]) -> None:
        resolutions = list(map(self.resolve, texts))
        complete = {item.identity: item.designation for item in resolutions if item.designation}
        incomplete = {item.identity: item.incomplete for item in resolutions if item.incomplete}
        self.record(Spline, "+", _create_missing(Spline, complete, self.spline_ids))
        _create_missing(IncompleteSpline, incomplete, self.incomplete_ids)

    def touch_parts(self, ids: Collection[int]) -> None:
        Part.objects.filter(pk__in=ids).update(version=F("version") + 1)

    def remove(self, model: Any, ids: Collection[int]) -> None:
        self.record(model, "-", ids)
        with connection.cursor() as cursor:
            for batch in batched(ids, 10_000):
                cursor.execute(f"DELETE FROM {quoted(model._meta.db_table)} WHERE id IN ({listed(batch)})")

    def record(self, model: Any, kind: str, ids: Collection[int]) -> None:
        """Copy rows into the model's history table, inside the database."""
        history = model.history.model
        columns = quoted(*(tracked.column for tracked in history.tracked_fields))
        with connection.cursor() as cursor:
            for batch in batched(ids, 10_000):
                cursor.execute(
                    f"INSERT INTO {quoted(history._meta.db_table)} "
                    f"({columns}, history_date, history_change_reason, history_user_id, history_type) "
                    f"SELECT {columns}, %s, %s, %s, %s FROM {quoted(model._meta.db_table)} "
                    f"WHERE id IN ({listed(batch)})",
                    [*self.stamp, kind],
                )


def _create_missing(model: Any, wanted: dict[str, Designation], ids: dict[str, int]) -> list[int]:
    """Put every wanted designation into `ids`, and return the ids of the records that had to be made."""
    ids.update(model.objects.filter(designation__in=wanted.keys() - ids.keys()).values_list("designation", "id"))
    made = model.objects.bulk_create(
        model(designation=text, **model.describe(wanted[text])) for text in sorted(wanted) if text not in ids
    )
    ids.update((record.designation, record.pk) for record in made)
    return [record.pk for record in made]
