"""Takes an import back, in one transaction, as far as nobody has built on it."""

import hashlib
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from django.contrib.auth.models import User
from django.db import IntegrityError, transaction
from django.db.models import Count
from django.utils.translation import gettext as _

from ..curation.bulk import BulkChange
from ..database import batched, bulk_transaction, insert_rows, lock_readings, snapshot, update_rows
from ..models import Decision, Equipment, ImportRun, Link, Part, Reading, Spline, Status
from ..models.parts import keeps_spline
from ..resolution import words_of
from ..spreadsheets.limits import FileError
from . import log
from .importer import BATCH, Progress
from .saving import LINK_COLUMNS, PART_COLUMNS, part_columns
from .undo_plan import CHANGED, IN_USE, Left, UndoPlan, plan_undo

MOST_LEFT = 10_000


class AlreadyUndoneError(FileError):
    def __init__(self) -> None:
        super().__init__(_("This import is undone already."))


@dataclass
class UndoReport:
    """What an undo did, or would do. `left` is cut at its limit; `digest` stands for all of it."""

    parts_removed: int = 0
    parts_restored: int = 0
    links_removed: int = 0
    links_restored: int = 0
    drafts_removed: int = 0
    left_count: int = 0
    left: list[dict[str, Any]] = field(default_factory=list)
    digest: str = ""
    # The preview that was confirmed no longer holds, so nothing was saved.
    is_outdated: bool = False

    def as_json(self) -> dict[str, Any]:
        return dict(vars(self))


def preview(run: ImportRun, progress: Progress = lambda share: None) -> UndoReport:
    with snapshot():
        if not ImportRun.objects.filter(pk=run.pk, undone_at=None).exists():
            raise AlreadyUndoneError
        return _Undo(run, BulkChange(None, ""), write=False).go(progress)


def undo(
    run: ImportRun,
    user: Any,
    reason: str = "",
    previewed: str | None = None,
    progress: Progress = lambda share: None,
    finish: Callable[[UndoReport], None] = lambda report: None,
) -> UndoReport:
    """With the digest of a preview, it does just that or nothing. `finish` runs inside the transaction."""
    reason = reason or _("Undo of import %(id)s: %(source)s") % {"id": run.pk, "source": run.source}
    try:
        with bulk_transaction():
            lock_readings(for_change=False)
            change, record = BulkChange(user, reason), ImportRun.objects.filter(pk=run.pk)
            if not record.filter(undone_at=None).update(undone_at=change.made_at, undone_by=user, undo_reason=reason):
                raise AlreadyUndoneError
            report = _Undo(run, change, write=True).go(progress)
            report.is_outdated = previewed not in (None, report.digest)
            if report.is_outdated:
                transaction.set_rollback(True)
                return report
            change.tally.save()
            record.update(undo_report=report.as_json())
            finish(report)
    except IntegrityError as error:
        raise FileError(_("Somebody used the same records meanwhile, so nothing was undone. Try again.")) from error
    return report


class _Undo:
    def __init__(self, run: ImportRun, change: BulkChange, write: bool) -> None:
        self.run, self.change, self.write = run, change, write
        self.report, self.digest = UndoReport(), hashlib.sha256()
        # By designation: the links that a spline gains or loses, which a preview cannot count afterwards.
        self.gained = Counter[str]()
        self.lost = Counter[int]()
        self.user_names = dict(User.objects.values_list("id", "username"))

    def go(self, progress: Progress) -> UndoReport:
        part_ids = set(log.written(self.run, "part").values_list("id", flat=True).iterator())
        part_ids.update(log.written(self.run, "link").values_list("part_id", flat=True).iterator())
        for count, batch in enumerate(batched(sorted(part_ids), BATCH)):
            progress(count * BATCH / len(part_ids))
            self._take_back(plan_undo(self.run, batch, lock=self.write))
        for drafts in batched(list(log.written(self.run, "spline").values_list("id", flat=True)), BATCH):
            self._remove_drafts(drafts)
        self.report.digest = self.digest.hexdigest()
        return self.report

    def _take_back(self, plan: UndoPlan) -> None:
        report = self.report
        report.parts_removed += len(plan.parts_to_remove)
        report.parts_restored += len(plan.parts_to_restore)
        report.links_removed += len(plan.links_to_remove)
        report.links_restored += len(plan.links_to_restore)
        self._leave(plan.left)
        self.digest.update(repr((plan.parts_to_remove, plan.parts_to_restore, plan.links_to_restore)).encode())
        self.digest.update(repr([link.id for link in plan.links_to_remove]).encode())
        if self.write:
            restored = (part.id for part, _former in plan.parts_to_restore)
            with self.change.tally.changing([*plan.parts_to_remove, *restored, *plan.touched_parts]):
                self._save(plan)
            return
        self.lost.update(link.spline_id for link in plan.links_to_remove)
        self.lost.update(link.spline_id for link, _before, _key in plan.links_to_restore if link)
        splines = self._kept_splines(plan)
        for _link, before, _key in plan.links_to_restore:
            self.gained[splines.get(before.id) or self.change.resolve(before.text).identity] += 1

    def _kept_splines(self, plan: UndoPlan) -> dict[int, str]:
        """By the id of a link that goes back to the very spline that it had, that spline's designation."""
        resolve = self.change.resolve
        links = [before for _link, before, _key in plan.links_to_restore if keeps_spline(before, resolve(before.text))]
        names = dict(Spline.objects.filter(pk__in={link.spline_id for link in links}).values_list("id", "designation"))
        return {link.id: names[link.spline_id] for link in links if link.spline_id in names}

    def _save(self, plan: UndoPlan) -> None:
        change, splines = self.change, self._kept_splines(plan)
        change.remove(Link, [link.id for link in plan.links_to_remove])
        change.remove(Part, plan.parts_to_remove)
        restored = [(*part_columns(part, part._asdict(), former), part.id) for part, former in plan.parts_to_restore]
        update_rows(Part, PART_COLUMNS, restored)
        change.record(Part, "~", [row[-1] for row in restored])
        change.touch_parts(plan.touched_parts)
        change.create_splines(
            {before.text for _link, before, _key in plan.links_to_restore if before.id not in splines}
        )
        changed, added = [], []
        for link, before, key in plan.links_to_restore:
            row: tuple[Any, ...] = key, before.text, before.position, before.length, words_of(before.text)
            if before.id in splines:
                is_in_doubt = before.needs_review or change.resolve(before.text).identity != splines[before.id]
                row += before.spline_id, None, before.reading_id, is_in_doubt
            else:
                row += *change.meaning(before.text), False
            if link:
                changed.append((*row, before.id))
            else:
                added.append((before.id, before.part_id, 1, *row))
        update_rows(Link, LINK_COLUMNS, changed)
        insert_rows(Link, ("id", "part_id", "version", *LINK_COLUMNS), added)
        change.record(Link, "~", [row[-1] for row in changed])
        change.record(Link, "+", [row[0] for row in added])

    def _remove_drafts(self, ids: list[int]) -> None:
        found = Spline.objects.filter(pk__in=ids).order_by("id")
        splines = list((found.select_for_update() if self.write else found).only("designation", "status", "note"))
        links = dict(Link.objects.filter(spline__in=ids).order_by().values_list("spline").annotate(Count("id")))
        decided = set(Decision.objects.filter(spline__in=ids).values_list("spline", flat=True))
        used = {
            *Reading.objects.filter(spline__in=ids).values_list("spline", flat=True),
            *Equipment.objects.filter(spline__in=ids).values_list("spline", flat=True),
            *Spline.objects.filter(successor__in=ids).values_list("successor", flat=True),
        }
        for replaced in Reading.objects.filter(removed_at=None).exclude(replaced={}).values_list("replaced", flat=True):
            used.update(replaced.values())
        unused = []
        for spline in splines:
            if spline.status != Status.DRAFT or spline.note or spline.pk in decided:
                self._leave([Left("spline", spline.pk, spline.designation, CHANGED, spline.history.first())])
            elif spline.pk in used or links.get(spline.pk, 0) - self.lost[spline.pk] + self.gained[spline.designation]:
                self._leave([Left("spline", spline.pk, spline.designation, IN_USE)])
            else:
                unused.append(spline.pk)
        self.report.drafts_removed += len(unused)
        self.digest.update(repr(unused).encode())
        if self.write:
            self.change.remove(Spline, unused)

    def _leave(self, records: list[Left]) -> None:
        self.report.left_count += len(records)
        self.digest.update(repr([record[:4] for record in records]).encode())
        for kind, pk, name, cause, event in records[: MOST_LEFT - len(self.report.left)]:
            who, why = (self.user_names.get(event.history_user_id), event.history_change_reason) if event else ("", "")
            self.report.left.append(
                {"kind": kind, "id": pk, "name": name, "cause": cause, "who": who or "", "why": why or ""}
            )
