"""The true class of surveyed wolves against the one that their genetic tests gave."""

from typing import Any

from wolfabm import Analysis, Population, Results, Wolf

_PURE, _LATE, _ADMIXED = "pure wolf", "late backcross", "admixed"
_ASSIGNED = ["hybrid", "unclassed", "wolf"]
_MOST_FINDINGS = 8
_METHOD = (
    "The shares are of all tests in all replicates. The truth is the pedigree's: a late backcross "
    "has dog ancestry, but too little for the census to count it as admixed. Capture–recapture "
    "allows for wolves that are missed or unclassed, but takes every class given as right. So its "
    "estimate is of the share that the test calls hybrid, not of the share that is admixed."
)


def true_class(pop: Population, wolf: Wolf) -> str:
    return _ADMIXED if pop.is_admixed(wolf) else _PURE if wolf.ancestry == 1 else _LATE


def classes_table(tests: dict[tuple[str, str], int]) -> dict[str, list[Any]]:
    """A row for each true class, with the number of tests that gave each class."""
    truths = [_PURE, _LATE, _ADMIXED]
    return {"truth": truths} | {
        given: [tests.get((t, given), 0) for t in truths] for given in _ASSIGNED
    }


def analyse_classes(results: Results) -> list[Analysis]:
    if "survey_classes" not in results.table_names:
        return []
    counts = (
        results.table("survey_classes").groupby(["variant", "truth"], sort=False)[_ASSIGNED].sum()
    )
    tests = counts.sum(axis=1)
    shares = counts[tests > 0].div(tests[tests > 0], axis=0)
    shown = shares.map("{:.1%}".format).rename(
        columns={"hybrid": "classed hybrid", "wolf": "classed wolf"}
    )
    shown = (
        shown.assign(tests=tests.map("{:,}".format)).reset_index().rename(columns=str.capitalize)
    )
    findings, is_alone = [], counts.index.get_level_values(0).nunique() == 1
    for variant, own in counts.groupby("variant", sort=False):
        if total := own.to_numpy().sum():
            findings.append(
                ("" if is_alone else f"In {variant}, ")
                + f"{own.loc[variant, _ADMIXED].sum() / total:.0%} of tests were of "
                f"admixed wolves. {own['hybrid'].sum() / total:.0%} gave the class hybrid, and "
                f"{own['unclassed'].sum() / total:.0%} no class."
            )
    return [
        Analysis(
            "survey_class_shares",
            "True against assigned class",
            [_METHOD],
            shares.assign(tests=tests).reset_index(),
            shown=shown,
            findings=findings[:_MOST_FINDINGS],
        )
    ]
