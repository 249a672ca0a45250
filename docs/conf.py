"""Sphinx's settings. `make docs` builds the site into build/docs."""

import sys
from pathlib import Path

import wolfabm

sys.path.insert(0, str(Path(__file__).parent / "tools"))

project = html_title = "wolfabm"
release = wolfabm.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "site_pages"]
source_suffix = {".md": "markdown"}
myst_heading_anchors = 4
smartquotes = False  # It would turn --flag into a dash.

default_role = "literal"  # Docstrings mark code as Markdown does.
add_module_names = False
autodoc_member_order = "groupwise"
autodoc_typehints = "description"
autodoc_typehints_description_target = "documented"
autodoc_inherit_docstrings = False
napoleon_use_ivar = True
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_copy_source = html_show_copyright = html_show_sphinx = False
html_static_path = ["tools/site.css"]
html_css_files = ["site.css"]
