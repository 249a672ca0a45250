"""`wolfabm prevalence`: the share of hybrids in a population, from capture–recapture data."""

import json
import sys
from itertools import product
from typing import Annotated, Any

import typer

from .. import options
from ..options import argument, option


def register(app: typer.Typer) -> None:
    app.command()(prevalence)


def prevalence(
    file: Annotated[
        str, argument("FILE", "Histories (a table, or MARK's .inp) or dated genetic samples.")
    ],
    assignment: Annotated[
        str | None, option("first|every", "When animals are classed. Default: as the codes show.")
    ] = None,
    survival: Annotated[
        list[str] | None, option("FORM", "What survival varies by. Repeat it to compare models.")
    ] = None,
    detection: Annotated[list[str] | None, option("FORM", "Likewise for detection.")] = None,
    initial: Annotated[
        str, option("FORM", "The chance of being parental when first seen.")
    ] = "constant",
    classing: Annotated[str | None, option("FORM", "The chance of being classed.")] = None,
    transition: Annotated[str, option("FORM", "The chance of changing state.")] = "0",
    fix: Annotated[
        list[str] | None, option("PART=VALUE", 'As in "detection[occasion 3]=0". Repeatable.')
    ] = None,
    states: options.States = "posterior",
    c_hat: Annotated[
        str, option("C|auto", "Overdispersion: rank by QAICc and widen intervals.")
    ] = "1",
    bootstrap: Annotated[
        int | None, option("N", "Resamples for intervals. Default: 1000, if that is quick.")
    ] = None,
    seed: Annotated[int, option("N", "Seed of the bootstrap.")] = 1,
    jobs: options.HelpfulJobs = None,
    starts: Annotated[int, option("N", "Least number of starting points for a fit.")] = 10,
    columns: Annotated[
        list[str] | None,
        option("OURS=THEIRS", "Name a column, as in group=sex. Repeatable.", "--column"),
    ] = None,
    occasion_columns: Annotated[
        str | None, option("FIRST:LAST", "The occasions' columns, by name or position.")
    ] = None,
    intervals: Annotated[
        str | None, option("T,T,...", "The times between occasions. Default: as headings show.")
    ] = None,
    not_searched: Annotated[
        str | None, option("N,N,...", "The occasions on which nobody searched, or none.")
    ] = None,
    sheet: options.Sheet = None,
    encoding: options.Encoding = None,
    ignore: options.Ignore = None,
    groups: Annotated[
        str | None, option("N|NAMES", "MARK files: how many groups, or males,females.")
    ] = None,
    rule: Annotated[
        str | None, option("A|B|Q|Q,Q", "Samples: the thresholds of q. Default: B.")
    ] = None,
    q: Annotated[
        str | None, option("FILE", "Samples: take each animal's q from the q.csv of `assign`.")
    ] = None,
    period: Annotated[
        str | None, option("LENGTH", 'Samples: an occasion\'s length. Default: "2 months".')
    ] = None,
    start: Annotated[str | None, option("DATE", "Samples: the first occasion's start.")] = None,
    date_order: Annotated[
        str | None, option("dmy|mdy", "In dates, the order of day and month.")
    ] = None,
    out: Annotated[str | None, option("DIR", "Write report.html and CSV tables here.")] = None,
    overwrite: options.Overwrite = False,
    resume: options.Resume = False,
    scheduler: options.Scheduler = None,
    as_json: options.AsJson = False,
) -> None:
    """Estimate the prevalence of hybrids from capture-recapture data.

    Histories are coded 0 (not seen), 1 (parental), 2 (hybrid) and 3 (seen, not classed).

    A FORM is constant, state, time, group, a product such as state*time, or a number to fix the
    parameter at. With --survival or --detection one model is fitted. Without them, each is tried
    as constant, by state and by time, and the best models are averaged. If animals are classed
    at every capture, classing is then tried as constant and by state.
    """
    from ..._recapture.model import Model
    from ..._recapture.prevalence.analysis import estimate_prevalence
    from ..._recapture.prevalence.selection import default_candidates
    from ..._recapture.reading.any_file import read_histories

    histories = read_histories(
        file,
        columns=options.parse_columns(columns),
        occasion_columns=occasion_columns,
        groups=groups,
        rule=rule,
        q=q,
        period=period,
        start=start,
        date_order=date_order,
        assignment=assignment,
        intervals=intervals,
        not_searched=not_searched,
        sheet=sheet,
        encoding=encoding,
        ignore=ignore,
    )
    shared: dict[str, Any] = {"initial": initial, "transition": transition}
    shared["fixed"] = fix or ()
    if survival or detection:
        forms = product(survival or ["constant"], detection or ["constant"])
        models = [Model(*pair, classing=classing or "constant", **shared) for pair in forms]
    else:
        models = default_candidates(histories, assignment, classing, **shared)
    analysis = estimate_prevalence(
        histories,
        models,
        assignment=assignment,
        states=states,
        c_hat=c_hat,
        bootstrap=bootstrap,
        seed=seed,
        starts=starts,
        jobs=jobs,
        scheduler=scheduler,
        out=out,
        overwrite=overwrite,
        resume=resume,
        progress=True,
    )
    print(json.dumps(analysis.to_dict(), indent=2) if as_json else analysis)
    if out is not None:
        print(f"Wrote report.html and the tables to {out}", file=sys.stderr)
