"""What the benchmarks share."""

import os
import random
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import NamedTuple

from calculations import STANDARDS, Kind
from tests.installation import Installation, scratch_database
from tests.reference import ROOT

DATABASES = ["SQLite", *(["PostgreSQL"] if os.environ.get("TEST_POSTGRES_URL") else [])]
NAMES = ("Shaft", "Hub", "Pinion", "Flange", "Coupling", "Sleeve", "Axle", "Gear")


class Result(NamedTuple):
    work: str
    measured: str
    result: str
    target: str
    met: bool


def at_least(work: str, measured: str, ratio: float, target: float) -> Result:
    return Result(work, measured, f"{ratio:.1f}×", f"≥ {target:g}×", ratio >= target)


def at_most(work: str, measured: str, ratio: float, target: float) -> Result:
    return Result(work, measured, f"{ratio:.2f}×", f"≤ {target:g}×", ratio <= target)


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def medians(repeats: int, *works: Callable[[], object]) -> list[float]:
    """After one warm-up, the works take turns, so that a busy moment of the machine hits them alike."""
    rounds = [[seconds(work) for work in works] for _ in range(repeats + 1)][1:]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


@contextmanager
def installation(database: str, root: Path = ROOT) -> Iterator[Installation]:
    server = scratch_database("TEST_POSTGRES_URL") if database == "PostgreSQL" else nullcontext("")
    with tempfile.TemporaryDirectory() as folder, server as url:
        site = Installation(Path(folder) / "home", url, root=root)
        site.run("setup")
        yield site


def member_texts(standard: str, sizes: int, seed: int) -> list[str]:
    """Each of another tabulated size, so that nothing worked out for one serves the next."""
    chance, system = random.Random(seed), STANDARDS[standard]
    return [
        str(size.designation.with_members({kind: chance.choice(system.common_tolerances(kind))}))
        for size in chance.sample(system.printed_sizes(), sizes)
        for kind in [chance.choice(list(Kind))]
    ]


def write_part_list(path: Path, rows: int) -> None:
    """Parts in random order, each with one of 1,000 splines; every twentieth has the same one."""
    chance = random.Random(5480)
    texts = [
        str(size.designation.with_members({kind: chance.choice(standard.common_tolerances(kind))})).replace(" x ", "x")
        for standard in STANDARDS.values()
        for size in chance.sample(standard.printed_sizes(), 250)
        for kind in Kind
    ]
    with path.open("w") as file:
        file.write("part_number,revision,name,designation,position\n")
        for number in chance.sample(range(rows), rows):
            text = "W45x2x21x9g" if number % 20 == 0 else chance.choice(texts)
            file.write(f"P-{number:07},A,{chance.choice(NAMES)} {chance.randrange(1000)},{text},input end\n")
