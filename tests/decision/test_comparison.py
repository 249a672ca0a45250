"""The comparison of whole runs, as a table and in the report."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import wolfabm
from wolfabm._decision.ranking import Decision
from wolfabm._decision.report.answer import Answer
from wolfabm._decision.report.difference_sections import comparison_sections
from wolfabm._report.figures import render_figure

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

STRATEGIES = """
[variants.none]
[variants.strong]
culling = {max_ancestry = 0.9, fraction = 0.8}
[variants.twin]
culling = {max_ancestry = 0.9, fraction = 0.79}
[variants.token]
sterilisation = {max_ancestry = 0.9, quota = 1, to_year = 1}
"""
GRID = '[grid]\n"mating.choice" = ["random", "assortative"]\n'


def sections_of(results):
    return comparison_sections(Answer(Decision(results)))


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    def start(text, extends="apennines", **options):
        file = tmp_path_factory.mktemp("scenario") / "s.toml"
        file.write_text(f'extends = "{extends}"\nyears = 4\nreplicates = 12\n{text}')
        return wolfabm.run(file, **options)

    return start


@pytest.fixture(scope="module")
def strategies(run):
    return run(STRATEGIES)


def row(table, variant, metric="prevalence"):
    (found,) = table[(table["variant"] == variant) & (table["metric"] == metric)].itertuples()
    return found


def text_of(results):
    sections = sections_of(results)
    return " ".join(text for s in sections for text in (s.title, *s.findings, *s.paragraphs))


def test_the_figures_are_those_of_the_yearly_table(strategies):
    table, yearly = strategies.compare(), strategies.yearly
    assert {"prevalence", "mean_ancestry", "wolves", "extinct"} <= set(table["metric"])
    last = yearly[yearly["year"] == 4].pivot(index="replicate", columns="variant")
    ours, theirs = last["prevalence", "strong"], last["prevalence", "none"]
    handled = yearly.loc[yearly["variant"] == "strong", "culled"].sum() / 12

    found = row(table, "strong")
    assert (found.reference, found.year, found.verdict) == ("none", 4, "lower")
    interval = stats.ttest_rel(ours, theirs).confidence_interval()
    assert (found.lower, found.upper) == pytest.approx(interval)
    assert found.handled == found.extra_handled == pytest.approx(handled)
    assert found.per_animal == pytest.approx((ours - theirs).mean() / handled)
    assert found.chance_better == (ours < theirs).mean()
    gain = last["mean_ancestry", "strong"] > last["mean_ancestry", "none"]
    assert row(table, "strong", "mean_ancestry").chance_better == gain.mean()
    assert np.isnan(row(table, "strong", "wolves").chance_better)
    assert row(table, "token").handled == 1


def test_the_user_names_the_reference(strategies):
    forward, back = row(strategies.compare(), "strong"), row(strategies.compare("strong"), "none")
    assert (back.lower, back.extra_handled) == pytest.approx((-forward.upper, -forward.handled))
    with pytest.raises(wolfabm.InputError, match="Did you mean 'strong'"):
        strategies.compare("strnog")


def test_the_report_says_what_cannot_be_separated(strategies):
    text = text_of(strategies)
    assert "Against none, prevalence of hybrids is lower in" in text
    assert "cannot tell “Strong” and “Twin” apart" in strategies.findings[0]
    assert "separate strong from twin (" in text or "separate twin from strong (" in text
    assert "token from none (" in text
    charts = sections_of(strategies)[0].charts
    assert b"Extra animals handled" in render_figure(charts[0].draw)
    assert b"Mean wolf" in render_figure(charts[1].draw)


def test_in_a_grid_each_strategy_meets_the_reference_of_its_own_setting(run):
    results = run(STRATEGIES + GRID, replicates=2, years=2)
    table = results.compare().query("metric == 'wolves'")
    like = table[table["same_setting"]]
    assert len(like) == 6
    assert (like["reference"] == "none / " + like["setting"]).all()
    assert (table["reference"] == results.reference).sum() == 7
    assert table.loc[~table["same_setting"], "per_animal"].isna().all()
    assert [section.title for section in sections_of(results)] == [
        "Comparison with none",
        "With mating choice random",
        "With mating choice assortative",
    ]


def test_a_large_grid_is_cut_short_in_the_report_but_not_in_the_table(run):
    grid = f'[grid]\n"culling.quota" = {list(range(15))}\n"dogs.threshold" = {list(range(7))}'
    results = run(grid, replicates=1, years=1)
    sections = sections_of(results)
    assert sections[0].table["variant"].nunique() == 15 * 7 - 1
    assert [len(section.shown) for section in sections[1:]] == [12] * 6
    for words in ("first 6 settings", "leaves out 2", "One replicate gives no interval"):
        assert words in text_of(results)
    assert sections[0].table["lower"].isna().all()


def test_unequal_variants_are_compared_on_what_they_share(run):
    results = run(
        "[variants.none]\n[variants.short]\nyears = 2\nreplicates = 3\n"
        "[variants.long]\nyears = 6\nseed = 2\nculling.quota = 1\n"
    )
    table = results.compare()
    short, long = row(table, "short"), row(table, "long")
    assert (short.year, short.pairs, short.verdict) == (2, 3, "identical")
    assert (long.year, long.pairs, long.handled) == (4, 12, 4)
    for what in ("years", "replicates", "seed"):
        assert f"differ in {what}" in text_of(results)


def test_extinction_is_a_risk_and_not_a_fall_in_prevalence(run):
    results = run(
        'without = ["immigration"]\n[variants.none]\n[variants.all]\nculling.fraction = 1'
    )
    table = results.compare()
    assert (row(table, "all").verdict, row(table, "all").left_out) == ("no data", 12)
    risk = row(table, "all", "extinct")
    assert (risk.difference, risk.verdict, risk.chance_better) == (1, "higher", 0)
    assert "the chance of “Extinct” is higher in all" in text_of(results)


def test_a_run_without_management_or_hybrids_says_nothing_of_either(run):
    results = run("", extends="alps-variants", replicates=3)
    (section,) = sections_of(results)
    assert section.shown.columns[1] == "Wolves"
    assert len(section.charts) == 1
    assert "handled" not in text_of(results)
    assert "hybrids" not in text_of(results)


def test_one_variant_has_nothing_to_compare(run):
    results = run("", replicates=1)
    assert "comparison" not in results.table_names and results.findings == []
    with pytest.raises(wolfabm.InputError, match="one variant"):
        results.compare()


def test_the_stored_table_is_the_one_in_memory(run, strategies, tmp_path, monkeypatch):
    monkeypatch.setattr("wolfabm._run.results.results.CHUNK_ROWS", 7)  # splits replicates
    stored = run(STRATEGIES, out=tmp_path / "out", report=False).table("comparison")
    expected = strategies.compare().select_dtypes("number")
    pd.testing.assert_frame_equal(stored[expected.columns], expected, check_dtype=False)


def test_a_deterministic_model_is_compared_without_intervals():
    overview, *settings = sections_of(wolfabm.run("wolf-dog-matrix"))
    assert overview.shown[["Better", "Collapses"]].to_numpy().tolist() == [[1, 2], [2, 1]]
    assert "A collapse rules out null_model itself" in overview.findings[0]
    assert "Beats the reference" not in settings[0].shown
    assert overview.table["handled"].isna().all()


def test_a_slash_in_a_name_does_not_make_a_setting(run):
    results = run(
        '[variants."no / action"]\n[variants."cull / 2"]\nculling.quota = 2\n' + GRID, replicates=1
    )
    like = results.compare().query("same_setting and metric == 'wolves'")
    assert like["strategy"].tolist() == ["cull / 2"] * 2
    assert like["setting"].tolist() == ["mating.choice=random", "mating.choice=assortative"]


def test_a_run_with_a_start_year_is_told_in_calendar_years(run):
    results = run("start_year = 2027\n" + STRATEGIES, replicates=2)
    assert "its reference in 2031." in text_of(results)
    summary = results.summary
    assert list(summary.columns[1:3]) == ["year", "calendar_year"]
    assert (summary["calendar_year"] == summary["year"] + 2027).all()
