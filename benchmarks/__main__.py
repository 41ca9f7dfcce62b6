"""python -m benchmarks [NAME ...]; with TEST_POSTGRES_URL set, also on PostgreSQL."""

import argparse
import os
import platform

from . import arrays, choosing, cold_start, load, reading, release, reports, scale, workbench

BENCHMARKS = {
    "release": release.run,
    "arrays": arrays.run,
    "cold-start": cold_start.run,
    "scale": scale.run,
    "reading": reading.run,
    "workbench": workbench.run,
    "reports": reports.run,
    "choosing": choosing.run,
    "load": load.run,
}

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("names", nargs="*", metavar="NAME", help=f"of {', '.join(BENCHMARKS)}; by default all")
names = parser.parse_args().names or list(BENCHMARKS)
if unknown := set(names) - set(BENCHMARKS):
    parser.error(f"there is no benchmark {', '.join(unknown)}")

print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
print("| Work | Measured | Result | Target | Met |\n| --- | --- | --- | --- | --- |")
for name in names:
    for result in BENCHMARKS[name]():
        print(f"| {' | '.join(result[:-1])} | {'yes' if result.met else '**no**'} |", flush=True)
