"""What every study is carried out in: workers, a folder, a record and a report."""

from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from dataclasses import dataclass, replace
from functools import partial
from importlib.metadata import version
from os import PathLike
from pathlib import Path
from typing import Any, Self

import pandas as pd

from .._errors import InputError
from .._io.account import Account
from .._io.source import InputFile
from .._io.writing import is_among
from .._report.page import Report, draw_report, report_html
from .._scenario.inputs import input_accounts
from .._scenario.scenario import Scenario
from .._scenario.writing import InputNames, scenario_text
from .closing_sections import closing_sections
from .fingerprint import fingerprint
from .folder import Folder
from .record import (
    INPUTS,
    PLUGINS,
    REPORT,
    RUN,
    SCENARIO,
    StudyRecord,
    library_versions,
    make_record,
    study_record,
)
from .results.stored import StudyResults
from .results.tables import table_text
from .workers.evaluator import Evaluator, Workers, call_side_by_side


@dataclass(frozen=True)
class StudyOptions(Workers):
    """Where a study runs, and where it is stored. Without `out` it writes nothing."""

    out: str | PathLike[str] | None = None
    overwrite: bool = False
    resume: bool = False


class Study:
    """Use it in a `with` block: `evaluate` rounds of cases, then `finish`.

    `kind` names the record, KIND.json. The `scenario`, the `inputs` and the `options` are all
    that fixes the results, with the versions of the `libraries` that the study adds. `read`
    says how the inputs were read, and `also_reads` names further files that must not be replaced.
    `writes` names files that it will write, so that a clash is refused before the work. With
    `shares_folder` it writes beside other files, and so stores no copies of its inputs.
    """

    def __init__(
        self,
        kind: str,
        name: str,
        study_options: StudyOptions,
        *,
        scenario: Scenario | None = None,
        inputs: Iterable[InputFile] = (),
        read: Iterable[Account] = (),
        also_reads: Iterable[Path] = (),
        options: Mapping[str, object] | None = None,
        libraries: Iterable[str] = (),
        writes: Iterable[str] = (),
        page: str = REPORT,
        shares_folder: bool = False,
    ) -> None:
        if study_options.resume and study_options.out is None:
            raise InputError("resume needs the folder of the earlier run. Name it with out=.")
        #: `input_names.add(file)` gives the path of an input's copy within the folder.
        self.input_names, plugins = InputNames(INPUTS), InputNames(PLUGINS)
        if kind == RUN and scenario is not None:
            record: StudyRecord = make_record(scenario, self.input_names)
        else:
            record = study_record(kind, scenario, self.input_names)
        copies = {}
        if scenario is not None and study_options.out is not None:
            copies[SCENARIO] = scenario_text(scenario, self.input_names).encode()
        for file in inputs:
            self.input_names.add(file)
        files = self.input_names.files
        accounts = input_accounts(scenario.setups.values()) if scenario else []
        known = {
            "name": name,
            "page": page,
            "inputs": [*accounts, *(account.as_dict() for account in read)],
            "versions": library_versions() | {each: version(each) for each in libraries},
            "plugins": [plugins.add(file) for file in scenario.catalogue.files] if scenario else [],
        }
        self.record = record.model_copy(update=known)
        copies = {} if shares_folder else copies | self.input_names.contents | plugins.contents
        self._writes = [*writes] if kind == RUN else [*writes, page]
        self._stack = ExitStack()
        self.folder: Folder | None = None
        if study_options.out is not None:
            path = Path(study_options.out).expanduser()
            # A study may be run again from its stored copies, which it stores anew.
            sources = [source for source in also_reads if not is_among(source, [path / SCENARIO])]
            for names in (self.input_names, plugins):
                sources += [
                    Path(file.path)
                    for file in names.files
                    if shares_folder or not is_among(file.path, [path / names.add(file)])
                ]
            identity = fingerprint(self.record, scenario, files, options or {})
            self.record = self.record.model_copy(update={"fingerprint": identity})
            self.folder = Folder(
                path,
                self.record,
                copies,
                sources,
                overwrite=study_options.overwrite,
                resume=study_options.resume,
                is_shared=shares_folder,
            )
        self.evaluate = Evaluator(study_options, self.folder.journal if self.folder else None)

    def __enter__(self) -> Self:
        if self.folder is not None:
            self._stack.enter_context(self.folder.opened(self._writes))
        self._stack.enter_context(self.evaluate)
        return self

    def __exit__(self, *error: Any) -> None:
        self._stack.__exit__(*error)

    def finish(
        self,
        report: Report,
        tables: Mapping[str, pd.DataFrame] | None = None,
        files: Mapping[str, bytes] | None = None,
        **entries: object,
    ) -> StudyResults:
        """Stores the tables, those of the report's sections, other files and the report.

        The first table is the main one. `entries` are added to the record.
        """
        self.evaluate.close()
        tables = dict(tables or {})
        tables |= {part.name: part.table for part in report.sections if part.table is not None}
        findings = [text for part in report.sections for text in part.findings]
        entries = {"findings": findings, "tables": dict.fromkeys(tables, ""), **entries}
        record = self.record.model_copy(update=entries)
        closing = closing_sections(record, report.command, folds_inputs=report.folds_inputs)
        sections = [*report.sections, *closing]
        report = replace(report, sections=sections, warnings=[*report.warnings, *record.cautions])
        if self.folder is None:
            return StudyResults(record, tables=tables, report=report)
        drawn = draw_report(report, partial(call_side_by_side, jobs=self.evaluate.workers.jobs))
        contents = {f"{name}.csv": table_text(table).encode() for name, table in tables.items()}
        contents |= {**(files or {}), record.page: report_html(drawn).encode()}
        for name, content in contents.items():
            self.folder.swap.write(name, [content])
        self.folder.finish(**entries, report=drawn)
        return StudyResults(self.folder.record, self.folder.path.absolute(), tables)
