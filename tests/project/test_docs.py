"""Runs the examples in the README and the docs, each page in an empty folder.

Blocks marked `sh`, `python` or `toml` are run, or with title="NAME" saved under that name.
"""

import os
import re
import runpy
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from tools.examples import BLOCK, blocks, commands

from wolfabm._scenario.scenario import load_scenario

ROOT = Path(__file__).parents[2]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]
# The gallery's figures need more runs than a test of its commands does.
SMALL = {
    "--replicates": "2",
    "--datasets": "2",
    "--particles": "20",
    "--animals": "20",
    "--bootstrap": "0",
}


def examples(page):
    return [block for block in blocks(page) if block[1] or block[0] in ("sh", "python", "toml")]


def cheaper(words, page):
    """The same command, with less work."""
    if page.name == "gallery.md":
        words = [SMALL.get(flag, word) for flag, word in zip(["", *words], words, strict=False)]
    return words + ["--no-report"] * (words[1] == "run")


@pytest.mark.filterwarnings("ignore::wolfabm.Notice")
@pytest.mark.parametrize("page", [p for p in PAGES if examples(p)], ids=lambda page: page.name)
def test_the_examples_run(cli, monkeypatch, page):
    # Starting workers would take longer than these short runs.
    monkeypatch.setenv("LOKY_MAX_CPU_COUNT", "1")
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    # So would drawing the reports' figures, which other tests do.
    monkeypatch.setattr("wolfabm._report.page._figure", lambda *_: ["", ""])
    namespace = {"__name__": "__main__"}
    for language, title, text in examples(page):
        if title:
            Path(title).write_text(text, encoding="utf-8")
        elif language == "python":
            exec(text, namespace)
        elif language == "toml":
            Path("example.toml").write_text(text, encoding="utf-8")
            assert load_scenario("example.toml").setups
        else:
            for words in commands(text):
                if words[0] == "wolfabm":
                    done = cli(*cheaper(words, page)[1:])
                else:
                    done = subprocess.run(words, capture_output=True, text=True)
                assert done.returncode == 0, f"{shlex.join(words)}\n{done.stdout}{done.stderr}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    text = BLOCK.sub("", page.read_text(encoding="utf-8"))
    broken = []
    for file, anchor in re.findall(r'\]\((?!https?:)([^)# ]*)#?([^) ]*)(?: ".*?")?\)', text):
        target = page.parent / file if file else page
        if not target.exists():
            broken.append(file)
        elif anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            if anchor not in [
                re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings
            ]:
                broken.append(f"{file}#{anchor}")
    assert broken == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == ["index.md"]


def test_every_picture_is_shown_and_small():
    text = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    for picture in (DOCS / "images").rglob("*.*"):
        assert picture.relative_to(DOCS).as_posix() in text
        assert picture.stat().st_size < (60_000 if picture.parent.name == "gallery" else 300_000)


def test_the_step_reference_is_up_to_date():
    written = runpy.run_path(str(DOCS / "generate_steps.py"))["reference"]()
    stored = (DOCS / "steps.md").read_text(encoding="utf-8")
    assert stored == written, "renew it with: python docs/generate_steps.py"
