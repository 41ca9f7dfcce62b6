"""How links add up to tallies.

A part counts once however many links it has, so every change is counted by whole parts: what they add to the tallies
now, less what they added before. The triggers, changes in bulk and the recount all use the one query for that.
"""

from collections import Counter
from collections.abc import Collection, Hashable, Iterator, Mapping
from contextlib import contextmanager
from itertools import groupby
from operator import itemgetter

from django.db import connection

from calculations.own import OwnSplines

from ..database import batched, insert_rows, listed
from .parts import LinkState
from .tallies import Counted, Tally

KEY = ("counted", "spline_id", "text", "state", "active")
LINK_COLUMNS = "id, part_id, text, spline_id, incomplete_id, reading_id, needs_review"
INSERT = f"INSERT INTO catalog_tally ({', '.join(KEY)}, links, parts)"

# For each kind of tally: its spline, text and state, and the links that it counts.
_RULES = {
    Counted.SPLINE: ("spline_id", "''", "''", "spline_id IS NOT NULL"),
    Counted.SIZE: ("own_id", "size", "''", "size IS NOT NULL"),
    Counted.INCOMPLETE: ("0", "size", "''", "incomplete_id IS NOT NULL"),
    Counted.OPEN: ("0", "text", "state", "reading_id IS NULL AND (spline_id IS NULL OR needs_review)"),
    Counted.READING: ("0", "CAST(reading_id AS TEXT)", "state", "reading_id IS NOT NULL"),
}
# An own spline is a size of its own. It is counted by its id, since its name can change.
_DESCRIBED = f"""
    SELECT sign, part_id, link.text, spline_id, incomplete_id, reading_id, link.needs_review,
        part.active <> was_switched AS active,
        CASE WHEN spline.standard = '{OwnSplines.key}' THEN spline_id ELSE 0 END AS own_id,
        CASE WHEN spline.standard = '{OwnSplines.key}' THEN ''
            ELSE COALESCE(spline.size_designation, incomplete.size_designation) END AS size,
        CASE WHEN spline_id IS NOT NULL THEN '{LinkState.RESOLVED}'
            WHEN incomplete_id IS NOT NULL THEN '{LinkState.INCOMPLETE}'
            WHEN reading_id IS NULL THEN '{LinkState.UNRESOLVED}' ELSE '{LinkState.NO_SPLINE}' END AS state
    FROM ({{links}}) link
    JOIN catalog_part part ON part.id = part_id
    LEFT JOIN catalog_spline spline ON spline.id = spline_id
    LEFT JOIN catalog_incompletespline incomplete ON incomplete.id = incomplete_id
"""

IS_NOT_PAUSED = "current_setting('splinecat.tallies', TRUE) IS DISTINCT FROM 'paused'"
_MOST_SAMPLES = 20_000


def links_of(part_ids: str) -> str:
    return f"SELECT {LINK_COLUMNS} FROM catalog_link WHERE part_id IN ({part_ids})"


def signed(sign: int, links: str, was_switched: bool = False) -> str:
    """Links that are added (1) or taken away (-1). With `was_switched`, as if their parts' `active` were not so."""
    return f"SELECT {sign} AS sign, {was_switched} AS was_switched, links.* FROM ({links}) links"


def tallies_of(*signed_links: str) -> str:
    """The query for the rows of tallies. Each sign must have all the links of its parts."""
    key = ", ".join(KEY)
    kinds = " UNION ALL ".join(
        f"SELECT '{counted}' AS counted, {spline} AS spline_id, {text} AS text, {state} AS state, active, "
        f"sign * COUNT(*) AS links, sign * COUNT(DISTINCT part_id) AS parts "
        f"FROM described WHERE {condition} GROUP BY 2, 3, 4, 5, sign"
        for counted, (spline, text, state, condition) in _RULES.items()
    )
    described = _DESCRIBED.format(links=" UNION ALL ".join(signed_links))
    return (
        f"SELECT {key}, SUM(links), SUM(parts) FROM (WITH described AS ({described}) {kinds}) kinds "
        f"GROUP BY {key} HAVING SUM(links) <> 0 OR SUM(parts) <> 0"
    )


def recount() -> None:
    """For use inside a transaction. It holds up writers until that ends, but no readers."""
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("LOCK catalog_tally IN EXCLUSIVE MODE")
        cursor.execute("DELETE FROM catalog_tally")
        cursor.execute(f"{INSERT} {tallies_of(signed(1, f'SELECT {LINK_COLUMNS} FROM catalog_link'))}")


@contextmanager
def triggers_paused() -> Iterator[None]:
    """For this transaction alone. After an error it must roll back, which also ends the pause."""
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SET LOCAL splinecat.tallies = 'paused'")
            yield
            cursor.execute("SET LOCAL splinecat.tallies = ''")
            return
        # Even a trigger that does nothing would triple the time of an insert. No other connection sees them missing.
        cursor.execute("SELECT name, sql FROM sqlite_master WHERE type = 'trigger' AND name GLOB 'tally_of_*'")
        triggers = dict(cursor.fetchall())
        for name in triggers:
            cursor.execute(f"DROP TRIGGER {name}")
        yield
        for statement in triggers.values():
            cursor.execute(statement)


class BulkTally:
    """Counts the changes of many parts at a fraction of the triggers' cost. `save` before the transaction ends."""

    def __init__(self) -> None:
        self.links, self.parts = Counter[tuple[object, ...]](), Counter[tuple[object, ...]]()
        self.samples: dict[Hashable, int] = {}
        self.alike = Counter[Hashable]()

    @contextmanager
    def changing(self, part_ids: Collection[int]) -> Iterator[None]:
        """Inside, only these parts and their links may change, and they must be locked. New parts need `add`."""
        self._count(-1, part_ids)
        with triggers_paused():
            yield
        self._count(1, part_ids)

    def add(self, likenesses: Mapping[int, Hashable]) -> None:
        """New parts by id, which stay as they are. Of those that count alike, only one is read from the database."""
        self.samples.update(zip(likenesses.values(), likenesses, strict=True))
        self.alike.update(likenesses.values())
        if len(self.samples) > _MOST_SAMPLES:
            self._count_samples()

    def save(self) -> None:
        self._count_samples()
        rows = [(*key, links, self.parts[key]) for key, links in self.links.items() if links or self.parts[key]]
        insert_rows(Tally, (*KEY, "links", "parts"), rows)
        self.links.clear()
        self.parts.clear()

    def _count_samples(self) -> None:
        for weight, group in groupby(self.alike.most_common(), itemgetter(1)):
            self._count(weight, [self.samples[likeness] for likeness, _weight in group])
        self.samples.clear()
        self.alike.clear()

    def _count(self, weight: int, part_ids: Collection[int]) -> None:
        with connection.cursor() as cursor:
            for batch in batched(sorted(part_ids), 10_000):
                cursor.execute(tallies_of(signed(1, links_of(listed(batch)))))
                for row in cursor.fetchall():
                    self.links[key := row[:-2]] += weight * int(row[-2])
                    self.parts[key] += weight * int(row[-1])
