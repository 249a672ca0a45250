"""The parameter `classify`, by which a step acts on a laboratory's class and not on the truth."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator

from wolfabm import Field, InputError, Population, Setup, Wolf

_Threshold = Annotated[float, Field(ge=0.001, le=1)]


def _in_order(rule: Any) -> Any:
    if isinstance(rule, tuple) and rule[0] > rule[1]:
        raise ValueError("give the lower threshold first")
    return rule


Rule = Annotated[
    Literal["A", "B"] | _Threshold | tuple[_Threshold, _Threshold] | None, AfterValidator(_in_order)
]


def rule_field(replaces: str) -> Any:
    return Field(
        None,
        description=f'Class by a genetic test, in place of {replaces}: "A", "B", a threshold of '
        "q, or a lower and an upper one",
        source="Santostasi 2020",
    )


def check_for_genes(rule: object, setup: Setup) -> None:
    has_genes = any(getattr(type(step), "gives_genes", False) for step in setup.steps.values())
    if rule is not None and not has_genes:
        raise InputError(
            "classify needs the wolves to have genes. Add a table [genetics], or "
            "--set genetics.loci=12."
        )


def tally_mistakes(
    pop: Population, treated: list[Wolf], screened: list[Wolf], eligible: list[Wolf]
) -> None:
    found = set(eligible)
    for wolf in treated:
        if wolf.ancestry == 1:
            pop.tally("pure_treated", at=wolf)
    for wolf in screened:
        if wolf not in found and pop.is_admixed(wolf):
            pop.tally("hybrids_missed", at=wolf)
