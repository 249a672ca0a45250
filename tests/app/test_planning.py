"""The planning page without a browser."""

import io
import tomllib
import zipfile
from base64 import b64encode

import openpyxl
import pytest

from wolfabm._app.edited_scenario import Source
from wolfabm._app.planning import command
from wolfabm._app.planning.tab import PlanningTab
from wolfabm._app.planning.upload import MAX_BYTES
from wolfabm._app.planning.wording import for_the_page
from wolfabm._errors import Message
from wolfabm._io.source import InputFile
from wolfabm._run.workers.watching import RECORDS, read_records

PACKS = "pack,size\nRidge,6\nRiver,5\n"
COUNTS = [[2015 + at, 20 + 3 * at] for at in range(8)]


@pytest.fixture
def planner():
    tab = PlanningTab(Source("alps"))
    tab.strategies.forms()["setting"].type("habitat.max_packs", "30")
    yield tab
    tab.close()


def upload(planner, name, content):
    planner.act("upload", name, b64encode(content.encode() if type(content) is str else content))


def workbook(**sheets):
    book, stored = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(stored)
    return stored.getvalue()


def controls(planner):
    forms = planner.view()["forms"].values()
    return {each["key"]: each for form in forms for each in (*form["main"], *form["more"])}


def command_of(planner):
    assert planner.view()["problem"] == ""
    return planner.way.command(planner.upload)


def scenario_of(planner):
    made = command_of(planner)
    return tomllib.loads(made.files[made.words[1]].decode())


@pytest.mark.parametrize("kind", ["counts", "packs", "population"])
def test_each_example_is_ready_to_run_and_has_no_prices(planner, kind):
    planner.act("example", kind)
    assert planner.view()["table"]["kind"] == kind
    assert command_of(planner).words[0] == ("forecast" if kind == "counts" else "run")
    assert kind == "counts" or "costs" not in scenario_of(planner)


def test_the_sheet_and_the_columns_are_corrected_in_menus(planner):
    rows = [["Saison", "Bestand"], *COUNTS]
    upload(planner, "Zählung 1.xlsx", workbook(Nord=rows, Süd=rows))
    for action, complaint in [
        (("correct", "sheet", "Süd"), "'Nord' or 'Süd'. Choose one with the sheet menu."),
        (("correct", "kind", "counts"), "do not tell what it holds"),
        (("column", "year", "Saison"), "If 'Saison' is 'year', name it in the menu for 'year'."),
        (
            ("column", "wolves", "Bestand"),
            "If 'Bestand' is 'wolves', name it in the menu for 'wolves'.",
        ),
    ]:
        assert complaint in planner.view()["table"]["problem"]
        planner.act(*action)
    assert ["Counts", "8, from 2015 to 2022"] in planner.view()["table"]["account"]
    assert command_of(planner).words == [
        *("forecast", "inputs/Zählung-1.xlsx"),
        *("--column=year=Saison", "--column=wolves=Bestand", "--sheet=Süd"),
    ]


def test_a_corrected_table_of_packs_reaches_the_scenario(planner):
    rows = [["pack", "Tiere"], ["Ridge", 6], ["River", 5]]
    upload(planner, "p.xlsx", workbook(old=rows[:2], new=rows))
    for action in (("correct", "sheet", "new"), ("correct", "kind", "packs")):
        planner.act(*action)
    planner.act("column", "size", "Tiere")
    written = scenario_of(planner)
    assert written["population"] == {"file": "inputs/p.xlsx", "sheet": "new"}
    assert written["columns"] == {"size": "Tiere"}


def test_columns_are_left_out_with_boxes(planner):
    rows = [["year", "wolves", "Pairs"], *([*row, 2] for row in COUNTS)]
    upload(planner, "c.xlsx", workbook(counts=rows))
    table = planner.view()["table"]
    assert "with the boxes under 'Leave out'." in table["problem"]
    assert "column" not in table["problem"].replace("any column of", "")
    planner.act("correct", "ignore", "Pairs")
    assert command_of(planner).words[2:] == ["--ignore=Pairs"]
    planner.act("column", "removed", "Pairs")
    assert command_of(planner).words[2:] == ["--column=removed=Pairs"]
    upload(planner, "p.csv", "pack,adults,Collars\nRidge,2,1")
    planner.act("correct", "ignore", "Collars")
    assert scenario_of(planner)["population"] == {"file": "inputs/p.csv", "ignore": ["Collars"]}


def packed_zeros():
    stored = io.BytesIO()
    with zipfile.ZipFile(stored, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sheet.xml", bytes(21 * MAX_BYTES))
    return stored.getvalue()


@pytest.mark.parametrize(
    ("name", "content", "complaint"),
    [
        ("step.py", lambda: "print(1)", "not a spreadsheet"),
        ("mine.toml", lambda: 'population = "wolves.csv"', "not a spreadsheet"),
        ("long.csv", lambda: "1" * (MAX_BYTES + 1), "the limit is 2 MB"),
        ("zeros.xlsx", packed_zeros, "too large"),
        ("empty.csv", lambda: "", "is empty"),
        ("cut.xlsx", lambda: workbook(a=COUNTS)[:900], "damaged"),
        ("twice.csv", lambda: PACKS + "Ridge,2", "line 4"),
        ("scenario.csv", lambda: 'extends = "alps"', "do not tell what it holds"),
    ],
)
def test_a_bad_upload_gets_a_message_and_the_forms_keep_their_values(
    planner, name, content, complaint
):
    upload(planner, "packs.csv", PACKS)
    planner.act("add_strategy", "Cull wolves")
    planner.act("set_value", "1-culling/culling.quota", "7")
    before = controls(planner)
    upload(planner, name, content())
    view = planner.view()
    assert complaint in (view["refusal"]["text"] or view["table"]["problem"])
    assert controls(planner) == before
    if not view["refusal"]["text"]:
        planner.act("run")
        assert planner.run is None


@pytest.mark.parametrize("name", ["../../p.csv", "C:\\data\\p.CSV", "~p.csv", "--p .csv"])
def test_an_uploads_name_is_no_path(planner, name):
    upload(planner, name, PACKS)
    assert set(command_of(planner).files) == {"inputs/p.csv", "p-plan.toml"}


def test_no_field_names_a_file(planner, tmp_path):
    quotas = tmp_path / "quotas.csv"
    quotas.write_text("year,quota\n" + "".join(f"{year},1\n" for year in range(30)))
    upload(planner, "packs.csv", PACKS)
    planner.act("add_strategy", "Cull wolves")
    table = f"{{table = '{quotas}', column = 'quota', by = 'year'}}"
    for key in ("1-culling/culling.quota", "setting/habitat.max_packs", "prices/culled"):
        for text in (str(quotas), f"'{quotas}'", table, f"[{table}]", f"['{quotas}']"):
            planner.act("set_value", key, text)
            assert controls(planner)[key]["error"] and planner.view()["problem"]
        planner.act("set_value", key, "")
    for action in (
        ("set_value", "setting/population", str(quotas)),
        ("set_value", "setting/extends", str(quotas)),
        ("column", "file", "size"),
        ("correct", "path", str(quotas)),
    ):
        planner.act(*action)
        assert planner.view()["refusal"]["text"]
    planner.act("set_value", "setting/habitat.max_packs", "30")
    assert str(quotas) not in str(scenario_of(planner))


def test_forms_become_a_scenario(planner):
    upload(planner, "packs.csv", PACKS)
    planner.act("add_strategy", "Cull wolves")
    planner.act("add_strategy", "Cull wolves")
    planner.act("add_strategy", "Release wolves", 2)
    planner.act("add_aim", "Few hybrids")
    planner.act("rename", 1, "Cull 0.5, or so")
    for key, text in {
        "1-culling/culling.fraction": "0.5",
        "1-culling/culling.quota": "4",
        "1-culling/culling.roles": "breeder, disperser",
        "aim-3/at_most": "5%",
        "rule-mortality/mortality.pup": ".5",
        "setting/immigration.counts": "0, 1",
        "prices/fixed.culling": "900",
        "prices/currency": "EUR",
    }.items():
        planner.act("set_value", key, text)
    assert controls(planner)["1-culling/culling.fraction"]["text"] == ""
    written = scenario_of(planner)
    assert written["variants"] == {
        "No action": {},
        "Cull 0.5, or so": {"culling": {"quota": 4, "roles": ["breeder", "disperser"]}},
        "Cull wolves 2 and release wolves": {"culling": {}, "translocation": {}},
    }
    assert written["aims"] == {"prevalence": {"column": "prevalence", "at_most": 0.05}}
    assert written["costs"] == {"fixed": {"culling": 900}, "currency": "EUR"}
    assert (written["mortality"], written["immigration"]) == ({"pup": 0.5}, {"counts": [0, 1]})


@pytest.mark.parametrize(
    ("key", "text", "complaint"),
    [
        ("1-culling/culling.fraction", "20", "Cull wolves: Fraction is 20, but must be a number"),
        ("prices/culled", "1,500", 'Prices: Each wolf culled is "1,500", but must be a number'),
        ("prices/culled", "1.500", "Write thousands without a mark"),
        ("setting/immigration.counts", "1,500", "Immigrants a year is"),
        ("setting/habitat.max_packs", "1", "2 packs"),
        ("aim-2/at_most", "10", "For 10%, write 0.1"),
    ],
)
def test_a_wrong_value_stays_in_its_box_and_nothing_runs(planner, key, text, complaint):
    upload(planner, "packs.csv", PACKS)
    planner.act("add_strategy", "Cull wolves")
    planner.act("add_aim", "Few hybrids")
    planner.act("set_value", key, text)
    planner.act("run")
    told = planner.view()["refusal"]["text"]
    assert complaint in told and "toml" not in told and "--" not in told and "inputs" not in told
    assert (controls(planner)[key]["text"], planner.run) == (text, None)


def test_stop_ends_the_process_and_deletes_its_files(planner, monkeypatch, tmp_path):
    monkeypatch.setattr(command, "mkdtemp", lambda prefix: tmp_path / "run")
    monkeypatch.setattr(command, "MOST_AT_ONCE", 1)
    other = PlanningTab(Source("alps"))
    for tab in (planner, other):
        tab.act("example", "counts")
        tab.act("run")
    assert "busy" in other.view()["refusal"]["text"]
    assert (tmp_path / "run/inputs/simulated-counts.csv").exists()
    planner.act("stop")
    assert planner.view()["run"]["state"] == "stopped"
    assert planner.run._process.poll() is not None and not (tmp_path / "run").exists()


def test_the_commands_own_refusal_reaches_the_page(planner):
    planner.act("example", "counts")
    planner.act("set_value", "quota/years", "99")
    planner.act("run")
    planner.run._process.wait()
    planner.act("follow")
    assert planner.view()["run"]["problem"] == "Years is 99. Give a whole number from 1 to 50."
    planner.act("set_value", "quota/years", "9")
    assert planner.view()["run"] is None


def test_an_answer_is_served_only_under_its_secret_while_its_tab_is_open(planner, tmp_path):
    pytest.importorskip("starlette")
    from wolfabm._app.planning.answers import response_to

    planner.act("example", "counts")
    planner.act("run")
    planner.run.served = {"report.html": tmp_path / "report.html"}
    home = f"/answers/{planner.run.secret}/"
    assert response_to(home + "report.html").status_code == 200
    for address in ("/answers/other/report.html", home + "../log", home):
        assert response_to(address).status_code == 404
    planner.close()
    assert response_to(home + "report.html").status_code == 404


def test_the_bar_follows_the_commands_records(cli, monkeypatch, tmp_path):
    monkeypatch.setenv(RECORDS, str(tmp_path / "records"))
    cli("run", "alps", "--years", 1, "--replicates", 4, "--no-report", "--jobs", 1)
    with (tmp_path / "records").open("a") as file:
        file.write('{"kind": "prog')
    records = read_records(tmp_path / "records")
    assert (command.share_done(records[:1]), command.share_done(records)) == (0, 1)
    cases = [{"kind": "case", "case": at, "share": share} for at, share in enumerate([0.9, 0.5])]
    assert command.share_done([*cases, {"kind": "progress", "done": 1, "total": 4}]) == 1.5 / 4


def test_notes_and_errors_are_recorded_with_their_remedies_apart(refused, monkeypatch, tmp_path):
    monkeypatch.setenv(RECORDS, str(tmp_path / "records"))
    rows = "".join(f"{year},{wolves},2,Süd\n" for year, wolves in COUNTS)
    (tmp_path / "c.csv").write_bytes(f"year,wolves,Pairs,area\n{rows}".encode("cp1252"))
    printed = refused("forecast", "c.csv")
    note, error = read_records(tmp_path / "records")
    told = [Message.from_data(each["message"]) for each in (note, error)]
    assert printed == f"Note: {told[0]}\nError: {told[1]}\n"
    assert (note["kind"], error["kind"]) == ("note", "error")
    assert '--ignore "Pairs"' in printed
    assert for_the_page(told[0]).endswith("as in the encoding menu.")
    assert for_the_page(told[1]).endswith("with the boxes under 'Leave out'.")


@pytest.mark.parametrize(
    ("table", "remedy"),
    [
        ("pack,adults,Collars\nA,2,1", "Name a column of wolves in the menu for 'pups', and"),
        ("pack,size,ancestry\nA,4,0.1", "share that is wolf, choose (none) for 'dog_ancestry'."),
        ("pack,size,hybrid\nA,4,yes", "name it in the menu for 'ancestry'; if it is the share"),
        ("id,sex,age,pack,breeder\nA,F,0,P,no", "and confirm it in the menu for 'age'."),
        ("id,sex,age,pack,breeder,fate\nA,F,2,P,no,shot", "name one in the menu for 'alive'."),
        ("year,wolves,lower\n2020,9,8\n2021,9,8\n2022,9,8\n2023,9,8\n2024,9,8", "the column menu."),
    ],
)
def test_a_readers_remedy_names_the_pages_menus(planner, table, remedy):
    upload(planner, "t.csv", table)
    problem = planner.view()["table"]["problem"]
    assert remedy in problem and "scenario" not in problem and "=" not in problem


@pytest.mark.filterwarnings("ignore:p.csv is not UTF-8")
def test_the_account_names_the_pages_menus(planner):
    upload(planner, "p.csv", "pack,size\nSüdheide,4\n".encode("cp1252"))
    assert any(
        text.endswith("the encoding menu.") for _, text in planner.view()["table"]["account"]
    )


@pytest.mark.filterwarnings("ignore:The plugin's step")
def test_a_plan_extends_the_apps_own_scenario_with_its_map_and_plugin(plugin_text):
    plugin = InputFile("mine.py", plugin_text.encode())
    planner = PlanningTab(Source("valleys", (plugin,), settings={"mortality.pup": 0.4}))
    upload(planner, "packs.csv", "pack,size,x,y\nAsh,6,25,135")
    planner.act("add_strategy", "Old age")
    made = command_of(planner)
    assert made.words == ["run", "packs-plan.toml", "--plugin=plugins/mine.py"]
    assert {name for name in made.files if name.startswith("inputs")} == {
        *("inputs/packs.csv", "inputs/valleys-sites.csv")
    }
    assert tomllib.loads(made.files["base.toml"].decode())["mortality"]["pup"] == 0.4
    assert scenario_of(planner)["variants"]["Old age"] == {"old_age": {"after": "male_replacement"}}
    assert planner.view()["notes"] == []


def test_a_plan_has_the_default_rules_and_asks_for_its_territories():
    planner = PlanningTab(Source("alps"))
    upload(planner, "packs.csv", "pack,size\nA,4\nB,5\n")
    assert "fill in Territories" in planner.view()["problem"]
    assert controls(planner)["setting/habitat.max_packs"]["text"] == ""
    planner.act("set_value", "setting/habitat.max_packs", "12")
    written = scenario_of(planner)
    assert (written["extends"], written["habitat"]) == ("field", {"max_packs": 12})
    planner.close()
