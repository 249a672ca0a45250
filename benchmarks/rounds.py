"""What a further round of cases costs on a warm pool, beyond its work, with a journal on disk."""

import sys
import time
from statistics import median
from tempfile import TemporaryDirectory

from measuring import within

from wolfabm._run.study import Study, StudyOptions

CASES, SECONDS_A_CASE, JOBS = 8, 0.01, 2


def main() -> bool:
    with (
        TemporaryDirectory() as folder,
        Study("rounds", "", StudyOptions(JOBS, out=folder)) as study,
    ):
        extra = []
        for _ in range(21):
            started = time.perf_counter()
            study.evaluate("", time.sleep, [SECONDS_A_CASE] * CASES)
            extra.append(time.perf_counter() - started - CASES * SECONDS_A_CASE / JOBS)
    return within("a round on a warm pool, beyond its work", 1000 * median(extra[1:]), 50, " ms")


if __name__ == "__main__":
    sys.exit(not main())
