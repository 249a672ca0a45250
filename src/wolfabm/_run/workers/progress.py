"""A progress bar on standard error."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from .watching import tell_watcher

_SECONDS_BETWEEN_LOG_LINES = 10


@contextmanager
def progress_bar(
    label: str, total: int, *, done: int = 0, show: bool = True
) -> Iterator[Callable[[int], None]]:
    """Yields `advance(count)`. In a log file the bar becomes an occasional line."""
    if not show or sys.stderr is None:
        yield lambda count: None
    elif sys.stderr.isatty() or _is_notebook():
        from rich import progress as rich
        from rich.console import Console

        columns = (rich.TextColumn(label, markup=False), rich.BarColumn())
        figures = (rich.MofNCompleteColumn(), rich.TimeRemainingColumn())
        # A thread that refreshes the bar would rule out forking the workers.
        with rich.Progress(
            *columns, *figures, console=Console(stderr=True), auto_refresh=False
        ) as bar:
            task = bar.add_task(label, total=total, completed=done)
            yield lambda count: bar.update(task, advance=count, refresh=True)
    else:
        last_line = time.monotonic()
        tell_watcher("progress", done=done, total=total)

        def advance(count: int) -> None:
            nonlocal done, last_line
            done += count
            tell_watcher("progress", done=done, total=total)
            if done >= total or time.monotonic() - last_line >= _SECONDS_BETWEEN_LOG_LINES:
                last_line = time.monotonic()
                _log(f"{label} {done}/{total}")

        yield advance


def tell_share(case: int, share: float) -> None:
    """From within a long case, on any worker of this machine: how much of it is done."""
    tell_watcher("case", case=case, share=share)


def _is_notebook() -> bool:
    return type(sys.stderr).__module__.startswith("ipykernel")


def _log(line: str) -> None:
    with suppress(OSError):  # Nobody is reading, but the work goes on.
        print(line, file=sys.stderr, flush=True)
