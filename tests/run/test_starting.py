"""A run loads and leaves behind no more than it needs."""

import subprocess
import sys
import threading

import wolfabm

RUN = ["run", "alps", "--years", "3", "--replicates", "4", "--jobs", "2", "--out", "out"]


def after_a_run(folder, check, *flags):
    """Runs the command in a new process, and then the code `check` there."""
    code = (
        "import sys\nfrom wolfabm._cli.main import main\n"
        f"try: main()\nexcept SystemExit as stop: assert not stop.code\n{check}"
    )
    command = [sys.executable, "-c", code, *RUN, *flags]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "Warning" not in done.stderr


def test_a_run_without_a_report_does_not_import_matplotlib(tmp_path):
    after_a_run(tmp_path, "assert 'matplotlib' not in sys.modules", "--no-report")


def test_a_library_run_on_workers_gives_the_same_pages_and_leaves_no_thread(tmp_path):
    threads = set(threading.enumerate())
    for jobs in (1, 2):
        wolfabm.run("alps", years=3, replicates=4, jobs=jobs, out=tmp_path / str(jobs))
    for page in ("report.html", "brief.html"):
        assert (tmp_path / "1" / page).read_bytes() == (tmp_path / "2" / page).read_bytes()
    assert "The brief" not in (tmp_path / "2" / "report.html").read_text(encoding="utf-8")
    assert all(thread.daemon for thread in set(threading.enumerate()) - threads)
