"""The matrix models from the command line, with good input and bad."""

from pathlib import Path

import pandas as pd
import pytest

ANALYSES = ("growth_rates", "stable_stages", "elasticities", "matrix", "quasi_extinction")


@pytest.mark.parametrize("scenario", ["wolf-dog-matrix", "dolphins"])
def test_a_stored_run_has_its_analyses_and_can_be_repeated(cli, scenario):
    cli("run", scenario, "--out", "first", "--years", 5, "--no-report", "--jobs", 1)
    again = cli("run", "first/scenario.toml", "--out", "again", "--no-report", "--jobs", 1)
    assert again.returncode == 0
    for name in ("yearly", *ANALYSES):
        assert Path(f"first/{name}.csv").read_text() == Path(f"again/{name}.csv").read_text()
    assert pd.read_csv("first/yearly.csv")[["variant", "prevalence"]].notna().all(axis=None)


def test_the_report_and_the_terminal_say_who_falls_below(cli):
    done = cli("run", "dolphins-null", "--out", "out", "--jobs", 1)
    assert "common, first in year 13." in " ".join(done.stdout.split())
    assert "Sensitivity and elasticity" in Path("out/report.html").read_text()


@pytest.mark.parametrize("scenario", ["wolf-dog-matrix", "dolphins-stochastic"])
def test_the_model_description_has_the_equations(cli, scenario):
    assert "A · f · sa / 2" in " ".join(cli("show", scenario, "--odd").stdout.split())


def test_a_stochastic_run_can_be_extended(cli):
    run = ("run", "dolphins-stochastic", "--years", 20, "--no-report", "--jobs", 1)
    cli(*run, "--out", "whole", "--replicates", 9)
    cli(*run, "--out", "parts", "--replicates", 4)
    cli(*run, "--out", "parts", "--replicates", 9, "--resume")
    for name in ("yearly", "quasi_extinction"):
        assert Path(f"whole/{name}.csv").read_text() == Path(f"parts/{name}.csv").read_text()


@pytest.mark.parametrize(
    ("scenario", "change", "message"),
    [
        ("wolf-dog-matrix", "wolves.breeder_survival=82", "write 0.82 for 82%"),
        ("wolf-dog-matrix", "admixed.litter_size=-1", "admixed.litter_size is -1"),
        ("wolf-dog-matrix", "wolves.settlment=0.4", "Did you mean 'settlement'?"),
        ("dolphins", "species.common.calf_survival=1.2", "must be a number from 0 to 1"),
        ("dolphins", "species.common.adult_share=0.4", "add up to 0.66"),
        ("dolphins", "admixed.adult_share=0.752", "Halve them"),
        ("dolphins", "species.common.total_range=[9, 3]", "from a lower total to a higher"),
        ("dolphins", "species.common.fertlity=0.3", "Did you mean 'fertility'?"),
        ("dolphins", "species.orca.total=9", "species.orca.calf_share is missing"),
        ("dolphins", "species.total=9", "[species.NAME]"),
        ("dolphins", "species.year.total=9", "'year' is taken"),
        ("dolphins", "species.admixed.total=9", "'admixed' is taken"),
        ("dolphins", "species.common_adults.total=9", "'common_adults' is taken"),
        ("dolphins", "species.killer whale.total=9", "write _ for a space"),
    ],
)
def test_bad_values_are_refused(refused, scenario, change, message):
    assert message in refused("run", scenario, "--set", change)


def test_a_taxon_missing_a_rate_is_named_with_its_line(refused):
    shipped = Path(__file__).parents[2] / "scenarios" / "dolphins-null.toml"
    Path("mine.toml").write_text(shipped.read_text().replace("first_breeding = 9\n", ""))
    message = refused("run", "mine.toml")
    assert "mine.toml, line 18: species.common.first_breeding is missing" in message


def test_a_scenario_without_species_is_refused(refused):
    Path("mine.toml").write_text('model = "two_species_matrix"\n')
    assert "[species.striped]" in refused("run", "mine.toml")


@pytest.mark.parametrize("stochastic", ["true", "false"])
def test_a_population_that_explodes_is_stopped(refused, stochastic):
    changes = ("--set", "admixed.fertility=100", "--set", f"stochastic={stochastic}")
    assert "no ceiling" in refused("run", "dolphins-null", "--years", 999, "--jobs", 1, *changes)
