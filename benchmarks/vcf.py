"""A VCF of 1,000 animals at 10,000 SNPs should take ten times the time and memory of a tenth.

Each reading runs in a new process. Time is CPU time, the least of three; memory is the growth of
the peak resident size.
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from measuring import python_output, within

FULL = (1_000, 10_000)
TENTHS = {"100 animals": (100, 10_000), "1,000 SNPs": (1_000, 1_000)}
READ = """
import resource, sys, time
from wolfabm import InputFile
from wolfabm._genetics.reading.any_file import read_markers
def peak():
    if sys.platform == "linux":  # ru_maxrss starts at the parent's size there
        return int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]) / 2**10
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
before, started = peak(), time.process_time()
assert read_markers(InputFile.read(sys.argv[1])).calls.shape == (*map(int, sys.argv[2:]), 2)
print(time.process_time() - started, peak() - before)
"""


def write(path: Path, animals: int, snps: int) -> None:
    """Wolves and dogs, with 2% of the genotypes missing."""
    rng, calls = np.random.default_rng(1), np.array(["0/0", "0/1", "1/1", "./."])
    ids = "\t".join(f"{'WD'[at % 2]}{at}" for at in range(animals))
    with path.open("w", encoding="utf-8") as stream:
        stream.write("##fileformat=VCFv4.2\n")
        stream.write(f"#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\t{ids}\n")
        for at in range(snps):
            copies = rng.binomial(2, np.resize(rng.random(2), animals))
            copies[rng.random(animals) < 0.02] = 3
            row = "\t".join(calls[copies].tolist())
            stream.write(f"{at % 38 + 1}\t{2000 * at + 1}\tsnp{at}\tA\tG\t.\tPASS\t.\tGT\t{row}\n")


def seconds_and_megabytes(path: Path, size: tuple[int, int]) -> list[float]:
    write(path, *size)
    runs = [python_output("-c", READ, str(path), *map(str, size)).split() for _ in range(3)]
    return [min(map(float, figures)) for figures in zip(*runs, strict=True)]


def main() -> int:
    met = []
    with TemporaryDirectory() as folder:
        path = Path(folder, "snps.vcf")
        large = seconds_and_megabytes(path, FULL)
        for name, size in TENTHS.items():
            small = seconds_and_megabytes(path, size)
            for at, unit in enumerate(("s", "MB")):
                what = f"the whole VCF to {name} ({large[at]:.3g} to {small[at]:.3g} {unit})"
                met.append(within(what, large[at] / small[at], 15, " times"))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
