"""Runs the gallery's examples, and takes each figure from the report that its example writes.

`![...](images/gallery/NAME.svg "CAPTION")` is the first figure in the folder NAME whose caption
starts with CAPTION, which is optional. NAME.png "PAGE" is the top of that page, in Chromium.
Give names to redraw only those. The results stay in build/gallery.
"""

import base64
import html
import re
import subprocess
import sys
from pathlib import Path

from PIL import Image
from tools.examples import BLOCK, commands

DOCS = Path(__file__).resolve().parent
WORK = DOCS.parent / "build" / "gallery"
_IMAGE = re.compile(r'\]\((images/gallery/(\w+)\.\w+)(?: "(.*?)")?\)')
_FIGURE = re.compile(r'<img src="data:image/svg\+xml;base64,([^"]+)" alt="([^"]*)"')


def draw(section: str, caption: str, target: Path) -> None:
    for language, _, text in BLOCK.findall(section):
        for words in commands(text) if language == "sh" else ():
            subprocess.run([sys.executable, "-m", *words, "--overwrite"], cwd=WORK, check=True)
    if target.suffix == ".png":
        _photograph(WORK / target.stem / caption, target)
    else:
        target.write_text(_shrunk(_figure(WORK / target.stem, caption)), encoding="utf-8")


def _photograph(page: Path, target: Path) -> None:
    flags = ["--headless", "--no-sandbox", "--disable-background-networking", "--hide-scrollbars"]
    flags += ["--window-size=860,566", f"--screenshot={target}"]
    subprocess.run(["chromium", *flags, page.as_uri()], check=True, capture_output=True)
    Image.open(target).convert("RGB").quantize(64).save(target, optimize=True)


def _figure(folder: Path, caption: str) -> str:
    # A run's first figure is its brief's, which the gallery shows only for a search.
    is_run = (folder / "run.json").is_file()
    paths = [
        path for path in sorted(folder.glob("*.html")) if not (is_run and path.stem == "brief")
    ]
    pages = "".join(path.read_text(encoding="utf-8") for path in paths)
    figures = [(html.unescape(text), data) for data, text in _FIGURE.findall(pages)]
    for text, data in figures:
        if text.startswith(caption):
            return base64.b64decode(data).decode()
    sys.exit(f"{folder} has no figure '{caption}', only:\n" + "\n".join(t for t, _ in figures))


def _shrunk(svg: str) -> str:
    svg = re.sub(r"<metadata>.*?</metadata>", "", svg, flags=re.DOTALL)
    svg = re.sub(r"\d+\.\d{5,}(?![^<>]*</text>)", lambda number: f"{float(number[0]):.2f}", svg)
    return re.sub(r"\s+", " ", svg).replace("> <", "><") + "\n"


if __name__ == "__main__":
    WORK.mkdir(parents=True, exist_ok=True)
    gallery = (DOCS / "gallery.md").read_text(encoding="utf-8")
    for _, title, text in BLOCK.findall(gallery):
        if title:
            (WORK / title).write_text(text, encoding="utf-8")
    for section in gallery.split("\n## "):
        for path, name, caption in _IMAGE.findall(section):
            if name in (sys.argv[1:] or [name]):
                draw(section, caption, DOCS / path)
