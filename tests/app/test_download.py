import io
import shlex
import zipfile

import pandas as pd
import pytest

POPULATION = "id,sex,age,pack,breeder\nA,F,3,Ülm,yes\nB,M,3,Ülm,yes\nC,?,2..4,,no\n"


@pytest.fixture
def repeated(cli, tmp_path):
    """Downloads a tab's set-up, and runs the very command that the page advises."""

    def repeat(tab, both=False):
        tab.act("set_value", "years", "4")
        tab.act("set_value", "replicates", "1")
        for _ in range(4):
            tab.act("year")
        tab.act("save", both)
        if tab.file.name.endswith(".zip"):
            zipfile.ZipFile(io.BytesIO(tab.file.content)).extractall(tmp_path)
        else:
            (tmp_path / tab.file.name).write_bytes(tab.file.content)
        command = shlex.split(tab.message.partition(": wolfabm ")[2])
        done = cli(*command, "--out", "out", "--no-report", "--jobs", "1")
        assert done.returncode == 0, done.stderr
        yearly = pd.read_csv(tmp_path / "out" / "yearly.csv")
        watched = {"original": tab.original, "changed": tab.watch} if both else {"base": tab.watch}
        assert list(yearly.variant.unique()) == list(watched)
        for label, watch in watched.items():
            seen = pd.DataFrame(watch.model.history).astype(float)
            run = yearly[yearly.variant == label].reset_index()[seen.columns].astype(float)
            pd.testing.assert_frame_equal(run, seen, rtol=1e-8)
        return tab.file.name

    return repeat


@pytest.mark.parametrize("both", [False, True])
@pytest.mark.parametrize("name", ["alps", "alps-variants", "lesson-management", "lesson-new-packs"])
def test_a_shipped_scenario_with_changes_is_one_file(session, repeated, name, both):
    tab = session(name)
    for action in [
        ("move", "male_replacement", 3),
        ("switch", "adoption", False),
        ("add", "catastrophe"),
        ("set_value", "emigration.counts", "[1, 3]"),
        ("set_value", "mating.max_relatedness", "inf"),
        ("set_value", "seed", "12"),
    ]:
        tab.act(*action)
        assert not tab.is_error, tab.message
    assert repeated(tab, both).endswith(".toml")


def test_a_value_that_was_cleared_stays_cleared(session, repeated):
    tab = session("apennines-2020")
    tab.act("set_value", "habitat.pack_size_min", "")
    assert tab.design.changed.tables["habitat"].pack_size_min is None
    repeated(tab)


@pytest.mark.filterwarnings("ignore:The plugin's step")
def test_a_users_population_and_plugin_travel_with_it(session, repeated, plugin_text):
    tab = session(plugin=plugin_text, population=POPULATION)
    tab.act("set_value", "old_age.age", "1")
    assert repeated(tab, both=True) == "my-alps-comparison.zip"


def test_copies_of_steps_and_drawn_values_are_kept(session, repeated, tmp_path):
    (tmp_path / "own.toml").write_text(
        'extends = "alps"\n'
        'mortality.pup = {distribution = "uniform", min = 0.3, max = 0.7}\n'
        '[variants.calm]\n[variants.poached.poaching]\nuse = "culling"\nafter = "aging"\n'
    )
    tab = session(tmp_path / "own.toml")
    tab.act("choose_variants", "calm", "poached")
    tab.act("move", "poaching", 7)
    assert tab.watch.order[7] == "poaching"
    assert repeated(tab, both=True) == "my-own-comparison.toml"
