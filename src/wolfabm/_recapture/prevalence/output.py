"""An analysis as text, as JSON and as a folder of results."""

import json
import textwrap
from pathlib import PurePath
from typing import TYPE_CHECKING, Any

import pandas as pd

from ..._io.account import Account
from ..._io.source import InputFile, storable
from ..._report.page import Report, Section
from ..._run.study import Study, StudyOptions
from ..._version import __version__
from .charts import over_time
from .findings import cautions, describe_data, headline
from .tables import as_text, sections

if TYPE_CHECKING:
    from .analysis import Analysis

TABLES = ("prevalence", "models", "estimates", "unclassed", "goodness_of_fit")
_METHOD = (
    "A multievent capture–recapture model, conditional on first capture, was fitted by maximum "
    "likelihood. Abundance is the number of animals seen in a state, divided by their chance of "
    "detection. Prevalence is the hybrids' share of it. The naive figure is their share of the "
    "classed animals that were seen. The model is that of Santostasi et al. (2019), Ecology and "
    "Evolution 9: 744–755, doi:10.1002/ece3.4819. They count each unclassed animal in its likelier "
    "state (Viterbi). The table of prevalence says how such animals are counted here."
)


def summary(analysis: "Analysis") -> str:
    opening = f"{analysis.histories.source}\n{textwrap.fill(describe_data(analysis), 98)}"
    warnings = [textwrap.fill(f"Caution: {text}", 98) for text in cautions(analysis)]
    finding = textwrap.fill(headline(analysis), 98)
    return "\n\n".join([opening, finding, *warnings, *map(as_text, sections(analysis))])


def records(table: pd.DataFrame) -> list[dict[str, Any]]:
    """Rows of plain values, with None for what is missing."""
    rows: list[dict[str, Any]] = json.loads(table.to_json(orient="records", double_precision=15))
    return rows


def as_dict(analysis: "Analysis") -> dict[str, Any]:
    histories = analysis.histories
    return {
        "version": __version__,
        "file": histories.source,
        "animals": histories.animals,
        "occasions": len(histories.occasions),
        "detections": histories.detections,
        "assignment": analysis.assignment,
        "states": analysis.states,
        "model": str(analysis.best_model),
        "deviance": analysis.deviance,
        "aicc": analysis.aicc,
        "qaicc": analysis.qaicc,
        "c_hat": analysis.c_hat,
        "intervals": list(histories.intervals),
        "not_searched": list(histories.not_searched),
        "headline": headline(analysis),
        "mean_prevalence": records(
            pd.DataFrame([analysis.mean_prevalence], columns=["estimate", "lower", "upper"])
        )[0],
        "account": histories.account,
        "resamples": analysis.resamples,
        "failed_refits": analysis.failed_refits,
        "seed": int(analysis.seed),
        "cautions": cautions(analysis),
    } | {name: records(getattr(analysis, name)) for name in TABLES}


def open_study(analysis: "Analysis", resamples: int, study_options: StudyOptions) -> Study:
    histories = analysis.histories
    settings = ("assignment", "states", "c_hat", "seed")
    options = {name: str(getattr(analysis, name)) for name in settings}
    return Study(
        "prevalence",
        storable(PurePath(histories.source).name),
        study_options,
        inputs=[InputFile(histories.source, histories.to_frame().to_csv().encode())],
        read=[Account(**histories.account)] if histories.account else [],
        options=options | {"bootstrap": resamples, "models": list(analysis.models["model"])},
        writes=["result.json", *(f"{name}.csv" for name in (*TABLES, "histories"))],
        shares_folder=True,
    )


def store(analysis: "Analysis", study: Study) -> None:
    tables = {name: getattr(analysis, name) for name in TABLES}
    lists = {name: analysis.models[name].map("; ".join) for name in ("boundary", "redundant")}
    tables |= {
        "models": analysis.models.assign(**lists),
        "histories": analysis.histories.to_frame(),
    }
    chart = over_time(analysis.prevalence, analysis.histories.intervals)
    report = Report(
        f"Prevalence of hybrids: {study.record.name}",
        [Section("", "", charts=[chart]), *sections(analysis), Section("", "Method", [_METHOD])],
        lead=headline(analysis),
        paragraphs=[describe_data(analysis)],
        warnings=cautions(analysis),
    )
    result = json.dumps(as_dict(analysis), indent=2) + "\n"
    study.finish(report, tables, {"result.json": result.encode()}, findings=[report.lead])
