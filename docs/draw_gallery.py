"""Runs the gallery's examples, and takes each figure from the report that its example writes.

`![...](images/gallery/NAME.svg "CAPTION")` is the first figure in the folder NAME whose caption
starts with CAPTION, which is optional. NAME.png is a picture that a command wrote. Give names to
redraw only those. The results stay in build/gallery.
"""

import base64
import html
import re
import subprocess
import sys
from pathlib import Path

from PIL import Image
from tools.examples import BLOCK, commands

DOCS = Path(__file__).parent
WORK = DOCS.parent / "build" / "gallery"
_IMAGE = re.compile(r'\]\((images/gallery/(\w+)\.\w+)(?: "(.*?)")?\)')
_FIGURE = re.compile(r'<img src="data:image/svg\+xml;base64,([^"]+)" alt="([^"]*)"')


def draw(section: str, caption: str, target: Path) -> None:
    for language, title, text in BLOCK.findall(section):
        if title:
            (WORK / title).write_text(text, encoding="utf-8")
        for words in commands(text) if language == "sh" else ():
            subprocess.run([sys.executable, "-m", *words, "--overwrite"], cwd=WORK, check=True)
    if target.suffix == ".png":
        picture = Image.open(WORK / target.name).convert("RGB")
        picture.thumbnail((960, 960))
        picture.quantize(64).save(target, optimize=True)
    else:
        target.write_text(_shrunk(_figure(WORK / target.stem, caption)), encoding="utf-8")


def _figure(folder: Path, caption: str) -> str:
    pages = "".join(page.read_text(encoding="utf-8") for page in sorted(folder.glob("*.html")))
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
    for section in (DOCS / "gallery.md").read_text(encoding="utf-8").split("\n## "):
        for path, name, caption in _IMAGE.findall(section):
            if name in (sys.argv[1:] or [name]):
                draw(section, caption, DOCS / path)
