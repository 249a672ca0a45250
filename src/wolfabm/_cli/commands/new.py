"""`wolfabm new`: working files to start from."""

import keyword
import re
from importlib.resources import files
from pathlib import Path
from string import Template
from typing import Annotated

import typer

from ..._core.wording import capital
from ..._errors import InputError


def register(app: typer.Typer) -> None:
    new = typer.Typer(no_args_is_help=True, rich_markup_mode=None)
    new.command()(scenario)
    new.command()(plugin)
    app.add_typer(new, name="new", help="Write a scenario or a plugin to start from.")


def scenario(name: Annotated[str, typer.Argument(metavar="NAME")]) -> None:
    """Write NAME.toml, and a table of wolves that it starts from."""
    from ..._scenario.layers import shipped_scenarios

    path = Path(name.removesuffix(".toml") + ".toml")
    if not re.fullmatch(r"\w[\w .-]*", path.stem):
        raise InputError(f"'{name}' cannot name a scenario. Use letters, digits and hyphens.")
    wolves = path.with_name(f"{path.stem}-wolves.csv")
    start = shipped_scenarios()["alps"].with_suffix(".csv").read_text(encoding="utf-8")
    _write({path: _filled("scenario.toml", wolves=wolves.name), wolves: start})
    print(f"Edit them, then: wolfabm run {_quoted(path)}")


def plugin(name: Annotated[str, typer.Argument(metavar="NAME")]) -> None:
    """Write a working step in NAME.py, with a test and a scenario that uses it."""
    from ..._core.catalogue import DEFAULT_MODEL, Catalogue
    from ..._core.parameters import snake_case
    from ..._scenario.draft import Draft

    given = Path(name.removesuffix(".py"))
    class_name = "".join(capital(word) for word in re.split(r"[-_ ]", given.name))
    step = snake_case(class_name)
    if not re.fullmatch(r"[A-Z][A-Za-z0-9]*", class_name) or keyword.iskeyword(class_name):
        raise InputError(
            f"'{name}' cannot name a step. Use letters and underscores, as in old_age."
        )
    catalogue = Catalogue()
    model = catalogue.model(DEFAULT_MODEL)
    if Draft(model, catalogue.steps(model)).is_taken(step):
        raise InputError(f"'{step}' already names a step, a table or a key. Choose another name.")
    code, test, toml = (
        given.with_name(n) for n in (f"{step}.py", f"test_{step}.py", f"{step}.toml")
    )
    names = {"step": step, "class_name": class_name}
    _write(
        {
            code: _filled("step.py.txt", **names),
            test: _filled("test_step.py.txt", **names),
            toml: _filled("step.toml", **names),
        }
    )
    print(f"Run it:  wolfabm run {_quoted(toml)} --plugin {_quoted(code)}")
    print(f"Test it: pytest {_quoted(test)}")


def _filled(template: str, **values: str) -> str:
    text = (files("wolfabm._cli") / "templates" / template).read_text(encoding="utf-8")
    return Template(text).substitute(values)


def _write(contents: dict[Path, str]) -> None:
    from ..._io.writing import write_files

    for path in contents:
        if path.exists():
            raise InputError(f"{path} exists, and is left as it is. Choose another name.")
    write_files(contents, overwrite=False)
    print(f"Wrote {', '.join(map(str, contents))}.")


def _quoted(path: Path) -> str:
    return f'"{path}"' if " " in str(path) else str(path)
