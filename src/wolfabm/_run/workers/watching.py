"""Tells a program that started the command how it is going, in a file of JSON lines.

A record's `kind` is "progress" (`done` and `total` cases), "case" (the `share` that is done of
one `case`), "note" or "error" (both with a `message`, as `Message.as_data` gives it).
"""

import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Any

#: The variable of the environment that names the file.
RECORDS = "WOLFABM_RECORDS"


def tell_watcher(kind: str, **facts: Any) -> None:
    if path := os.environ.get(RECORDS):
        line = json.dumps({"kind": kind, **facts}) + "\n"
        # In one piece, as workers share the file. If it is gone, the work goes on.
        with suppress(OSError), Path(path).open("ab", buffering=0) as file:
            file.write(line.encode())


def read_records(path: Path) -> list[dict[str, Any]]:
    records = []
    for line in path.read_bytes().splitlines():
        with suppress(ValueError):  # A line may be half written.
            records.append(json.loads(line))
    return records
