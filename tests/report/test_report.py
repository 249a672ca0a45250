import base64
import json
import re
from html.parser import HTMLParser
from pathlib import Path

import pytest

import wolfabm
from wolfabm._scenario.layers import shipped_scenarios

HOSTILE = """extends = "alps"
description = "<script>alert(1)</script>"
[variants."<b>$x^$"]
[variants."=1+1"]
without = ["budding"]
male_replacement.after = "female_replacement"
mortality.pup = 0.5
"""


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.links, self.text = set(), [], ""
        self.feed(Path(path).read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    place = tmp_path_factory.mktemp("report")
    (place / "mine.toml").write_text(HOSTILE)
    return wolfabm.run(place / "mine.toml", years=8, replicates=5, out=place / "out").folder


def test_the_report_is_self_contained_and_tells_the_whole_run(folder):
    page = Page(folder / "report.html")
    assert all(link.startswith(("data:", "#")) for link in page.links)
    results = wolfabm.load(folder)
    headings = ["Variants side by side", "Extinction risk", "How packs form", "How packs end"]
    change = "without budding; male_replacement moved after female_replacement; mortality.pup = 0.5"
    parameters = [key for key in results.parameters() if not key.endswith(("every", "from_year"))]
    for expected in [*headings, change, *results.life_cycle(), *set(parameters) - {"save"}]:
        assert expected in page.text
    mean = results.yearly.query("year == 8").groupby("variant").wolves.mean().iloc[0]
    assert f"{mean:.0f}" in page.text
    assert "0.0% (0.0% to 43.4%)" in page.text  # Wilson's interval for 0 of 5


def test_users_text_stays_text(folder):
    page = Page(folder / "report.html")
    assert page.tags.isdisjoint({"script", "b"})
    assert "<script>alert(1)</script>" in page.text
    figures = [
        base64.b64decode(link.partition(",")[2]).decode() for link in page.links if "svg" in link
    ]
    assert any("&lt;b&gt;$x^$" in figure for figure in figures)
    for table in folder.glob("*.csv"):
        assert not re.search(r'(^|,)"?=', table.read_text(encoding="utf-8"), re.MULTILINE)
    assert set(wolfabm.load(folder).yearly.variant) == {"<b>$x^$", "=1+1"}


def test_the_report_is_drawn_again_from_the_folder_alone(cli, refused, folder):
    assert cli("report", folder, "--out", "copy.html").returncode == 0
    assert Path("copy.html").read_bytes() == (folder / "report.html").read_bytes()
    assert "--overwrite" in refused("report", folder, "--out", "copy.html")
    assert "no variant" in refused("report", folder, "--reference", "x")


def test_folders_that_cannot_be_reported(cli, refused):
    assert "not a result folder" in refused("report", ".")
    cli("run", "alps", "--years", 0, "--replicates", 1, "--out", "out")
    assert Path("out/report.html").exists()
    Path("out/summary.csv").write_text("variant;year\n")
    assert "summary.csv is not as wolfabm wrote it" in refused("report", "out")
    record = json.loads(Path("out/run.json").read_bytes())
    Path("out/run.json").write_text(json.dumps({"format": record["format"] + 1}))
    assert "newer wolfabm" in refused("report", "out")
    Path("out/run.json").write_text("{")
    assert "run.json" in refused("report", "out")


def test_list_and_show(cli):
    listing = cli("list").stdout
    assert all(name in listing for name in [*shipped_scenarios(), "lone_settlement"])
    assert "Not available" not in listing
    shown = cli("show", "alps", "--set", "mortality.pup=0.5", "--without", "budding").stdout
    assert re.search(r"mortality\.pup +0\.5 \*", shown)
    assert re.search(r"\n12 +lone_settlement", shown)
    assert "from 0 to 1" in cli("show", "mortality").stdout


def test_the_odd_description_follows_the_resolved_scenario(cli):
    changes = (
        "--without",
        "budding",
        "--set",
        "aging.before=reproduction",
        "--set",
        "mortality.pup=0.55",
    )
    text = cli("show", "alps", "--odd", *changes).stdout
    assert re.findall(r"### 7\.\d+ (\w+)", text)[:3] == ["aging", "reproduction", "mortality"]
    for expected in (
        "+--> 1. aging",
        "0.55 (default: 0.602)",
        "Sidorovich",
        "43 wolves",
        "## 4. Design",
    ):
        assert expected in text
    assert "7.14" not in text
    assert cli("show", "apennines", "--odd", "--out", "odd.html").returncode == 0
    assert "img" in Page("odd.html").tags


OWN_RULES = '''
import wolfabm
from wolfabm.submodels.demography import Mortality

class Harsh(Mortality):
    def step(self, pop, rng):
        pass

class Flat(wolfabm.SubModel):
    """Every wolf dies with the same chance."""

    adult: float = wolfabm.Field(0.2, description="The one chance")

    def step(self, pop, rng):
        pass
'''


def odd_of(cli, text):
    Path("rules.py").write_text(OWN_RULES)
    Path("s.toml").write_text(f'extends = "alps"\nyears = 1\nreplicates = 1\n{text}')
    return cli("show", "s.toml", "--plugin", "rules.py", "--odd").stdout


def test_the_odd_description_credits_the_paper_with_no_change_of_the_users(cli):
    assert "life cycle differs" not in odd_of(cli, "")
    text = odd_of(
        cli, 'mortality.use = "harsh"\nbudding.before = "dispersal"\nwithout = ["adoption"]'
    )
    purpose = text.partition("## 2.")[0]
    assert "is that of" not in purpose
    for change in ("without adoption", "budding moved", "mortality follows the rule of harsh"):
        assert change in purpose
    own = text.partition("### 7.3 ")[2].partition("###")[0]
    assert "own code, the class Harsh" in own and "no docstring" in own
    assert "Origin" not in own and "Origin: Bauduin" in text
    cli("run", "s.toml", "--plugin", "rules.py", "--out", "out", "--jobs", 1)
    report = Page("out/report.html").text
    assert "section 2.1.3.2." in report and "section 2.1.3.3." not in report  # aging, mortality


def test_a_rule_that_only_a_variant_swaps_in_is_described(cli):
    text = odd_of(cli, 'variants.a = {}\nvariants.b.mortality.use = "flat"')
    usual, _, own = text.partition("### 7.15 mortality (with the rule flat)")
    assert "Every wolf dies with the same chance." in own
    assert "The one chance" in own and "The one chance" not in usual
    cli("run", "s.toml", "--plugin", "rules.py", "--out", "out", "--jobs", 1)
    report = Page("out/report.html").text
    assert "Every wolf dies with the same chance." in report and "The one chance" in report
