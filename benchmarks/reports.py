"""The home page, the reports and the workbench at 1,000,000 parts, each right after a write."""

import json
import random
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from tests.installation import Installation
from tests.reference import ROOT

from .measuring import DATABASES, Result, at_most, installation, write_part_list

# Only a twentieth is imported. The rest are copies, made inside the database.
IMPORTED, COPIES, TEXTS = 50_000, 19, 5_000


def write_mixed_list(path: Path) -> None:
    """The usual list, in which every fifth part has a second link: three in four of those are open."""
    write_part_list(path, IMPORTED)
    chance, rows = random.Random(5480), [row.split(",") for row in path.read_text().splitlines()[1:]]
    texts = [f"Profil {number}" if number % 2 else f"Welle {number}/A W30x2x14" for number in range(TEXTS)]
    texts += chance.choices(texts, [1 / rank for rank in range(1, TEXTS + 1)], k=TEXTS // 2)
    texts += [chance.choice(rows)[3] for _ in range(IMPORTED // 5 - len(texts))]
    with path.open("a") as file:
        file.writelines(f"{','.join(row[:3])},{text},output end\n" for row, text in zip(rows, texts, strict=False))


def in_worker(site: Installation, *arguments: object) -> Any:
    command = [sys.executable, "-m", "benchmarks.reports_worker", *map(str, arguments)]
    return json.loads(
        subprocess.run(command, env=site.environment, cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout
    )


def fill(site: Installation) -> None:
    write_mixed_list(site.home / "list.csv")
    site.run("import_parts", site.home / "list.csv")
    in_worker(site, "multiply", COPIES)


def run() -> Iterator[Result]:
    for database in DATABASES:
        with installation(database) as site:
            fill(site)
            drafts = in_worker(site, "pages")
            in_worker(site, "curate")
            curated = in_worker(site, "pages")
        for name in drafts:
            taken, listed = max(drafts[name], curated[name], key=lambda times: times[0] / times[1])
            measured = f"{1000 * taken:.0f} ms; part list {1000 * listed:.0f} ms"
            yield at_most(f"{database}: {name} at 1,000,000", measured, taken / listed, 10)
