"""Prints the manual's validation page: python -m wolfabm._studies.validation.manual DATA_FOLDER"""

import sys
import textwrap
from collections.abc import Iterable, Sequence
from pathlib import Path

from ..._execution.pool import count_jobs
from . import wording
from .checks import Options
from .runner import MODELS, Judged, Validation, data_files, validate
from .targets import Verdict

_LONGEST_OPEN_TABLE = 30
_USAGE = """\
# Validation

`wolfabm validate` recomputes the published results of every model, offline, and prints each beside
ours. It writes the same as `validation.html`, with figures, and as `validation.csv`. It exits 1 if
a result disagrees.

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
| `--set KEY=VALUE` | change a parameter, or the `seed`, in `wolves` and `apennines` |
| `--out DIR`, `--overwrite` | where to write; by default a new folder in `results` |
| `--jobs N` | worker processes; by default every core |

The field data belong to those who collected them, and do not come with wolfabm:

| file | collected or published by | found in |
|---|---|---|
{files}

This page is generated, with `wolves` at its published size and the rest as in a plain run:

```text
python -m wolfabm._studies.validation.manual field-data > docs/validation.md
```"""
_COOPER = ("Cooper et al.; Messerman et al. 2023", "rdcooper408/CTS_HYDP_IPM")
_ORIGINS = {
    "apennine-wolves-histories.txt": (
        "Santostasi et al.",
        "oliviergimenez/code_livre_variables_cachees",
    ),
    "dipper.inp": ("a study of European dippers", "the RMark package"),
    "french-wolves.inp": ("French wolf monitoring, 1995–2003", "oliviergimenez/R2ucare"),
    "gazelle-pedigree.csv": ("EEZA-CSIC", "the purgeR package"),
    "genetics/thesis-q-values.csv": (
        "Santostasi 2020",
        "the thesis, chapter 2, table S2, as columns `q`, `rule_a` and `rule_b`",
    ),
    "salamander-posterior.csv": (_COOPER[0], f"{_COOPER[1]}; [rename the columns](salamander.md)"),
    "salamander-rainfall.csv": (_COOPER[0], "likewise"),
    "shearwater-histories.txt": ("Gimenez et al. 2012", "oliviergimenez/multievent_jags_R"),
}


def manual_page(validation: Validation) -> str:
    files = "\n".join(_line([f"`{name}`", *_ORIGINS[name]]) for name in data_files())
    header, *tally = wording.tally(validation)
    blocks = [
        _USAGE.format(models=", ".join(f"`{name}`" for name in MODELS), files=files),
        "## Summary",
        *map(_paragraph, [wording.conclusion(validation), *wording.cautions(validation)]),
        _table(header, tally),
        "## How a row is judged",
        *map(_paragraph, wording.RULES),
        *(block for part in validation.parts for block in _section(part)),
    ]
    return "\n\n".join(blocks) + "\n"


def _section(part: Judged) -> list[str]:
    table = _table(wording.HEADER, map(wording.cells, part.rows))
    if len(part.rows) > _LONGEST_OPEN_TABLE and {r.verdict for r in part.rows} == {Verdict.AGREES}:
        summary = f"<summary>All {len(part.rows)} results agree.</summary>"
        table = f"<details>\n{summary}\n\n{table}\n\n</details>"
    method = f"Source: {part.section.source.rstrip('.')}. {part.section.method}"
    reasons = map(_paragraph, wording.reasons(part))
    return [f"## {part.section.title}", _paragraph(method), table, *reasons]


def _paragraph(text: str) -> str:
    return textwrap.fill(text, 100, break_on_hyphens=False)


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join([_line(header), "|---" * len(header) + "|", *map(_line, rows)])


def _line(cells: Sequence[str]) -> str:
    return f"| {' | '.join(cells)} |"


if __name__ == "__main__":
    options = Options(Path(sys.argv[1]), jobs=count_jobs(None))
    found = validate(list(MODELS), options, full_for=["wolves"], progress=True)
    sys.stdout.buffer.write(manual_page(found).encode())
