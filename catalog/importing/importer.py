"""The import of a part list, from a file or an ERP: check every row, then merge all of them or none."""

import gc
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager, nullcontext
from dataclasses import dataclass
from typing import Any

from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from ..curation.bulk import BulkChange
from ..database import bulk_transaction, lock_readings
from ..models import ImportRun
from ..spreadsheets.limits import FileError
from ..spreadsheets.sources import Row, Source
from . import log
from .columns import LINK_GROUPS
from .layout import Layout
from .merging import Merger
from .report import Report
from .rows import Screen
from .staging import ListedPart, Staging

BATCH = 2000
NEEDS_DESIGNATIONS = gettext_lazy("A complete list needs a column of designations, or it would remove every link.")

# Called with the share of the work that is done, from 0 to 1.
Progress = Callable[[float], None]


@dataclass(frozen=True)
class Order:
    """Who imports what, and how.

    A list that `is_complete` has all links of its parts. An import that `is_strict` saves nothing if it has warnings,
    and one that was `previewed`, with that digest, saves nothing but what the preview showed.
    """

    way: str
    source: str
    user: Any
    reason: str
    dry_run: bool = False
    is_complete: bool = False
    is_strict: bool = False
    previewed: str | None = None


def import_rows(
    rows: Source | Iterable[Row],
    layout: Layout,
    order: Order,
    *,
    expected_rows: int = 0,
    progress: Progress = lambda share: None,
    finish: Callable[[Report], None] = lambda report: None,
) -> Report:
    """`finish` runs inside the transaction of a successful import, so that what it writes commits with the parts."""
    if order.is_complete and not any(group[0] in layout.mapping for group in LINK_GROUPS):
        raise FileError(str(NEEDS_DESIGNATIONS))
    report = Report(hints=[*layout.hints, *layout.doubts])
    if isinstance(rows, Source):
        screen = Screen(layout.header, layout.titles, layout.mapping)
        rows = screen.data_rows(rows.rows(), layout.sample, rows.is_delimited, report)
    with _rare_collections(), closing(Staging(layout, report)) as staging:
        # Reading comes before the transaction, so that a slow file or ERP holds no lock.
        staging.add(_counted(rows, expected_rows, progress))
        try:
            with nullcontext() if order.dry_run or report.error_count else bulk_transaction():
                _merge(staging, order, progress, finish)
        except IntegrityError as error:
            raise FileError(
                _("Somebody added the same records meanwhile, so nothing was imported. Try again.")
            ) from error
    return report


@contextmanager
def _rare_collections() -> Iterator[None]:
    """Rows hold no cycles, and searching them for some takes a tenth of the time."""
    usual = gc.get_threshold()
    gc.set_threshold(50_000)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


def _counted(rows: Iterable[Row], expected: int, progress: Progress) -> Iterator[Row]:
    for count, row in enumerate(rows):
        if count % BATCH == 0:
            progress(0.4 * count / max(expected, count + 1))
        yield row


def _merge(staging: Staging, order: Order, progress: Progress, finish: Callable[[Report], None]) -> None:
    report, done = staging.report, 0
    writing = not order.dry_run and not report.error_count
    if writing:
        lock_readings(for_change=False)
    history_ends, change = log.history_ends(), BulkChange(order.user, order.reason)
    merger = Merger(staging, change, order.is_complete, with_digest=order.dry_run or bool(order.previewed))
    for batch in _batches(staging.parts()):
        merger.merge(batch, write=writing and not report.error_count)
        done += sum(len(part.links) or 1 for part in batch)
        progress(0.4 + 0.6 * min(done / report.rows, 1))
    for remarks in (report.errors, report.warnings, report.notes, report.changes):
        remarks.sort(key=lambda remark: remark.row)
    if not writing:
        return
    report.is_outdated = bool(order.previewed) and order.previewed != report.digest
    if report.error_count or report.is_outdated or (order.is_strict and report.warning_count):
        transaction.set_rollback(True)
        return
    change.tally.save()
    report.run_id = ImportRun.objects.create(
        way=order.way,
        source=order.source[-255:],
        user=order.user,
        made_at=change.made_at,
        reason=order.reason,
        counts=report.counts,
        history_spans={name: [history_ends[name], end] for name, end in log.history_ends().items()},
    ).pk
    finish(report)


def _batches(parts: Iterable[ListedPart]) -> Iterator[list[ListedPart]]:
    """Parts whose numbers look alike stay in one batch, where they are compared."""
    batch: list[ListedPart] = []
    for part in parts:
        if len(batch) >= BATCH and part.order[0] != batch[-1].order[0]:
            yield batch
            batch = []
        batch.append(part)
    if batch:
        yield batch
