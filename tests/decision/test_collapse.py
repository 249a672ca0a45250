"""No conclusion may flatter a strategy that loses the population, or rest on a few survivors."""

import numpy as np
import pytest

import wolfabm
from wolfabm._decision.ranking import Decision
from wolfabm._decision.report.answer import Answer
from wolfabm._decision.report.difference_sections import comparison_sections
from wolfabm._run.report.sections import overview
from wolfabm._run.report.view import SummaryView
from wolfabm._run.results.collapse import PopulationSizes, collapse

QUOTAS = """
extends = "apennines"
years = 15
replicates = 6
[variants.none]
[variants.three]
culling.quota = 3
[variants.thirty]
culling.quota = 30
[variants.hybrids]
culling = {max_ancestry = 0.9, fraction = 0.5}
"""


class Doom(wolfabm.SubModel):
    """Kills the hybrids, and in most replicates everyone."""

    def step(self, pop, rng):
        everyone = rng.random() < 0.7
        for wolf in pop.wolves:
            if everyone or wolf.ancestry < 0.9:
                pop.kill(wolf)
                pop.tally("culled", 1)


def run(folder, text, **options):
    (folder / "s.toml").write_text(text)
    return wolfabm.run(folder / "s.toml", jobs=1, **options)


def sections_of(results):
    return comparison_sections(Answer(Decision(results)))


@pytest.fixture(scope="module")
def quotas(tmp_path_factory):
    folder = tmp_path_factory.mktemp("quotas")
    return run(folder, QUOTAS, out=folder / "out", report=False)


def test_the_answer_tells_of_the_collapse_and_another_strategy_leads(quotas):
    (section,) = sections_of(quotas)
    left = quotas.yearly.query("variant == 'thirty' and year == 15")["wolves"].mean()
    assert left < 10
    answer = Answer(Decision(quotas))
    assert answer.cautions()[0].startswith(
        "“Thirty” is ruled out. With it the population collapses in 6 of 6 futures"
    )
    assert f"from 48 to {left:.2g} by year 15" in answer.cautions()[0]
    assert answer.sentences()[1].startswith("“Hybrids” does best of those that keep the population")
    assert "ancestry is higher in thirty" not in " ".join(section.findings)
    shown = section.shown.set_index("Variant").loc["thirty (collapses)"]
    assert shown[["Beats the reference", "Effect per extra animal"]].isna().all()
    assert set(section.table.query("collapses")["variant"]) == {"thirty"}


def test_a_reference_that_collapses_is_no_standard(quotas, tmp_path):
    page = wolfabm.report(quotas, tmp_path / "r.html", reference="thirty").read_text("utf-8")
    assert page.index("“Thirty” is ruled out") < page.index("Against thirty")
    assert "no standard of success" in page


def test_the_effect_per_animal_divides_by_the_animals_shown(quotas):
    against_three = wolfabm.load(quotas.folder)
    against_three.reference = "three"
    (section,) = sections_of(against_three)
    row = section.table.query("variant == 'hybrids' and metric == 'prevalence'").iloc[0]
    shown = section.shown.set_index("Variant").loc["hybrids"]
    assert shown["Extra animals"] == pytest.approx(shown["Animals handled"] - 3 * 15)
    assert row["per_animal"] == pytest.approx(row["difference"] / shown["Extra animals"])


def test_figures_from_survivors_say_so_and_share_their_replicates(tmp_path):
    text = (
        'extends = "apennines"\nyears = 1\nreplicates = 20\nwithout = ["immigration"]\n'
        '[variants.none]\n[variants.risky]\ndoom.after = "mortality"\n'
    )
    results = run(tmp_path, text, plugins=[Doom])
    alive = results.yearly.query("variant == 'risky' and year == 1 and wolves > 0")
    assert 1 < len(alive) < 10
    row = results.compare().query("metric == 'prevalence'").iloc[0]
    assert row["handled"] == pytest.approx(alive["culled"].mean())
    assert row["per_animal"] == pytest.approx(row["difference"] / row["handled"])
    (section,) = sections_of(results)
    assert Answer(Decision(results)).cautions()[0].startswith("“Risky” is ruled out")
    assert "hybrids is lower" not in " ".join(section.findings)
    assert f"only {len(alive)} of 20 pairs" in section.shown["Prevalence of hybrids"][0]
    table = overview(SummaryView(results)).shown
    assert f"only {len(alive)} of 20 replicates" in table["Prevalence of hybrids"][1]


@pytest.mark.parametrize(
    ("ours", "theirs", "expected"),
    [
        ([3] * 10, [360] * 10, (True, False)),
        ([23] * 10, [360] * 10, (True, False)),
        ([70] * 10, [360] * 10, (False, False)),
        ([120] * 10, [360] * 10, (False, False)),
        ([0, 0] + [360] * 8, [360] * 10, (True, False)),
        ([0, 0, 0] + [60] * 7, [60] * 8 + [0, 0], (False, False)),
        ([360] * 10, [3] * 10, (False, True)),
        ([3] * 10, [4] * 10, (True, True)),
        ([50] * 6 + [9000] * 4, [50] * 6 + [9000] * 4, (False, False)),
    ],
)
def test_what_counts_as_a_collapse_from_48_animals(ours, theirs, expected):
    fates = [
        PopulationSizes(np.full(10, 48), np.array(end), np.array(end) == 0)
        for end in (ours, theirs)
    ]
    found = collapse(*fates)
    assert (found["collapses"], found["reference_collapses"]) == expected


@pytest.mark.parametrize(
    ("ours", "theirs", "expected"),
    [
        (89, 360, (True, False)),
        (91, 360, (False, False)),
        (3, 360, (False, False)),
        (360, 30, (False, True)),
    ],
)
def test_far_fewer_is_under_a_quarter_without_a_collapse(ours, theirs, expected):
    fates = [
        PopulationSizes(np.full(9, 48), np.full(9, end), np.zeros(9)) for end in (ours, theirs)
    ]
    found = collapse(*fates)
    assert (found["far_fewer"], found["reference_far_fewer"]) == expected
