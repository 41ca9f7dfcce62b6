"""Today's code beside the first release: lookups and pages."""

import json
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from statistics import median
from typing import Any
from urllib.parse import quote_plus

from calculations import STANDARDS
from tests.installation import Installation
from tests.reference import ROOT

from .measuring import DATABASES, Result, at_least, installation, member_texts, write_part_list

COMMIT, PARTS, ROUNDS = "e0cad8e", 100_000, 14
Worker = Callable[[str, Sequence[str]], tuple[float, list[Any]]]


@contextmanager
def both_installations(database: str) -> Iterator[list[Installation]]:
    """The release, checked out of git, and today's code; each with the same parts and an engineer, anna."""
    with ExitStack() as stack:
        released = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        archive = subprocess.run(["git", "archive", COMMIT], cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout
        subprocess.run(["tar", "-x"], input=archive, cwd=released, check=True)
        sites = [stack.enter_context(installation(database, root)) for root in (released, ROOT)]
        for site in sites:
            write_part_list(site.home / "list.csv", PARTS)
            site.run("import_parts", site.home / "list.csv")
            site.variables["TOKEN"] = site.add_users(anna="engineer")["anna"]
            if database == "PostgreSQL":
                site.python("from django.db import connection\nconnection.cursor().execute('VACUUM ANALYZE')")
        yield sites


@contextmanager
def worker(site: Installation) -> Iterator[Worker]:
    command = [sys.executable, str(Path(__file__).with_name("release_worker.py"))]
    pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, env=site.environment, cwd=site.root, **pipes) as process:

        def ask(work: str, items: Sequence[str]) -> Any:
            print(json.dumps([work, items]), file=process.stdin, flush=True)
            return json.loads(process.stdout.readline())

        yield ask


def compared(workers: list[Worker], name: str, work: str, items: Sequence[str], target: float) -> Result:
    """The two take turns with the same new items. The first round warms them up."""
    rounds = [[ask(work, items[start::ROUNDS]) for ask in workers] for start in range(ROUNDS)][1:]
    for (_, then), (_, now) in rounds:
        assert then == now, next(pair for pair in zip(then, now, strict=True) if pair[0] != pair[1])
    before, after = (median(turn[side][0] for turn in rounds) for side in (0, 1))
    ratio = median(then / now for (then, _), (now, _) in rounds)
    return at_least(name, f"{1000 * after:.3g} ms; {COMMIT} {1000 * before:.3g} ms", ratio, target)


def run() -> Iterator[Result]:
    sheets = [f"/datasheet/?d={quote_plus(text)}" for key in STANDARDS for text in member_texts(key, 140, seed=2)]
    numbers = range(1, 8 * ROUNDS + 1)
    for database in DATABASES:
        with both_installations(database) as sites, ExitStack() as stack:
            workers = [stack.enter_context(worker(site)) for site in sites]
            for key, standard in STANDARDS.items() if database == DATABASES[0] else ():
                yield compared(workers, f"Lookup, {standard.name}", "lookup", member_texts(key, 700, seed=1), 5)
            for name, work, urls, target in (
                ("datasheet, signed in", "page", sheets[0::2], 2.5),
                ("datasheet, visitor", "public page", sheets[1::2], 2.5),
                ("size list", "page", [f"/sizes/?page={number}" for number in numbers], 3),
                ("part list", "page", [f"/parts/?page={number}" for number in numbers], 2),
            ):
                yield compared(workers, f"{database}: {name}", work, urls, target)
