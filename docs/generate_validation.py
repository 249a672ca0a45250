"""Prints the manual's validation page: python docs/generate_validation.py DATA_FOLDER"""

import sys
import textwrap
from collections.abc import Iterable, Iterator
from pathlib import Path

from wolfabm._report.page import Report, Section
from wolfabm._run.study import StudyOptions
from wolfabm._validation import MODELS
from wolfabm._validation.checks import Options
from wolfabm._validation.runner import data_files, validate

_LONGEST_OPEN_TABLE = 30
_USAGE = """\
# Validation

`wolfabm validate` recomputes the published results of every model, offline, and prints each beside
ours. It writes the same as `validation.html`, with figures, and as `validation.csv`, which
`wolfabm.load` reads. It exits 1 if a result disagrees.

```text
wolfabm validate                                 # all that needs no field data
wolfabm validate --data field-data               # every row
wolfabm validate wolves --set mortality.pup=0.3  # break a rule, and see it fail
```

| argument | meaning |
|---|---|
| `MODEL ...` | only these: {models} |
| `--data DIR` | the folder of field data. A row whose file is missing is skipped |
| `--full` | the published designs in place of subsamples. The salamanders then take hours |
| `--set KEY=VALUE` | change a parameter, or the `seed`, in `wolves`, `apennines` and `maps` |
| `--out DIR`, `--overwrite` | where to write; by default a new folder in `results` |
| `--jobs N`, `--scheduler ADDRESS` | worker processes, by default every core; or a Dask cluster |
| `--resume` | continue a validation that was stopped |

The field data belong to those who collected them, and do not come with wolfabm:

| file | collected or published by | found in |
|---|---|---|
{files}

This page is generated, with `wolves` at its published size and the rest as in a plain run:

```text
python docs/generate_validation.py field-data > docs/validation.md
```"""


def manual_page(report: Report) -> str:
    files = "\n".join(_line([f"`{name}`", *credit]) for name, *credit in data_files())
    usage = _USAGE.format(models=", ".join(f"`{name}`" for name in MODELS), files=files)
    sections = (part for part in report.sections if isinstance(part, Section))
    return "\n\n".join([usage, *(block for part in sections for block in _blocks(part))]) + "\n"


def _blocks(part: Section) -> Iterator[str]:
    yield f"## {part.title}"
    yield from map(_paragraph, [*part.findings, *part.warnings, *part.paragraphs])
    if (shown := part.shown) is not None:
        lines = [_line(shown), "|---" * shown.shape[1] + "|", *map(_line, shown.to_numpy())]
        table = "\n".join(lines)
        if len(part.marks) > _LONGEST_OPEN_TABLE and not any(part.marks):
            summary = f"<summary>All {len(shown)} results agree.</summary>"
            table = f"<details>\n{summary}\n\n{table}\n\n</details>"
        yield table
    yield from map(_paragraph, part.notes)


def _paragraph(text: str) -> str:
    return textwrap.fill(text, 100, break_on_hyphens=False)


def _line(cells: Iterable[object]) -> str:
    return f"| {' | '.join(map(str, cells))} |"


if __name__ == "__main__":
    study_options = StudyOptions(jobs=None, progress=True)
    _, found = validate(MODELS, Options(Path(sys.argv[1])), study_options, full_for=["wolves"])
    sys.stdout.buffer.write(manual_page(found).encode())
