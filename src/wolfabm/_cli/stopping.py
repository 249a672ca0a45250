"""After Ctrl-C, the command that continues the work."""

import shlex
import sys
from collections.abc import Callable
from functools import wraps
from typing import Any

import typer

from .._errors import Stopped


def advising_on_ctrl_c(command: Any) -> Callable[..., Any]:
    @wraps(command)
    def advised(**given: Any) -> Any:
        try:
            return command(**given)
        except Stopped as stop:
            words = sys.argv[1:]
            advice = "Stopped before anything was finished. To start again:"
            if stop.has_work:
                # Repeating --overwrite would throw the work away, and the default folder moves on.
                words = [word for word in words if word not in ("--overwrite", "--resume")]
                words += ["--out", str(stop.folder)] * (given.get("out") is None) + ["--resume"]
                advice = "Stopped. Finished work is kept. To continue it:"
            print(f"\n{advice}\n  {shlex.join(['wolfabm', *words])}", file=sys.stderr)
            raise typer.Exit(130) from None

    return advised
