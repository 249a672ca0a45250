"""A Sphinx extension that makes a site of pages written as plain Markdown.

The README is the front page, and its table of pages gives the order of the menu.
"""

import re
from pathlib import Path

from site_reference import api_reference, command_reference
from sphinx.application import Sphinx

README = Path(__file__).parents[2] / "README.md"
_TITLED_BLOCK = re.compile(r'^```(\w+) title="([^"]+)"$', re.MULTILINE)
_GENERATED = {"commands": command_reference, "python-api": api_reference}


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("source-read", _complete)
    return {"parallel_read_safe": True}


def _complete(app: Sphinx, page: str, source: list[str]) -> None:
    text = _front_page() if page == "index" else source[0]
    if page in _GENERATED:
        text += "\n" + _GENERATED[page]()
    text = _TITLED_BLOCK.sub(r"```{code-block} \1\n:caption: \2\n", text)
    source[0] = re.sub(r"^(```(?:\{code-block\} )?)csv$", r"\1text", text, flags=re.MULTILINE)


def _front_page() -> str:
    text = README.read_text(encoding="utf-8").replace("](docs/", "](")
    for part, row in re.findall(r"^\| \*\*(.+?)\*\* \|(.*)", text, re.MULTILINE):
        entries = "\n".join(f"{t} <{p}>" for t, p in re.findall(r"\[(.+?)\]\((.+?)\.md\)", row))
        text += f"\n```{{toctree}}\n:hidden:\n:caption: {part}\n\n{entries}\n```\n"
    return text
