from pathlib import Path

import numpy as np
import pytest

import wolfabm


def drawn(load, key, written, count=600):
    setup = load("", settings={key: written}).setup()
    return np.array([setup.drawn_values(replicate)[key] for replicate in range(count)])


@pytest.mark.parametrize("name", ["normal", "beta", "gamma", "lognormal"])
def test_a_distribution_has_the_mean_and_sd_asked_for(load, name):
    values = drawn(load, "mortality.pup", {"distribution": name, "mean": 0.4, "sd": 0.08})
    assert (values.mean(), values.std()) == pytest.approx((0.4, 0.08), abs=0.013)


def test_draws_are_cut_to_the_parameters_limits_not_piled_on_them(load):
    values = drawn(load, "mortality.pup", {"distribution": "normal", "mean": 0.9, "sd": 0.5})
    assert 0 < values.min() < values.max() < 1


def test_whole_numbers_are_drawn_evenly(load):
    values = drawn(load, "habitat.max_packs", {"distribution": "uniform", "min": 20, "max": 22})
    assert np.bincount(values)[20:] == pytest.approx([200] * 3, abs=47)
    assert set(drawn(load, "aging.every", {"distribution": "choice", "values": [1, 5]})) == {1, 5}


def test_columns_of_a_table_share_a_row_and_the_draws_are_used_and_stored(load):
    Path("post.csv").write_text("n;share\n" + "".join(f"{n};0,{n}\n" for n in range(10, 60)))
    load("""habitat.max_packs = {table = "post.csv", column = "n"}
        variants.plain = {}
        variants.both.mortality.pup = {table = "post.csv", column = "share"}""")
    results = wolfabm.run("mine.toml", replicates=8, years=14, out="out", report=False)
    draws = results.table("draws").set_index("variant")
    both = draws.loc["both"]
    assert list(both["habitat.max_packs"] / 100) == list(both["mortality.pup"])
    assert list(both["habitat.max_packs"]) == list(draws.loc["plain", "habitat.max_packs"])
    assert draws.loc["plain", "mortality.pup"].isna().all()
    most_packs = results.yearly.query("variant == 'both'").groupby("replicate").packs.max()
    assert list(most_packs) == list(both["habitat.max_packs"])
    assert both["habitat.max_packs"].nunique() > 4


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ('{distribution = "normel"}', "Did you mean 'normal'"),
        ('{distribution = "normal", mean = 0.5}', "needs sd"),
        ('{distribution = "normal", mean = 5, sd = 1}', "mean is 5"),
        ('{distribution = "uniform", min = 0.5, max = 0.2}', "max must be above min"),
        ('{distribution = "beta", mean = 0.5, sd = 0.6}', "smaller sd"),
        ('{table = "post.csv", column = "pups"}', "pups"),
        ('{table = "post.csv", column = "a"}', "post.csv, line 3"),
    ],
)
def test_bad_draws(load, written, expected):
    Path("post.csv").write_text("a,b\n0.5,1\n1.5,2\n")
    with pytest.raises(wolfabm.InputError, match=expected):
        load(f"mortality.pup = {written}")
