import pytest
import statsmodels.api as sm


def test_the_true_coefficients_are_found_and_ranked(toy):
    found = toy("logistic", [], samples=3000)
    leaders = found.table[:2]
    assert leaders["parameter"].tolist() == ["knobs.a", "knobs.b"]
    assert ((leaders["coefficient"] - [6, -3]).abs() < 3 * leaders["standard_error"]).all()
    assert found.table["clear"].tolist() == [True, True, False, False]
    assert "knobs.a (raises it) and knobs.b (lowers it)" in found.findings[0]


def test_draws_cover_the_range_and_whole_numbers_evenly(toy):
    runs = toy("logistic", "fate", samples=1500, ranges={"knobs.a": (0.2, 0.4)}).runs
    assert runs["knobs.a"].agg(["min", "mean", "max"]).tolist() == pytest.approx(
        [0.2, 0.3, 0.4], abs=0.005
    )
    shares = runs["knobs.count"].value_counts(normalize=True).to_dict()
    assert shares == pytest.approx(dict.fromkeys([2, 3, 4], 1 / 3), abs=0.04)


@pytest.mark.parametrize("seed", range(4))
def test_elimination_agrees_with_trying_every_term(toy, seed):
    idle = {"knobs.noise": (0, 1), "knobs.share": (0, 1), "add.amount": (1, 2)}
    found = toy("logistic", "fate", samples=200, seed=seed, ranges=idle)

    def fit(terms):
        design = sm.add_constant(found.runs[terms])
        return sm.GLM(found.runs["fate"], design, sm.families.Binomial()).fit()

    terms = found.table["parameter"].tolist()
    while True:
        options = [terms, *([t for t in terms if t != dropped] for dropped in terms)]
        best = min(options, key=lambda option: fit(option).aic)
        if best == terms:
            break
        terms = best
    kept = found.table[found.table["kept"]]
    assert kept["parameter"].tolist() == terms
    assert kept["coefficient"].tolist() == pytest.approx(fit(terms).params[terms].tolist(), 1e-4)
    assert kept["z"].tolist() == pytest.approx(fit(terms).tvalues[terms].tolist(), 1e-3)


@pytest.mark.parametrize(
    ("output", "words"),
    [("never", "none of the 100 runs"), ("always", "all of the 100 runs"), ("cliff", "perfectly")],
)
def test_an_outcome_that_cannot_be_fitted_is_said_to_be_so(toy, tmp_path, output, words):
    found = toy("logistic", output, samples=100, out=tmp_path / "out")
    assert found.table.empty
    assert words in found.findings[0]
    assert words in (tmp_path / "out" / "report.html").read_text()


def test_a_rare_outcome_brings_a_warning(toy):
    assert "Raise --samples" in toy("logistic", "fate", samples=60).notes[-1]
