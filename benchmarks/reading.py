"""Reading a population ten times as large should take about ten times the time and memory.

Each reading runs in a new process. Time is CPU time, the least of three; memory is the growth of
the peak resident size, so it counts the libraries' too.
"""

import csv
import random
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from measuring import within
from openpyxl import Workbook

SIZES = (10_000, 100_000)
READ = """
import resource, sys, time, chardet, openpyxl, python_calamine
from wolfabm._wolves.start.reading.wolf_table import read_population
def peak():
    if sys.platform == "linux":  # ru_maxrss starts at the parent's size there
        return int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]) / 2**10
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
before, started = peak(), time.process_time()
assert read_population(sys.argv[1], {}).account.rows == int(sys.argv[2])
print(time.process_time() - started, peak() - before)
"""


def rows(animals: int) -> Iterator[list[object]]:
    """Packs of ten, with a second id column and unsampled fathers, so that every check runs."""
    rng = random.Random(1)
    yield ["id", "sex", "age", "pack", "breeder", "mother", "father", "ancestry", "studbook"]
    for at in range(animals):
        pack, place = divmod(at, 10)
        home = pack if place > 1 else rng.randrange(pack) if pack > 9 else None
        mother = None if home is None else f"wolf{10 * home}"
        father = f"stray{pack}" if place == 9 else None if home is None else f"wolf{10 * home + 1}"
        standing = (5, f"P{pack}", "yes") if place < 2 else (1, f"P{pack}", "no")
        yield [f"wolf{at}", "FM"[at % 2], *standing, mother, father, rng.randint(4, 8) / 8, at + 7]


def write(path: Path, animals: int) -> None:
    if path.suffix == ".csv":
        with path.open("w", newline="") as stream:
            csv.writer(stream).writerows(rows(animals))
    else:
        book = Workbook(write_only=True)
        sheet = book.create_sheet()
        for row in rows(animals):
            sheet.append(row)
        book.save(path)


def seconds_and_megabytes(path: Path, animals: int) -> list[float]:
    write(path, animals)
    command = [sys.executable, "-c", READ, str(path), str(animals)]
    runs = [subprocess.check_output(command, text=True).split() for _ in range(3)]
    return [min(map(float, figures)) for figures in zip(*runs, strict=True)]


def main() -> int:
    met = []
    with TemporaryDirectory() as folder:
        for suffix in (".csv", ".xlsx"):
            path = Path(folder, f"wolves{suffix}")
            small, large = (seconds_and_megabytes(path, size) for size in SIZES)
            for at, unit in enumerate(("s", "MB")):
                figures = f"{large[at]:.3g} to {small[at]:.3g} {unit}"
                what = f"{suffix}, 100,000 animals to 10,000 ({figures})"
                met.append(within(what, large[at] / small[at], 15, " times"))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
