"""wolfabm from R: the examples of the R page in real R, and what R hands to Python."""

import os
import pickle
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
from tools.examples import blocks

import wolfabm
from wolfabm import recapture

PAGE = Path(__file__).parents[2] / "docs" / "r-users.md"
NO_RETICULATE = 77
CHECKS = r"""
stopifnot(is.data.frame(yearly), nrow(yearly) == 20 * 11, is.character(yearly$variant))
stopifnot(is.data.frame(future), max(future$year) == 2028, c(0, 10) %in% future$removed)
stopifnot(identical(wolves$name, c("1", "2", "3", "4")))
stopifnot(identical(wolves$breeder, c(TRUE, TRUE, FALSE, FALSE)))
stopifnot(identical(is.na(wolves$pack_name), c(FALSE, FALSE, FALSE, TRUE)))
write.csv(yearly, "yearly.csv", row.names = FALSE)

odd <- data.frame(text = c("007", NA), factor = factor(c("b", NA)), yes = c(FALSE, NA),
                  whole = c(3L, NA), number = c(0.1, NA), day = as.Date(c("2024-02-01", NA)))
for (rows in list(1:2, 1)) {
  table <- wolfabm$read_table(odd[rows, ], required = list("text"))
  cells <- vapply(names(odd), table$cells_of, "", USE.NAMES = FALSE)  # NA alone is an empty row
  stopifnot(identical(cells, c("007", "b", "FALSE", "3", "0.1", "2024-02-01")))
}
"""


@pytest.mark.skipif(not shutil.which("Rscript"), reason="needs R")
@pytest.mark.release
def test_the_r_page_runs_and_gives_what_python_does(tmp_path):
    guard = f'if (!requireNamespace("reticulate", quietly = TRUE)) quit(status = {NO_RETICULATE})\n'
    examples = [text for language, _, text in blocks(PAGE) if language == "r"]
    (tmp_path / "page.R").write_text("".join([guard, *examples, CHECKS]), encoding="utf-8")
    done = subprocess.run(
        ["Rscript", "page.R"],
        cwd=tmp_path,
        env=os.environ | {"RETICULATE_PYTHON": sys.executable},
        capture_output=True,
        text=True,
    )
    if done.returncode == NO_RETICULATE:
        pytest.skip("needs the R package reticulate")
    assert done.returncode == 0, done.stdout + done.stderr
    here = wolfabm.run("alps", years=10, replicates=20, seed=1, settings={"mortality.pup": 0.65})
    pd.testing.assert_frame_equal(
        pd.read_csv(tmp_path / "yearly.csv"), here.yearly, check_dtype=False
    )


@pytest.mark.filterwarnings("ignore::wolfabm.Notice")
def test_whole_numbers_may_come_as_floats():
    def tables(n):
        varied = {"method": "morris", "parameters": ["dogs"], "samples": n(4), "jobs": n(1)}
        yield wolfabm.sensitivity("wolf-dog-matrix", years=n(5), seed=n(2), **varied).table
        design = recapture.SurveyDesign(animals=n(40), occasions=n(4))
        yield recapture.plan_survey(design, datasets=n(2), bootstrap=n(0), seed=n(2)).summary
        frame = pd.DataFrame({"seen": ["1101", "1010", "2202", "0110", "0220", "1110"]})
        histories = recapture.read_histories(frame, columns={"history": n(1)})
        fit = recapture.estimate_prevalence(histories, recapture.Model(), bootstrap=n(5), seed=n(2))
        yield fit.prevalence

    for from_r, from_python in zip(tables(float), tables(int), strict=True):
        pd.testing.assert_frame_equal(from_r, from_python)
    with pytest.raises(wolfabm.InputError, match=r"jobs is 1\.5"):
        wolfabm.run("alps", jobs=1.5)
    assert pickle.loads(pickle.dumps(wolfabm.run)) is wolfabm.run


def test_plain_reticulate_is_warned_of_its_logicals(monkeypatch):
    monkeypatch.setitem(sys.modules, "rpytools", sys)
    with pytest.warns(wolfabm.Notice, match="NA in a logical column.*breeder"):
        wolfabm.InputFile.read(pd.DataFrame({"id": ["a"], "breeder": [True]}))
