import csv
import random
from pathlib import Path

import pytest

from wolfabm import InputError
from wolfabm._scenario.scenario import load_scenario

BAD = {
    "[mortalty]\npup = 0.5": ["line 2", "mortalty", "Did you mean 'mortality'"],
    "[mortality]\npups = 0.5": ["line 3", "mortality.pups", "Did you mean 'pup'"],
    "[mortality]\n\npup = 60": ["line 4", "mortality.pup is 60", "from 0 to 1", "write 0.6"],
    "mortality.pup = true": ["mortality.pup is true"],
    "mortality.pup = nan": ["mortality.pup is nan"],
    "mating.max_relatedness = nan": ["max_relatedness is nan"],
    "habitat.max_packs = 28.5": ["whole number"],
    "habitat.max_packs = 20000": ["10,000"],
    "years = 20000": ["years", "10,000"],
    "replicates = 0": ["replicates is 0"],
    'mating.choice = "asortative"': ['"random" or "assortative"'],
    "immigration.counts = []": ["counts is empty"],
    "immigration.counts = [1, -1]": ["counts is [1, -1]", "0 to 100,000"],
    "immigration.ancestry = [50, 90]": ["ancestry", "percentage"],
    "aging = {from_year = 5, to_year = 2}": ["to_year (2) is before"],
    "emigration = {fraction = 0.1, counts = [1]}": ["both fraction and counts"],
    'without = ["buding"]': ["line 2", "Did you mean 'budding'"],
    'without = ["budding"]\nbudding.probability = 2': ["budding.probability"],
    'life_cycle = ["aging", "aging"]': ["twice", "use"],
    'aging.after = "mortalty"': ["Did you mean 'mortality'"],
    'aging = {after = "mortality", before = "pairing"}': ["both after and before"],
    'aging.after = "pairing"\npairing.after = "aging"': ["circle"],
    'winter.use = "mortality"': ["winter", "no place"],
    'winter.use = "mortalty"': ["Did you mean 'mortality'"],
    "yaers = 3": ["Did you mean 'years'"],
    "max_packs = 3": ["habitat.max_packs"],
    "mortality = 0.3": ["is a table"],
    "[habitat]\nyears = 3": ["Move it above"],
    "[variants.a]\n[variants.b]\nmortality.pup = 2": ["line 4", "mortality.pup"],
    '[variants.a]\nextends = "alps"': ["only at the top"],
    '[grid]\n"mortality.pup" = 0.5': ["line 3", "list"],
    '[grid]\n"mortality.pup" = [0.5, 7]': ["line 3", "mortality.pup is 7"],
    '[grid]\n"mortality.pup" = [0.5, 0.5]': ["repeats"],
    f"grid = {{years = {list(range(200))}, seed = {list(range(200))}}}": ["40,000", "limit"],
    'reference = "x"': ["no variant 'x'"],
    'model = "wolves"': ["Did you mean 'wolf'"],
    'population = "none.csv"': ["line 2", "none.csv", "no such file"],
    'extends = "alp"': ["Did you mean 'alps'"],
    "format = 3": ["format version 3", "newer"],
    "mortality.pup = 0,5": ["line 2", "decimals with a point"],
    "mortality.density_dependent = FALSE": ["lower case"],
    "description = “x”": ["straight quotes"],
    "culling.from_year = 2027": ["line 2", "not in calendar years"],
    'culling.quota_column = "q"': ['no quota = "FILE"'],
    "[variants.cull_0.2]": ['[variants."cull_0.2"]'],
    "poaching.fraction = 0.05": ['use = "STEP"'],
    "years\u00a0= 3": ["non-breaking"],
    "meanPups = 5": ["R program", "reproduction.litter_size"],
}

FUZZ_KEYS = """years seed extends model without life_cycle population columns columns.id save format
    reference description variants variants.a variants.a.aging.after variants.a.without grid
    grid.years grid.aging.every grid.without grid.aging.use habitat habitat.max_packs aging
    aging.after aging.use aging.every aging.every.x mortality.pup mortality.pup.distribution
    x.use x.before immigration.counts culling.quota dogs.p_min "" "a.b" "".x"""
FUZZ_VALUES = """1 -1 0.5 1e400 99999999999999999999999 true "" "aging" "alps" "x" "\\u0000" [] [1]
    [[1]] ["aging"] [{}] [{a=1}] {} {a=1} 2020-01-01 {table=1} {distribution=[]}
    {distribution="uniform",min=1,max=3} {table="x",column=1}"""


@pytest.mark.parametrize("text", BAD, ids=lambda text: text[:40])
def test_a_mistake_gets_its_place_and_its_fix(load, text):
    with pytest.raises(InputError) as caught:
        load(text)
    for expected in ["mine.toml", *BAD[text]]:
        assert expected in str(caught.value)


def test_scenarios_that_extend_each_other(refused):
    Path("a.toml").write_text('extends = "b.toml"')
    Path("b.toml").write_text('extends = "a.toml"')
    assert "a.toml -> b.toml -> a.toml" in refused("run", "a.toml")


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (["--set", "mortality.pup"], "KEY=VALUE"),
        (["--set", "mortality.pup=0,5"], "not valid TOML"),
        (["--set", "mortality.pup=high"], "from 0 to 1"),
        (["--set", "habitat.max_packs=5"], "has 10 packs"),
        (["--without", "buding"], "'budding'"),
        (["--variant", "x"], "no variant 'x'"),
        (["--save", "event"], '"events"'),
        (["--jobs", "0"], "jobs"),
        (["--years", "10000", "--replicates", "1000000"], "past the limit"),
    ],
)
def test_bad_options_leave_nothing_behind(refused, options, expected):
    assert expected in refused("run", "alps", *options)
    assert list(Path().iterdir()) == []


def test_every_r_name_leads_to_a_parameter_that_exists(shared):
    with (shared / "reference" / "r-parameter-names.csv").open() as stream:
        names = [row["r_name"] for row in csv.DictReader(stream)]
    keys = {
        p.key for s in load_scenario("apennines-management").setups.values() for p in s.parameters()
    }
    for name in [*names, "mortalityAdultSD"]:
        for key in (name, f"mortality.{name}"):
            with pytest.raises(InputError, match="R program") as caught:
                load_scenario("alps", settings={key: 1})
            ours = str(caught.value).partition("set ")[2].split()[0].rstrip(".")
            assert ours in keys or f"culling.{ours}" in keys


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.filterwarnings("ignore::wolfabm.Notice")
def test_scenarios_as_windows_saves_them(tmp_path, encoding):
    text = 'extends = "alps"\r\ndescription = "Région des Écrins"\r\n'
    (tmp_path / "a.toml").write_bytes(text.encode(encoding))
    assert load_scenario(tmp_path / "a.toml").description == "Région des Écrins"


@pytest.mark.filterwarnings("ignore::wolfabm.Notice")
def test_random_scenarios_load_or_get_a_message(load):
    keys, values = FUZZ_KEYS.split(), FUZZ_VALUES.split()
    rng = random.Random(1)
    verdicts = set()
    for _ in range(700):
        lines = [f"{rng.choice(keys)} = {rng.choice(values)}" for _ in range(rng.randint(1, 2))]
        try:
            verdicts.add(bool(load("\n".join(lines))))
        except InputError:
            verdicts.add(False)
    assert verdicts == {True, False}
