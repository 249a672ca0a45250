"""Real animals' q, the references' quality and each group's diversity: tables and sections."""

from collections import Counter
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ..._core.outputs import Chart
from ..._core.wording import percent
from ..._io.cells import listing
from ..._report.page import Section
from ..assignment import Assigner
from ..diversity import RICHNESS_SAMPLE, diversity
from ..genotypes import Genotypes
from ..references import References
from ..rules import HYBRID, PURE, UNCLASSED, Rule
from .options import Testing
from .power_report import COLOURS

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_SHOWN = 500
_METHOD = (
    "q estimates the share of an animal's genes that are wolf: it is the posterior mean, given "
    "the allele frequencies of the two references. The 90% interval allows for the chance in a "
    "few markers, but not for doubt about the frequencies, or for linkage. The prior favours pure "
    "animals, so the interval of a late backcross often lies wholly above its true share. An "
    "animal classed as wolf may be such a backcross: see what the panel can detect."
)


def q_table(references: References, testing: Testing) -> pd.DataFrame:
    """q.csv: a row for each animal of the file, in its order."""
    genotypes = references.genotypes
    assigner = Assigner(references.recipe.panel([0]), testing.prior)
    q, lower, upper, loci = assigner.with_intervals(genotypes.calls).T
    role, left_out = np.full(len(q), None), np.full(len(q), np.nan)
    for group, own in enumerate(references.members):
        role[own] = ("wolf", "dog")[group]
        left_out[own] = assigner.left_out(genotypes.calls[own], group)
    # With so little evidence the prior decides, and a pure wolf can pass for a hybrid.
    is_open = [
        (lower < rule.thresholds[0]) & (rule.thresholds[0] <= upper) for rule in testing.rules
    ]
    too_few = (2 * loci < references.recipe.size) & np.any(is_open, axis=0)
    classed = np.where(too_few, np.nan, q)
    return pd.DataFrame(
        {"id": genotypes.ids, "q": q, "lower": lower, "upper": upper, "group": genotypes.groups}
        | {f"rule_{rule.name}": rule.classes(classed) for rule in testing.rules}
        | {"loci": loci.astype(int), "reference": role, "q_left_out": left_out}
        | {"too_few_loci": too_few}
    )


def animals_section(table: pd.DataFrame, rules: Sequence[Rule], loci: int) -> Section:
    """Of the animals that are in no reference, or else of the reference wolves."""
    tested = table[table["reference"].isna()]
    who = f"the {len(tested):,} animal{'s' * (len(tested) > 1)} outside the references"
    if not tested["loci"].any():
        tested = table[table["reference"] == "wolf"]
        who = f"the {len(tested):,} reference wolves, there being no others"
    findings = []
    for rule in rules:
        counts = Counter(tested[f"rule_{rule.name}"])
        classes = [
            called for called in (HYBRID, UNCLASSED, PURE) if counts[called] or called != UNCLASSED
        ]
        parts = ", ".join(f"{counts[called]:,} {called}" for called in classes)
        findings.append(f"Of {who}, rule {rule.name} gives: {parts}.")
    ordered = tested.sort_values("q", kind="stable")
    caption = f"Each animal's q and its 90% interval, coloured by rule {rules[-1].name}."
    return Section(
        "",
        "The animals",
        [_METHOD],
        charts=[Chart(caption, partial(_draw_q, ordered.dropna(subset="q"), rules[-1]))],
        findings=findings,
        warnings=_doubts(table, loci),
    )


def list_section(table: pd.DataFrame) -> Section:
    """The animals outside the references first, each kind in order of q."""
    ordered = table.sort_values(["reference", "q"], ascending=[False, True], na_position="first")
    first = ["id", "group", "reference"]
    shown = ordered[[*first, *table.columns.drop([*first, "q_left_out", "too_few_loci"])]][
        :_MOST_SHOWN
    ]
    for name in ("q", "lower", "upper"):
        shown[name] = [None if np.isnan(value) else f"{value:.3f}" for value in shown[name]]
    more = f"{len(table) - len(shown):,} more are not shown. " * (len(table) > len(shown))
    return Section(
        "",
        "Every animal",
        shown=shown.rename(columns=lambda name: name.replace("_", " ")),
        notes=[f"{more}The full table is q.csv in the result folder."],
        text_columns=3,
        is_folded=True,
    )


def _doubts(table: pd.DataFrame, loci: int) -> list[str]:
    doubts = []
    if len(empty := table[table["loci"] == 0]):
        doubts.append(f"No q for {listing(empty['id'])}, with no allele that a reference has.")
    if len(poor := table[table["too_few_loci"]]):
        doubts.append(
            f"Fewer than half of the {loci:,} loci count for {listing(poor['id'])}, and the "
            "interval of q allows both a wolf and a hybrid. Such an animal is unclassed."
        )
    if table["id"].duplicated().any() or not all(table["id"]):
        doubts.append(
            "Some ids are blank or repeated. q.csv keeps the file's order, but only an animal "
            "with an id of its own can be joined to samples or to a population."
        )
    return doubts


def references_section(table: pd.DataFrame, rules: Sequence[Rule]) -> Section:
    """Each reference animal is tested against the others, which shows those that do not belong."""
    wolves, dogs = (table[table["reference"] == role] for role in ("wolf", "dog"))
    mistaken = [
        f"{percent((rule.classes(wolves['q_left_out'].to_numpy()) == HYBRID).mean())} under "
        f"rule {rule.name}"
        for rule in rules
    ]
    odd = [*wolves["id"][wolves["q_left_out"] < 0.8], *dogs["id"][dogs["q_left_out"] > 0.2]]
    return Section(
        "",
        "The references",
        [
            f"There are {len(wolves):,} wolves and {len(dogs):,} dogs. Their own genotypes flatter "
            "their q, so each was also tested against the others (q_left_out in q.csv). Then the "
            f"wolves' mean q is {wolves['q_left_out'].mean():.3f} and the dogs' "
            f"{dogs['q_left_out'].mean():.3f}, and the share of the wolves that are called hybrids "
            f"is {' and '.join(mistaken)}."
        ],
        warnings=[
            f"{len(odd):,} reference animal(s) seem over a fifth of the other kind: "
            f"{listing(odd, 10)}. Either the markers are weak, or these are admixed and hide other "
            "hybrids: then give them a group of their own."
        ]
        * bool(odd),
    )


def diversity_section(genotypes: Genotypes) -> Section:
    """Its table is diversity.csv. The last row pools the groups."""
    members: dict[str, list[int]] = {}
    for at, group in enumerate(genotypes.groups):
        members.setdefault(group, []).append(at)
    pooled = "all"
    while pooled in members:
        pooled += " groups"
    parts = [
        *((group, genotypes.calls[own]) for group, own in members.items()),
        (pooled, genotypes.calls),
    ]
    table = pd.DataFrame([{"group": name} | diversity(genotypes.loci, own) for name, own in parts])
    meaning = (
        "Missing counts genotypes. Heterozygosity is observed, and expected is 1 − Σp². Allelic "
        f"richness is the alleles to expect in {RICHNESS_SAMPLE} copies, at the loci that have so "
        "many. All three are means over loci."
    )
    shown = table.rename(columns=lambda name: name.replace("_", " "))
    return Section("diversity", "Diversity", [meaning], table, shown=shown[-200:], text_columns=1)


def _draw_q(table: pd.DataFrame, rule: Rule, figure: "Figure") -> None:
    axes, ranks = figure.subplots(), np.arange(1, len(table) + 1)
    for called, colour in COLOURS.items():
        if (own := (table[f"rule_{rule.name}"] == called).to_numpy()).any():
            rows = table[own]
            axes.vlines(ranks[own], rows["lower"], rows["upper"], colour, linewidth=1, alpha=0.45)
            axes.plot(ranks[own], rows["q"], ".", color=colour, label=called)
    axes.set(xlabel="Animals, in order of q", ylabel="q (1 is wolf, 0 is dog)", ylim=(-0.02, 1.02))
    axes.locator_params(axis="x", integer=True)
    if len(table):
        figure.legend(loc="outside right center")
