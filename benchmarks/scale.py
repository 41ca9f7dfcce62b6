"""Import, export and pages at 100,000 and 1,000,000 parts."""

import json
import subprocess
import sys
from collections.abc import Iterator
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


def measure(database: str, rows: int) -> dict[str, Any]:
    with installation(database) as site:
        path = site.home / "list.csv"
        write_part_list(path, rows)
        return {
            "Import": in_worker(site, "command", 1, "import_parts", path),
            "CSV export": in_worker(site, "command", 3, "export_parts", path),
            "XLSX export": in_worker(site, "command", 3, "export_parts", path.with_suffix(".xlsx")),
            "pages": in_worker(site, "pages", int(rows == SMALL)),
        }


def run() -> Iterator[Result]:
    for database in DATABASES:
        with installation(database) as site:
            write_part_list(site.home / "list.csv", RIVAL_ROWS)
            rival = RIVAL_ROWS / in_worker(site, "rival_import", site.home / "list.csv")
        small, large = measure(database, SMALL), measure(database, LARGE)
        ours = SMALL / small["Import"]["seconds"]
        yield at_least(
            f"{database}: import of 100,000 rows",
            f"{ours:,.0f} rows/s; django-import-export {rival:,.0f}",
            ours / rival,
            10,
        )
        for name in ("Import", "CSV export", "XLSX export"):
            few, many, memory = small[name]["seconds"], large[name]["seconds"], large[name]["megabytes"]
            yield at_most(
                f"{database}: {name}, 1,000,000 against 100,000", f"{many:.1f} s; {few:.1f} s", many / few, 12
            )
            yield Result(
                f"{database}: {name}, 1,000,000, memory", "peak resident", f"{memory:.0f} MB", "< 500 MB", memory < 500
            )
        for name, (own, *admin) in small["pages"].items():
            if admin:
                yield at_most(
                    f"{database}: {name} at 100,000",
                    f"{1000 * own:.1f} ms; admin {1000 * admin[0]:.0f} ms",
                    own / admin[0],
                    0.5,
                )
            if "substring" not in name:
                many = large["pages"][name][0]
                yield at_most(
                    f"{database}: {name}, 1,000,000 against 100,000",
                    f"{1000 * many:.1f} ms; {1000 * own:.1f} ms",
                    many / own,
                    2,
                )
