"""Choose a spline, over every size, against a datasheet."""

import statistics
from collections.abc import Iterator

from .measuring import Result, at_most, installation
from .scale import in_worker

APPROVED = 500
# A load that nearly every size carries, and all six checks.
CHOOSE = "/choose/?torque=0.1&length=5&yield_strength=835&tensile_strength=980&treatment=hardened&hardness_hrc=50"
DATASHEET = "/datasheet/?d=W45x2x21x9g"


def run() -> Iterator[Result]:
    with installation("SQLite") as site:
        for count in (0, APPROVED):
            approved = in_worker(site, "approve_many", count) if count else 0
            for work, when in (("repeated", ""), ("first", ", first request")):
                # In processes of their own, or one page would pay for collecting the other's garbage.
                rounds = [[in_worker(site, work, url) for url in (CHOOSE, DATASHEET)] for _ in range(5)]
                ours, sheet = map(statistics.median, zip(*rounds, strict=True))
                measured = f"{1000 * ours:.0f} ms; datasheet {1000 * sheet:.0f} ms"
                yield at_most(f"Choose a spline, all sizes, {approved} approved{when}", measured, ours / sheet, 10)
