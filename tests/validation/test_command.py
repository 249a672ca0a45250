"""`wolfabm validate`, on small selections."""

from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest
from generate_validation import manual_page

import wolfabm
from wolfabm._run.study import StudyOptions
from wolfabm._validation import MODELS, apennines, runner, simulation, wolves
from wolfabm._validation.checks import JudgedRow, Options

TABLE = Path("results/validation/validation.csv")
PAGE = TABLE.with_suffix(".html")


def verdicts():
    return pd.read_csv(TABLE).set_index("result")["verdict"]


@pytest.fixture
def only_year_25(monkeypatch):
    """Cuts the wolf rows down to the paper's six main figures, from 30 replicates."""

    published = wolves.sections

    def sections(options):
        run = wolves.simulation("alps-variants", "M0", 30, options)
        first = published(options)[0]
        return [replace(first, checks=[replace(check, runs=[run]) for check in first.checks])]

    monkeypatch.setattr(wolves, "sections", sections)


def test_the_published_rules_pass(cli, only_year_25):
    done = cli("validate", "wolves")
    assert done.returncode == 0
    assert "Passed: none of 6 results" in done.stdout
    assert verdicts().value_counts().to_dict() == {"agrees": 5, "own figure only": 1}


@pytest.mark.parametrize(
    ("change", "caught_by"),
    [
        ("mortality.pup=0.301", ["wolves", "share of residents"]),
        ("mating.max_relatedness=inf", ["relatedness within pairs", "pairs related above 0.125"]),
        ("mortality.pup=1", ["wolves", "breeding pairs"]),
    ],
)
def test_a_broken_rule_fails(cli, only_year_25, change, caught_by):
    done = cli("validate", "wolves", "--set", change)
    assert done.returncode == 1
    assert set(verdicts()[caught_by]) == {"disagrees"}
    for text in (done.stdout, PAGE.read_text(encoding="utf-8")):
        assert "Failed" in text
        assert f"changed for this run: {change.partition('=')[0]}" in text


def test_rows_without_their_data_are_skipped(cli):
    done = cli("validate", "pedigree", "salamanders", "--jobs", 1)
    assert done.returncode == 0
    assert "gazelle-pedigree.csv" in done.stdout
    found = verdicts()
    assert found["generation 4"] == "agrees"
    assert set(found[~found.index.str.startswith("generation")]) == {"skipped"}


def test_a_missing_file_skips_only_its_rows(cli):
    Path("gazelle-pedigree.csv").write_text("id,mother,father\na,,\nb,,\nc,a,b\nd,a,c\n")
    done = cli("validate", "pedigree", "salamanders", "--data", ".", "--jobs", 1)
    assert "lacks salamander-posterior.csv, salamander-rainfall.csv" in done.stderr
    assert done.returncode == 1
    assert list(verdicts()[["highest", "median λ"]]) == ["disagrees", "skipped"]


@pytest.fixture
def few_runs(monkeypatch):
    """Too few to judge by. The models' own tests and the benchmark do that."""

    def size(self, subsample, published):
        return {15_000: 1000, 124_200: 30, 10: 5}.get(published, 2)

    monkeypatch.setattr(Options, "size", size)
    for model in (wolves, apennines):
        monkeypatch.setattr(model, "_REPLICATES", 2)


def test_the_results_do_not_depend_on_the_workers(cli, few_runs, monkeypatch):
    published = wolves.sections
    monkeypatch.setattr(wolves, "sections", lambda options: published(options)[2:3])
    for jobs in (1, 2):
        cli("validate", "wolves", "--jobs", jobs, "--out", jobs)
    for name in (TABLE.name, PAGE.name):
        assert Path("1", name).read_bytes() == Path("2", name).read_bytes()


def test_a_stopped_validation_resumes_to_the_same_bytes(cli, few_runs, monkeypatch):
    published, simulate, calls = wolves.sections, simulation._run, []

    def stop_at_the_fourth(*arguments):
        calls.append(arguments)
        if len(calls) == 4:
            raise KeyboardInterrupt
        return simulate(*arguments)

    monkeypatch.setattr(wolves, "sections", lambda options: published(options)[2:3])
    cli("validate", "wolves", "--jobs", 1, "--out", "whole")
    monkeypatch.setattr(simulation, "_run", stop_at_the_fourth)
    assert cli("validate", "wolves", "--jobs", 1).returncode == 130
    assert cli("validate", "wolves", "--jobs", 1, "--resume", "--full").returncode == 2
    cli("validate", "wolves", "--jobs", 1, "--resume")
    assert len(calls) == 7 + 1
    for path in (TABLE, PAGE):
        assert path.read_bytes() == Path("whole", path.name).read_bytes()


def test_the_folder_opens_like_any_study(cli):
    cli("validate", "pedigree")
    page = PAGE.read_bytes()
    PAGE.unlink()
    assert cli("report", PAGE.parent).returncode == 0
    assert PAGE.read_bytes() == page
    assert len(wolfabm.load(PAGE.parent).table("validation")) == 7


def test_every_row_and_figure_can_be_computed(cli, shared, few_runs):
    cli("validate", "--data", shared / "data", "--jobs", 1)
    table = pd.read_csv(TABLE)
    assert list(table["model"].unique()) == list(MODELS)
    # Common dolphins survive too few of so few draws for a regression.
    assert table["ours"][~table["result"].str.startswith("species.common")].notna().all()
    exact = table.query("model in ('pedigree', 'recapture', 'matrix') and standard_error == 0")
    assert set(exact["verdict"]) == {"agrees", "known difference", "own figure only"}
    by_rule = exact[exact["result"].str.startswith("rule ")]
    assert by_rule["ours"].tolist() == [22, 17, 0, 10, 23, 6, 0]
    assert PAGE.read_text(encoding="utf-8").count('<img src="data:') == 8


def test_full_asks_for_the_published_designs():
    methods = " ".join(
        section.method
        for model in MODELS
        for section in runner.sections_of(model, Options(full=True))
    )
    for size in ("200 replicates each", "100 data sets", "15,000 draws", "124,200 strategies"):
        assert size in methods


def test_nothing_is_overwritten_unasked(cli, refused):
    cli("validate", "pedigree")
    TABLE.write_text("mine")
    assert "validation-2" in cli("validate", "pedigree").stdout
    assert "--overwrite" in refused("validate", "pedigree", "--out", TABLE.parent)
    assert "was changed" in refused("validate", "pedigree", "--out", TABLE.parent, "--overwrite")
    assert TABLE.rename("mine.csv").read_text() == "mine"
    cli("validate", "pedigree", "--out", TABLE.parent, "--overwrite")
    assert len(verdicts()) == 7


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["wolfs"], "Did you mean 'wolves'?"),
        (["--data", "nowhere"], "no such folder"),
        (["--data", "."], "none of the field data"),
        (["--set", "mortality.pupp=0.3"], "Did you mean 'pup'?"),
        (["--set", "years=5"], "each row fixes that"),
        (["matrix", "--set", "mortality.pup=0.3"], "Add wolves"),
    ],
)
def test_bad_input(refused, arguments, message):
    assert message in refused("validate", *arguments)
    assert not TABLE.parent.exists()


def test_a_damaged_data_file_is_bad_input(refused):
    Path("gazelle-pedigree.csv").write_text("height,weight\n1,2\n")
    assert "gazelle-pedigree.csv" in refused("validate", "pedigree", "--data", ".", "--jobs", 1)


@pytest.mark.parametrize("name", ["wolf-model.csv", "salamander-capacity.csv"])
def test_the_shipped_figures_are_the_authors(shared, name):
    shipped = Path(runner.__file__).with_name(name)
    assert shipped.read_text() == (shared / "reference" / name).read_text()


def test_the_manual_has_every_row_and_its_own_instructions():
    manual = (Path(__file__).parents[2] / "docs" / "validation.md").read_text(encoding="utf-8")
    fresh = manual_page(runner.validate(["pedigree"], Options(), StudyOptions())[1])
    assert manual.partition("## Summary")[0] == fresh.partition("## Summary")[0]
    sections = [section for model in MODELS for section in runner.sections_of(model, Options())]
    rows = [
        f"| {c.what} | {JudgedRow(c, None).cells()[0]} |"
        for section in sections
        for c in section.checks
    ]
    assert [row for row in rows if row not in manual] == []
