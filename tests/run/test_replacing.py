"""Nothing of the user's is lost, and results are replaced whole or not at all."""

import errno
import json
import os
import shlex
import shutil
import subprocess
import sys
from itertools import count
from pathlib import Path

import pytest
from every_command import COMMANDS, write_inputs

import wolfabm
from wolfabm._run.swap import Swap
from wolfabm._run.workers.evaluator import Evaluator

PROJECT = Path(__file__).parents[1] / "project"
RUN = ["run", "alps", "--years", 2, "--replicates", 2, "--jobs", 1, "--no-report", "--out", "out"]
AGAIN = [*RUN, "--seed", 2, "--overwrite"]
GENES = ["--set", 'genetics.save=["genepop"]']
STUDIES = ["run", "sensitivity", "prevalence", "plan-survey", "validate", "forecast", "search"]
STUDIES += ["assign", "panel", "compare-matrix"]
LOCKED = PermissionError(errno.EACCES, "The file is being used by another process")
FULL = OSError(errno.ENOSPC, "No space left on device")


@pytest.fixture
def refused_at_once(refused, contents, monkeypatch):
    """Like `refused`, for a command that must neither simulate nor change any file."""

    def run(*words):
        before = contents(".")
        with monkeypatch.context() as patch:
            patch.setattr(Evaluator, "__enter__", lambda self: pytest.fail("It began to work."))
            message = refused(*words)
        assert contents(".") == before
        return message

    return run


def break_call(patch, name, number, error):
    """Makes one call of a function of `os` fail. The list has an item once it has."""
    real, calls, failed = getattr(os, name), count(), []

    def failing(*arguments, **options):
        if next(calls) == number:
            failed.append(arguments)
            raise error
        return real(*arguments, **options)

    patch.setattr(os, name, failing)
    return failed


def without_journal(files):
    return {name: content for name, content in files.items() if name != "unfinished.sqlite"}


@pytest.mark.parametrize("command", STUDIES)
def test_every_study_stops_for_an_edit_and_leaves_other_files(
    cli, refused_at_once, contents, monkeypatch, command
):
    write_inputs(".")
    if command == "compare-matrix":
        cli("run", *shlex.split(COMMANDS["run"]), "--jobs", 1, "--no-report")
    words = [command, *shlex.split(COMMANDS[command])]
    out = Path(words[-1])
    words += ["--jobs", 1] * (command != "compare-matrix")
    checked, check = [], Swap.check
    with monkeypatch.context() as patch:
        patch.setattr(Swap, "check", lambda s, names: checked.append(names) or check(s, names))
        assert cli(*words).returncode == 0
    ours = contents(out)
    listed = wolfabm.load(out).record.digests
    assert len(ours.keys() - listed) == 1  # The record itself.
    if command != "compare-matrix":
        assert set(listed) <= set(checked[0])

    (out / "notes.csv").write_text("mine")
    for name in listed:
        (out / name).write_bytes(ours[name] + b"\n")
    message = refused_at_once(*words, "--overwrite")
    assert "was changed after wolfabm wrote it" in message and "Move or rename" in message
    for name in listed:
        (out / name).write_bytes(ours[name])
    assert cli(*words, "--overwrite").returncode == 0
    assert contents(out) == ours | {"notes.csv": b"mine"}


def test_a_users_file_among_the_replicates_files_stays_theirs(cli, refused_at_once, contents):
    assert cli(*RUN, *GENES).returncode == 0
    theirs = Path("out/genotypes/field-2024.gen")
    theirs.write_bytes(b"L\xe9a")
    assert cli(*RUN, *GENES, "--replicates", 3, "--resume").returncode == 0
    assert Path("out/genotypes/base-2.gen").exists()
    ours = Path("out/genotypes/base-0.gen").read_bytes()
    Path("out/genotypes/base-0.gen").write_text("edited")
    assert "base-0.gen was changed" in refused_at_once(*AGAIN)
    Path("out/genotypes/base-0.gen").write_bytes(ours)
    assert cli(*AGAIN).returncode == 0
    assert contents("out/genotypes") == {theirs.name: b"L\xe9a"}


def test_a_users_own_report_stays(cli, refused, refused_at_once):
    cli(*RUN)
    Path("out/report.html").write_text("mine")
    with_report = [word for word in AGAIN if word != "--no-report"]
    assert "report.html is not from an earlier run" in refused_at_once(*with_report)
    assert "report.html is not from an earlier run" in refused("report", "out", "--overwrite")
    assert cli(*AGAIN).returncode == 0
    assert Path("out/report.html").read_text() == "mine"


@pytest.mark.parametrize("name", ["comparison.csv", "draws.csv", "aims.csv", "brief.html"])
def test_a_run_foresees_the_files_that_its_scenario_calls_for(cli, refused_at_once, name):
    cli(*RUN)
    Path("out", name).write_text("mine")
    Path("s.toml").write_text("""extends = "alps"
        aims.viable = { column = "wolves", at_least = 30, chance = 0.5 }
        variants.a = {}
        variants.b.mortality.pup = { distribution = "uniform", min = 0.5, max = 0.6 }""")
    assert f"{name} is not from" in refused_at_once("run", "s.toml", "--out", "out", "--overwrite")


def test_a_report_that_is_drawn_again_is_ours_until_it_is_edited(cli, refused, contents):
    cli(*RUN)
    assert cli("report", "out").returncode == 0
    page = Path("out/report.html").read_bytes()
    Path("out/report.html").write_bytes(page + b"My remarks")
    before = contents("out")
    assert "report.html was changed" in refused("report", "out")
    assert contents("out") == before
    Path("out/report.html").write_bytes(page)
    assert cli(*AGAIN).returncode == 0
    assert not list(Path("out").glob("*.html"))


def test_a_file_that_appears_during_the_work_stays_and_so_does_the_work(cli, refused, monkeypatch):
    cli(*RUN)
    close = Evaluator.close
    with monkeypatch.context() as patch:
        patch.setattr(
            Evaluator,
            "close",
            lambda self: Path("out/events.csv").write_text("mine") and close(self),
        )
        message = refused(*AGAIN, "--save", "events")
    assert "events.csv is not from" in message and "--resume" in message
    assert Path("out/events.csv").read_text() == "mine"
    Path("out/events.csv").rename("mine.csv")
    assert cli(*AGAIN, "--save", "events", "--resume").returncode == 0


@pytest.mark.parametrize(
    ("function", "error", "code"),
    [("replace", LOCKED, 2), ("fsync", FULL, 1), ("replace", KeyboardInterrupt(), 130)],
)
def test_a_failure_at_any_point_keeps_the_old_results_and_the_work(
    cli, contents, monkeypatch, function, error, code
):
    cli(*AGAIN, *GENES)
    new = contents("out")
    cli(*RUN, "--save", "events", "--overwrite")
    old = contents("out")
    for number in count():
        with monkeypatch.context() as patch:
            failed = break_call(patch, function, number, error)
            done = cli(*AGAIN, *GENES, "--resume")
        if not failed:
            break
        assert (done.returncode, "--resume" in done.stderr) == (code, True)
        assert ".wolfabm" not in done.stderr
        assert without_journal(contents("out")) == old
        assert not Path("out/genotypes").exists()
    assert number >= 5 and contents("out") == new


def test_a_table_that_is_open_in_excel_stops_the_run_at_once(cli, refused_at_once, monkeypatch):
    cli(*RUN)
    real = Path.open

    def shared_for_reading(path, mode="r", *more, **options):
        if path.name == "summary.csv" and mode != "rb":
            raise LOCKED
        return real(path, mode, *more, **options)

    monkeypatch.setattr(Path, "open", shared_for_reading)
    assert "summary.csv cannot be written" in refused_at_once(*AGAIN)


def states_at_each_move(monkeypatch, action):
    """Copies of the folder `out`, as a kill before or after any rename would leave it."""
    real, states = os.replace, []

    def copy():
        states.append(shutil.copytree("out", Path(f"state-{len(list(Path().glob('state-*')))}")))

    with monkeypatch.context() as patch:
        patch.setattr(os, "replace", lambda *paths: (copy(), real(*paths)))
        action()
    return states


def test_a_kill_at_any_point_leaves_results_that_open_and_resume(cli, contents, monkeypatch):
    cli(*RUN, "--save", "events")
    Path("out/notes.txt").write_text("mine")
    Path("out/scenario.toml").write_text("# mine")
    old = contents("out")
    states = states_at_each_move(monkeypatch, lambda: cli(*AGAIN, *GENES))
    new = contents("out")
    assert len(states) > 10 and new["scenario-edited-1.toml"] == b"# mine"
    # The undoing can be killed too.
    shutil.rmtree("out")
    shutil.copytree(states[-1], "out")
    with pytest.warns(wolfabm.Notice, match="unfinished work"):
        undoing = states_at_each_move(monkeypatch, lambda: wolfabm.load("out"))
    assert len(undoing) > 10
    for state in (*states[1:], *undoing):
        opened = shutil.copytree(state, f"{state}-opened")
        with pytest.warns(wolfabm.Notice, match="unfinished work"):
            assert wolfabm.load(opened).parameters()["seed"] == 1
        assert without_journal(contents(opened)) == old
    for state in states:
        assert cli(*RUN, *GENES, "--seed", 2, "--resume", "--out", state).returncode == 0
        assert contents(state) == new


def test_a_killed_process_is_recovered_but_not_over_a_later_edit(cli, refused, contents):
    cli(*AGAIN)
    new = contents("out")
    cli(*RUN, "--overwrite")
    program = (
        "import os; real = os.replace\n"
        "os.replace = lambda a, b: os._exit(9) if str(b) == os.path.join('out', 'run.json') "
        "else real(a, b)\n"
        "from wolfabm._cli.main import main; main()"
    )
    assert subprocess.run([sys.executable, "-c", program, *map(str, AGAIN)]).returncode == 9
    Path("out/yearly.csv").write_text("mine")
    assert "yearly.csv was changed" in refused(*AGAIN, "--resume")
    assert Path("out/yearly.csv").rename("mine.csv").read_text() == "mine"
    assert cli(*AGAIN, "--resume").returncode == 0
    assert contents("out") == new


def test_an_analysis_that_fails_replaces_no_results(contents):
    class Broken(wolfabm.SubModel):
        default_after = "aging"

        def step(self, pop, rng):
            pass

        @classmethod
        def analyse(cls, results):
            raise KeyError("wolfs")

    options = {"years": 1, "plugins": [Broken], "settings": {"broken.every": 1}, "out": "out"}
    with pytest.raises(wolfabm.StepError, match="tables in out are complete"):
        wolfabm.run("alps", replicates=1, **options)
    assert len(wolfabm.load("out").yearly) == 2
    before = contents("out")
    with pytest.raises(wolfabm.StepError, match="earlier results in out are kept"):
        wolfabm.run("alps", replicates=2, overwrite=True, **options)
    assert without_journal(contents("out")) == before


def test_a_report_is_not_replaced_by_one_without_a_plugins_sections(cli, refused_at_once):
    Path("mine.py").write_text(
        "from wolfabm import Analysis, SubModel\n"
        "class Mine(SubModel):\n"
        "    default_after = 'aging'\n"
        "    def step(self, pop, rng): pass\n"
        "    @classmethod\n"
        "    def analyse(cls, results): return [Analysis('mine', 'My section', ['Text'])]\n"
    )
    cli(*RUN, "--plugin", "mine.py", "--set", "mine.every=1")
    assert cli("report", "out", "--plugin", "mine.py").returncode == 0
    assert "My section" in Path("out/report.html").read_text(encoding="utf-8")
    assert "lose the sections of 'mine'" in refused_at_once("report", "out")
    assert "lacks the sections of 'mine'" in cli("report", "out", "--out", "page.html").stderr


def test_no_study_replaces_or_removes_its_input(cli, refused_at_once):
    panel = ["panel", "--animals", 20, "--aim", "none", "--jobs", 1, "--out", "panel"]
    assert cli(*panel, "--save", "genepop").returncode == 0
    own = ["panel/genotypes.gen", "--wolves", "reference_wolves", "--dogs", "reference_dogs"]
    for save in ([], ["--save", "genepop"]):
        assert "that this command reads" in refused_at_once(*panel, *own, *save, "--overwrite")

    write_inputs(".")
    search = ["--jobs", 1, "--out", "search", "--overwrite"]
    assert cli("search", "search.toml", *search).returncode == 0
    lines = Path("search.toml").read_text().splitlines()
    Path("on.toml").write_text("\n".join(['extends = "search/best.toml"', *lines[1:]]))
    assert "best.toml is a data file or a scenario" in refused_at_once("search", "on.toml", *search)


def test_no_page_replaces_a_table_or_a_scenario(cli, refused_at_once):
    write_inputs(".")
    cli(*RUN)
    for name in ("out/yearly.csv", "out/run.json", "wolves.csv"):
        assert "not a page" in refused_at_once("report", "out", "--out", name, "--overwrite")
    show = ["show", "search.toml", "--population", "wolves.csv", "--odd", "--overwrite", "--out"]
    for name in ("search.toml", "wolves.csv"):
        assert "scenario's own files" in refused_at_once(*show, name)


@pytest.mark.parametrize(
    "command",
    ["pedigree wolves.csv --out a.csv --relatedness b.csv --overwrite", "new plugin road-kill"],
)
@pytest.mark.parametrize(("function", "error"), [("replace", LOCKED), ("fsync", FULL)])
def test_several_named_files_are_written_together(
    cli, contents, monkeypatch, command, function, error
):
    write_inputs(".")
    for name in ("a.csv", "b.csv"):
        Path(name).write_text("old")
    before = contents(".")
    for number in count():
        with monkeypatch.context() as patch:
            failed = break_call(patch, function, number, error)
            done = cli(*command.split())
        if not failed:
            break
        assert "cannot be written" in done.stderr and contents(".") == before
    assert number >= 2 and done.returncode == 0
    assert len(contents(".").items() - before.items()) == (3 if "new" in command else 2)


@pytest.mark.parametrize("stored", ["format-1/results", "format-1-studies/decision"])
def test_overwriting_a_folder_without_checksums_keeps_it_whole(cli, contents, stored):
    shutil.copytree(PROJECT / stored, "out")
    Path("out/report.html").write_text("perhaps mine")
    old = contents("out")
    Path("out/notes.txt").write_text("mine")
    assert "earlier-1" in cli(*AGAIN).stderr
    assert contents("out/earlier-1") == old
    assert len(wolfabm.load("out/earlier-1").variants) > 1
    assert Path("out/notes.txt").read_text() == "mine"
    assert cli(*RUN, "--overwrite").returncode == 0 and not Path("out/earlier-2").exists()


def test_only_a_runs_own_replicates_leave_a_folder_without_checksums(cli, contents):
    cli(*RUN, *GENES)
    record = json.loads(Path("out/run.json").read_bytes())
    names = [name for name in record.pop("digests") if not name.startswith("genotypes/")]
    written = [*names, "genotypes", "../outside.txt"]
    Path("out/run.json").write_text(json.dumps(record | {"written": written}))
    ours = contents("out/genotypes")
    for name in ("out/genotypes/field-2024.gen", "outside.txt"):
        Path(name).write_text("mine")
    assert cli(*AGAIN).returncode == 0
    assert contents("out/genotypes") == {"field-2024.gen": b"mine"}
    assert contents("out/earlier-1/genotypes") == ours and Path("outside.txt").exists()


def test_a_report_in_a_folder_without_checksums_keeps_what_it_replaces(cli, contents):
    shutil.copytree(PROJECT / "format-1-studies/search", "out")
    Path("out/brief.html").write_text("perhaps mine")
    record = json.loads(Path("out/search.json").read_bytes())
    assert ["earlier-1" in cli("report", "out").stderr for _ in range(2)] == [True, False]
    assert contents("out/earlier-1") == {"brief.html": b"perhaps mine"}
    now = json.loads(Path("out/search.json").read_bytes())
    assert list(now.pop("digests")) == ["brief.html", "report.html"] and now == record
