"""A field survey of the simulated wolves, whose estimates can be set beside the truth."""

from collections.abc import Sequence
from typing import Any, Literal

from pydantic import PrivateAttr

from wolfabm import (
    Analysis,
    Field,
    InputError,
    Outcome,
    Pack,
    Population,
    Results,
    Setup,
    Stream,
    SubModel,
    Wolf,
)

from ._classing import Rule, check_for_genes, rule_field
from ._survey_classes import analyse_classes, classes_table, true_class
from ._survey_records import HYBRID, MAX_OCCASIONS, PARENTAL, UNCLASSED, FieldRecords, Occasion

_CODES = {"wolf": PARENTAL, "hybrid": HYBRID, "unclassed": UNCLASSED}
_CLASSING = 0.85
_STUDY = "Our fit to the Apennine histories of Santostasi 2020"


def _relative(who: str) -> float:
    description = f"Chance of seeing {who}, as a share of a breeder's chance"
    return Field(1, ge=0, le=1, description=description)


class Survey(SubModel):
    """Field workers look for the wolves, and try to class those they see as parental or hybrid.

    Only with `classify` can a class be wrong. The survey never changes the population. Its capture
    histories are saved, and the estimates that they give are compared with the truth.
    """

    citation = "Observation model of Santostasi et al. 2019"
    default_after = "male_replacement"
    varies_by_region = False
    alternatives = (("classify", "classing"), ("classify", "hybrid_classing"))

    occasions: int = Field(
        1, ge=1, le=MAX_OCCASIONS, description="Sampling occasions in each year that it runs"
    )
    detection: float = Field(
        0.46,
        ge=0,
        le=1,
        plausible=(0.2, 0.8),
        description="Chance of seeing a breeder on an occasion",
        source=_STUDY,
    )
    hybrid_detection: float | None = Field(
        None, ge=0, le=1, description="That chance for a hybrid, if it differs"
    )
    pup_visibility: float = _relative("a pup")
    subordinate_visibility: float = _relative("an older subordinate")
    disperser_visibility: float = _relative("an older disperser")
    classing: float | None = Field(
        _CLASSING,
        ge=0,
        le=1,
        plausible=(0.5, 1),
        description="Chance that an attempt to class a wolf succeeds",
        source=_STUDY,
    )
    hybrid_classing: float | None = Field(
        None, ge=0, le=1, description="That chance for a hybrid, if it differs"
    )
    classify: Rule = rule_field("classing")
    assignment: Literal["first", "every"] = Field(
        "first", description="Whether classing is tried at a wolf's first capture or at every one"
    )
    packs: int | None = Field(
        None, ge=1, description="Search only this many packs, picked at random, and no dispersers"
    )
    fit: Literal["matched", "constant", "averaged", "none"] = Field(
        "matched",
        description="The model to fit: by state where the survey's chances differ, all constant, "
        "the average of the best candidates, or none",
    )
    states: Literal["viterbi", "posterior"] = Field(
        "posterior",
        description="Whether an unclassed wolf gets its likelier state, or a share of each",
    )
    bootstrap: int = Field(
        200, ge=0, le=100_000, description="Resamples for the 95% intervals; 0 for no intervals"
    )

    _records: FieldRecords = PrivateAttr(default_factory=FieldRecords)
    _followed: list[Pack] = PrivateAttr(default_factory=list)
    _tests: dict[tuple[str, str], int] = PrivateAttr(default_factory=dict)
    _bootstrap_seed: int = 0

    def check(self, setup: Setup) -> None:
        check_for_genes(self.classify, setup)
        years = setup.settings.years
        occasions = self.occasions * sum(map(self.is_due, range(1, years + 1)))
        if not occasions:
            raise InputError(
                f"the survey has no occasions: none of its years falls within the run's {years}. "
                "Change its from_year, to_year or every, or run more years."
            )
        if occasions > MAX_OCCASIONS:
            raise InputError(
                f"the survey has {occasions:,} occasions in all, past the limit of "
                f"{MAX_OCCASIONS}. Lower occasions, or narrow from_year and to_year."
            )
        if sum(isinstance(step, Survey) for step in setup.steps.values()) > 1:
            raise InputError(
                "there are two surveys. Give each a variant of its own: variants that differ only "
                "in their survey sample the very same population."
            )

    def step(self, pop: Population, rng: Stream) -> None:
        self._bootstrap_seed = rng.getrandbits(32)
        within_reach = self._within_reach(pop, rng)
        hybrids = set(filter(pop.is_admixed, pop.wolves))
        chances = {wolf: self._detection(wolf, wolf in hybrids) for wolf in within_reach}
        occasion = Occasion(
            year=pop.year,
            wolves=pop.size,
            hybrids=len(hybrids),
            surveyed=len(within_reach),
            surveyed_hybrids=len(hybrids.intersection(within_reach)),
        )
        records = self._records
        for _ in range(self.occasions):
            records.open(occasion)
            # The second draw is made even when unused, so that surveys that differ only in classing
            # see the same wolves.
            seen = {wolf: rng.random() for wolf, chance in chances.items() if rng.random() < chance}
            tried = [wolf for wolf in seen if self.assignment == "every" or not records.knows(wolf)]
            if self.classify is None:
                codes = {wolf: self._code(wolf in hybrids, seen[wolf]) for wolf in tried}
            else:
                codes = self._codes_by_test(pop, tried, self.classify)
            for wolf in seen:
                records.note(wolf, codes.get(wolf, UNCLASSED))

    def _within_reach(self, pop: Population, rng: Stream) -> list[Wolf]:
        wolves = pop.wolves
        if self.packs is not None:
            # Field workers stay with a pack for as long as it lasts, and then pick another.
            followed = [pack for pack in self._followed if pack.size]
            others = [pack for pack in pop.packs if pack not in followed]
            followed += rng.sample(others, min(self.packs - len(followed), len(others)))
            self._followed = followed
            wolves = [wolf for pack in followed for wolf in pack.members]
        return [wolf for wolf in wolves if self._visibility(wolf) > 0]

    def _visibility(self, wolf: Wolf) -> float:
        if wolf.is_breeder:
            return 1
        if wolf.is_pup:
            return self.pup_visibility
        return self.subordinate_visibility if wolf.pack else self.disperser_visibility

    def _detection(self, wolf: Wolf, is_hybrid: bool) -> float:
        return _by_state(self.detection, self.hybrid_detection, is_hybrid) * self._visibility(wolf)

    def _code(self, is_hybrid: bool, draw: float) -> int:
        usual = _CLASSING if self.classing is None else self.classing
        if draw >= _by_state(usual, self.hybrid_classing, is_hybrid):
            return UNCLASSED
        return HYBRID if is_hybrid else PARENTAL

    def _codes_by_test(self, pop: Population, wolves: list[Wolf], rule: Any) -> dict[Wolf, int]:
        classes = pop.genes.classify(wolves, rule, again=self.assignment == "every")
        tests, codes = self._tests, {}
        for wolf, given in zip(wolves, classes, strict=True):
            pair = true_class(pop, wolf), given
            tests[pair], codes[wolf] = tests.get(pair, 0) + 1, _CODES[given]
        return codes

    def finish(self, pop: Population, outcome: Outcome) -> None:
        from ._survey_fitting import fit_survey  # SciPy is slow to import

        if self._tests or self.classify is not None:
            outcome.tables["survey_classes"] = classes_table(self._tests)
        outcome.files["histories"] = self._records.as_table()
        outcome.tables |= fit_survey(self, self._records, self._bootstrap_seed)

    @classmethod
    def analyse(cls, results: Results) -> Sequence[Analysis]:
        from ._survey_accuracy import analyse_accuracy

        return [*analyse_classes(results), *analyse_accuracy(results)]


def _by_state(usual: float, for_hybrids: float | None, is_hybrid: bool) -> float:
    return for_hybrids if is_hybrid and for_hybrids is not None else usual
