"""Import, export and pages at 100,000 and 1,000,000 parts."""

import json
import subprocess
import sys
from collections.abc import Iterator, Sequence
from statistics import mean, median
from typing import Any

from tests.installation import Installation
from tests.reference import ROOT

from .measuring import DATABASES, Result, at_least, at_most, installation, write_part_list

SMALL, LARGE, RIVAL_ROWS = 100_000, 1_000_000, 5_000


def in_worker(site: Installation, *arguments: object) -> Any:
    command = [sys.executable, "-m", "benchmarks.worker", *map(str, arguments)]
    return json.loads(
        subprocess.run(command, env=site.environment, cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout
    )


def imported(site: Installation, rows: int) -> dict[str, float]:
    write_part_list(site.home / "list.csv", rows)
    return in_worker(site, "command", 1, "import_parts", site.home / "list.csv")


def beside_rival(database: str) -> tuple[float, float]:
    """The seconds for a row of django-import-export, and right after it the seconds for our small import."""
    with installation(database) as theirs, installation(database) as ours:
        write_part_list(theirs.home / "list.csv", RIVAL_ROWS)
        rival = in_worker(theirs, "rival_import", theirs.home / "list.csv") / RIVAL_ROWS
        return rival, imported(ours, SMALL)["seconds"]


def exported(site: Installation, extension: str, repeats: int) -> dict[str, float]:
    return in_worker(site, "command", repeats, "export_parts", site.home / f"export.{extension}")


def scaling(name: str, few: Sequence[float], many: Sequence[dict[str, float]]) -> Iterator[Result]:
    """The small runs lie before and after the large ones, since the machine's speed drifts."""
    small, large, memory = mean(few), mean(run["seconds"] for run in many), max(run["megabytes"] for run in many)
    yield at_most(f"{name}, 1,000,000 against 100,000", f"{large:.1f} s; {small:.1f} s", large / small, 12)
    yield Result(f"{name}, 1,000,000, memory", "peak resident", f"{memory:.0f} MB", "< 500 MB", memory < 500)


def run() -> Iterator[Result]:
    for database in DATABASES:
        with installation(database) as few, installation(database) as many:
            pairs = [beside_rival(database) for _ in range(2)]
            large_import, small_import = imported(many, LARGE), imported(few, SMALL)
            pairs.append(beside_rival(database))
            rivals, ours = zip(*pairs, strict=True)
            measured = f"{SMALL / median(ours):,.0f} rows/s; django-import-export {1 / median(rivals):,.0f}"
            ratio = median(rival * SMALL / own for rival, own in pairs)
            yield at_least(f"{database}: import of 100,000 rows", measured, ratio, 10)
            yield from scaling(f"{database}: Import", [*ours, small_import["seconds"]], [large_import])
            # First, because it leaves PostgreSQL with the statistics that it would soon have.
            small, large = in_worker(few, "pages", 1), in_worker(many, "pages", 0)
            for extension in ("csv", "xlsx"):
                short, long = [exported(few, extension, 3)["seconds"]], []
                for _ in range(3):
                    long.append(exported(many, extension, 1))
                    short.append(exported(few, extension, 3)["seconds"])
                yield from scaling(f"{database}: {extension.upper()} export", short, long)
        for name, (own, *admin) in small.items():
            if admin:
                yield at_most(
                    f"{database}: {name} at 100,000",
                    f"{1000 * own:.1f} ms; admin {1000 * admin[0]:.0f} ms",
                    own / admin[0],
                    0.5,
                )
            if "substring" not in name:
                grown = large[name][0]
                yield at_most(
                    f"{database}: {name}, 1,000,000 against 100,000",
                    f"{1000 * grown:.1f} ms; {1000 * own:.1f} ms",
                    grown / own,
                    2,
                )
