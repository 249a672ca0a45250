"""A whole study: it estimates pi in two rounds. The rest comes from the study layer."""

import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd

from wolfabm import Chart
from wolfabm._report.page import Report, Section
from wolfabm._run.study import Study, StudyOptions


def estimate_pi(darts, study_options):
    def throw(case):
        with Path("thrown").open("a") as log:
            print(case, file=log)
        while case == 12 and Path("hold").exists():
            time.sleep(0.05)
        points = np.random.default_rng(case).random((darts, 2))
        return 4 * np.mean(np.hypot(*points.T) < 1)

    with Study("pi", "darts", study_options, options={"darts": darts}) as study:
        first = study.evaluate("First look", throw, range(10))
        more = study.evaluate("Closer look", throw, range(10, 20 if np.std(first) else 11))
        table = pd.DataFrame({"estimate": [*first, *more]})
        chart = Chart("Each estimate.", lambda figure: figure.subplots().plot(table.estimate))
        finding = f"Pi is about {table.estimate.mean():.0f}."
        section = Section("estimates", "Estimates", table=table, charts=[chart], findings=[finding])
        return study.finish(Report("Pi", [section]))


if __name__ == "__main__":
    estimate_pi(1000, StudyOptions(out=sys.argv[1]))
