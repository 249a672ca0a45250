"""A brief tells a strategy in its steps' own words, whoever wrote them."""

import re
import shutil
from pathlib import Path

import pytest
from decision.test_wording import words_of

import wolfabm
from wolfabm.submodels.management import Culling

STORED = Path(__file__).parents[1] / "project" / "format-1-studies"
FENCING = """
aims.some = {column = "wolves", at_least = 5, chance = 0.5}
variants.open = {}
variants.fenced.fencing = {after = "mortality", km = 12, from_year = 2}
"""


class Fencing(wolfabm.SubModel):
    """Fences keep wolves from the flocks."""

    km: int = wolfabm.Field(1, ge=0, description="Length built in a year")

    def step(self, pop, rng):
        for wolf in pop.dispersers[:1]:
            pop.kill(wolf, cause="fence")


def worded(**members):
    return type(
        "Fencing", (Fencing,), {"__doc__": Fencing.__doc__, "__module__": __name__, **members}
    )


def brief_of(scenario, **options):
    results = wolfabm.run(scenario, jobs=1, **options)
    return words_of(wolfabm.report(results, "brief.html", brief=True, overwrite=True))


def test_a_users_management_step_is_told_in_its_own_words(wolves):
    step = worded(
        describe_action=lambda self, setup: f"build {self.km} km of <fence> {self.how_often}",
        describe_assumptions=lambda self, setup: ["No fence is ever broken."],
    )
    brief = brief_of(wolves(FENCING), plugins=[step])
    assert "Build 12 km of <fence> a year, from year 2" in brief and "No management" in brief
    assert "No fence is ever broken." in brief_of("plan.toml", plugins=[step], variants=["fenced"])


def test_a_step_without_words_is_told_by_its_docstring_and_values(wolves):
    brief = brief_of(wolves(FENCING), plugins=[Fencing])
    assert "fences keep wolves from the flocks (" in brief.lower()
    assert "km 12" in brief and "from year 2" in brief


def test_a_new_rule_does_not_inherit_the_words_of_a_shipped_step(wolves):
    class Scaring(Culling):
        """Managers scare wolves away."""

        def step(self, pop, rng):
            pop.tally("culled", 0)

    brief = brief_of(wolves('scaring = {after = "mortality", quota = 3}'), plugins=[Scaring])
    assert "managers scare wolves away (quota 3," in brief.lower()
    assert "up to 3" not in brief and "Targets are filled" not in brief


def test_a_drawn_quota_is_not_told_as_fixed_where_the_first_draws_agree(wolves):
    scenario = wolves('culling.quota = {distribution = "choice", values = [5, 5, 5, 40]}')
    results = wolfabm.run(scenario, years=1, replicates=30, seed=4, jobs=1)
    quotas = results.table("draws")["culling.quota"].tolist()
    assert quotas[:4] == [5] * 4 and 40 in quotas
    action = results.record.variants["base"].actions["culling"]
    assert action.text.endswith("(quota uncertain)")


def test_a_fault_in_the_words_is_named_before_the_run(wolves):
    step = worded(describe_action=lambda self, setup: self.miles)
    with pytest.raises(wolfabm.StepError, match=r"'fencing' failed in .*no attribute 'miles'"):
        wolfabm.run(wolves(FENCING), plugins=[step], jobs=1)


def test_a_salamander_strategy_is_told_with_no_word_of_wolves(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("pond.toml").write_text(
        'model = "salamander"\nyears = 4\nreplicates = 4\nstart.hybrid_share = 0.25\n'
        'variants.none.without = ["removal"]\n'
        "variants.screening.removal = {screened = 50, threshold = 0.3, capture = 0.8}\n",
        encoding="utf-8",
    )
    brief = brief_of("pond.toml")
    assert (
        "Screen up to 50 breeders a year, and remove those with a hybrid index above 0.3" in brief
    )
    assert "can catch 80% of the breeders." in brief_of("pond.toml", variants=["screening"])
    assert not re.search(r"wol(f\b|ves)|pack|cull", brief, re.IGNORECASE)


@pytest.mark.parametrize("is_edited", [False, True])
def test_a_folder_of_format_1_is_described_from_its_scenario_unless_edited(tmp_path, is_edited):
    folder = shutil.copytree(STORED / "decision", tmp_path / "decision")
    scenario = folder / "scenario.toml"
    if is_edited:
        text = scenario.read_text(encoding="utf-8")
        scenario.write_text(re.sub(r"(?m)^counts = \[", "counts = [9,", text), encoding="utf-8")
    brief = words_of(wolfabm.report(folder, tmp_path / "brief.html", brief=True))
    assert "The start is 42 wolves in 2027." in brief
    assert ("On average 1 wolf arrives from elsewhere" in brief) != is_edited
    assert "wolves arrive" not in brief
