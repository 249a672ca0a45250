"""A progress bar on standard error."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeRemainingColumn

_SECONDS_BETWEEN_LOG_LINES = 10


@contextmanager
def progress_bar(
    label: str, total: int, *, done: int = 0, show: bool = True
) -> Iterator[Callable[[int], None]]:
    """Yields `advance(count)`. In a log file the bar becomes an occasional line."""
    console = Console(stderr=True)
    if not show:
        yield lambda count: None
    elif console.is_terminal or console.is_jupyter:
        columns = (TextColumn(label, markup=False), BarColumn(), MofNCompleteColumn())
        with Progress(*columns, TimeRemainingColumn(), console=console) as bar:
            task = bar.add_task(label, total=total, completed=done)
            yield lambda count: bar.advance(task, count)
    else:
        last_line = time.monotonic()

        def advance(count: int) -> None:
            nonlocal done, last_line
            done += count
            if done >= total or time.monotonic() - last_line > _SECONDS_BETWEEN_LOG_LINES:
                last_line = time.monotonic()
                print(f"{label} {done}/{total}", file=sys.stderr, flush=True)

        yield advance
