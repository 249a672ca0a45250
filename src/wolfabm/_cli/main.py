"""The `wolfabm` program: gathers the commands, and turns errors into messages and exit codes."""

import io
import os
import pkgutil
import sys
import warnings
from contextlib import suppress
from importlib import import_module
from typing import Annotated, Any, NoReturn

import typer

from .._errors import InputError, Message, Notice, RunError, StepError, message_of
from .._run.workers.closed_streams import open_standard_streams
from .._run.workers.watching import tell_watcher
from .._version import __version__
from . import commands
from .stopping import advising_on_ctrl_c

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"wolfabm {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Simulate wolf populations animal by animal. Start with: wolfabm run alps"""


for _module in pkgutil.iter_modules(commands.__path__):
    import_module(f"{commands.__name__}.{_module.name}").register(app)
for _command in app.registered_commands:
    _command.callback = advising_on_ctrl_c(_command.callback)


def main() -> None:
    open_standard_streams()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A legacy console cannot show every name or symbol; that must not end a run.
            stream.reconfigure(errors="backslashreplace")
    # Replicates are the unit of parallel work; idle BLAS threads only slow the start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    with warnings.catch_warnings():
        _show_notices_plainly()
        try:
            app(prog_name="wolfabm")
        except (InputError, StepError) as error:
            _fail(message_of(error), 2)
        except RunError as error:
            _fail(message_of(error), 1)
        except OSError as error:
            place = f"{error.filename}: " if error.filename else ""
            _fail(f"{place}{error.strerror or error}.", 2)


def _show_notices_plainly() -> None:
    show_other = warnings.showwarning
    shown: set[str] = set()

    def show(message: Warning | str, category: type[Warning], *place: Any, **more: Any) -> None:
        if not issubclass(category, Notice):
            show_other(message, category, *place, **more)
        elif str(message) not in shown:
            shown.add(str(message))
            tell_watcher("note", message=message_of(message).as_data())
            with suppress(OSError):  # Nobody is reading, but the work goes on.
                print(f"Note: {message}", file=sys.stderr)

    warnings.simplefilter("always", Notice)
    warnings.showwarning = show


def _fail(message: str, exit_code: int) -> NoReturn:
    tell_watcher("error", message=Message(message).as_data())
    print(f"Error: {message}", file=sys.stderr)
    sys.exit(exit_code)
