"""The page in a real browser. Every test also fails on a console error or a foreign request."""

import shlex
import zipfile
from urllib.parse import urlsplit

import pytest

import wolfabm

expect = pytest.importorskip("playwright.sync_api").expect

PATIENCE_MS = 120_000
expect.set_options(timeout=PATIENCE_MS)

MARKUP = "<img src=x onerror=alert(1)>{{6*7}}"
POPULATION = f"""id,sex,age,pack,breeder,mother,father
Alba,F,15,{MARKUP},yes,,
<b>Bo</b>,M,6,{MARKUP},yes,,
Cora,F,3,{MARKUP},no,Alba,<b>Bo</b>
"""


@pytest.fixture(scope="module")
def address(browser, serving, plugin_text, tmp_path_factory):
    """One server for all tests. It opens on a user's own files, and offers alps too."""
    folder = tmp_path_factory.mktemp("app")
    (folder / "wolves.csv").write_text(POPULATION)
    (folder / "mine.py").write_text(plugin_text)
    (folder / "mine.toml").write_text('extends = "alps"\nreplicates = 3\nyears = 4')
    with serving(folder, "mine.toml", "--plugin", "mine.py", "--population", "wolves.csv") as url:
        yield url


@pytest.fixture(scope="module")
def window(browser, address):
    context = browser.new_context(viewport={"width": 1366, "height": 768}, reduced_motion="reduce")
    context.set_default_timeout(PATIENCE_MS)
    yield context
    context.close()


@pytest.fixture
def open_tab(window, address):
    tabs, faults = [], []

    def note_address(url):
        if not url.startswith(("data:", "blob:")) and urlsplit(url)[1] != urlsplit(address)[1]:
            faults.append(url)

    def open_one(scenario=None, path=""):
        page = window.new_page()
        tabs.append(page)
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(error))
        page.on("dialog", lambda dialog: faults.append(dialog.message))
        page.on("request", lambda request: note_address(request.url))
        page.on("websocket", lambda socket: note_address(socket.url))
        page.goto(address + path)
        tab = Tab(page)
        if scenario:
            tab.do(lambda: page.get_by_label("Lesson or scenario").select_option(scenario))
        return tab

    yield open_one
    for page in tabs:
        page.close()
    assert faults == []


class Tab:
    def __init__(self, page):
        self.page = page
        self.find = page.locator
        page.wait_for_selector(".board, .drop")

    def do(self, action):
        """Acts, and waits until the answer is drawn."""
        revision = self.page.get_attribute(".wolfabm", "data-revision")
        action()
        self.page.wait_for_selector(f'.wolfabm:not([data-revision="{revision}"])')

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def press(self, name, times=1):
        for _ in range(times):
            self.do(self.button(name).click)

    def type(self, key, text):
        box = self.find(f'[data-key="{key}"] input[type=text]')
        box.fill(text)
        self.do(lambda: box.press("Enter"))
        return box

    def upload(self, name, text):
        file = {"name": name, "mimeType": "text/csv", "buffer": text.encode()}
        self.do(lambda: self.find("input[type=file]").set_input_files(file))

    def count(self, name, side="changed"):
        return int(self.find(f".{side} [data-count={name}] b").inner_text())

    def order(self):
        return self.find(".cycle li").evaluate_all("rows => rows.map(row => row.dataset.step)")

    def download(self, button, folder):
        with self.page.expect_download() as waiting:
            self.press(button)
        path = folder / waiting.value.suggested_filename
        waiting.value.save_as(path)
        return path


def test_step_back_play_and_reset_in_one_of_two_tabs(open_tab):
    tab, other = open_tab("alps"), open_tab("alps")
    assert tab.find(".board [data-wolf]").count() == 43
    tab.press("Step")
    expect(tab.find(".cycle .current")).to_contain_text("Reproduction")
    expect(tab.find(".rule")).to_have_text("Each pack with both breeders has a litter.")
    expect(tab.find(".summary")).to_have_text(f"{tab.count('wolves') - 43} births.")
    tab.do(lambda: tab.page.keyboard.press("ArrowRight"))
    expect(tab.find(".summary")).to_have_text("Every wolf is a year older.")
    tab.press("Back")
    expect(tab.find(".cycle .current")).to_contain_text("Reproduction")

    tab.page.get_by_label("Pace of play").select_option("by step")
    tab.button("Play").click()
    tab.page.wait_for_selector("[data-step=mortality].done")
    tab.button("Pause").click()
    expect(tab.button("Play")).to_be_visible()
    other.press("What happened")
    assert (other.count("wolves"), other.find(".year b").inner_text()) == (43, "0")
    tab.button("Reset").click()
    expect(tab.find(".year b")).to_have_text("0")
    assert tab.count("wolves") == 43


def test_a_changed_set_up_downloads_as_a_file_that_repeats_the_page(open_tab, tmp_path):
    tab = open_tab("alps")
    tab.press("One year", 2)
    tab.do(
        lambda: tab.find("[data-step=male_replacement]").drag_to(tab.find("[data-step=dispersal]"))
    )
    tab.press("Move Aging up")
    tab.do(tab.page.get_by_label("Run Budding").click)
    assert tab.order()[:2] == ["aging", "reproduction"]
    assert tab.order()[4:7] == ["female_replacement", "male_replacement", "dispersal"]

    tab.press("Mortality")
    box = tab.type("mortality.pup", "7")
    expect(tab.find(".message")).to_contain_text("mortality.pup is 7, but must be a number from 0")
    expect(box).to_have_value("0.602")
    tab.do(lambda: tab.page.get_by_label("Pup slider").fill("0.3"))
    expect(box).to_have_value("0.3")
    tab.press("One year")
    tab.press("Side by side")

    results = wolfabm.run(tab.download("Download", tmp_path), replicates=1)
    assert results.life_cycle() == [name for name in tab.order() if name != "budding"]
    assert results.parameters()["mortality.pup"] == 0.3
    assert results.yearly.wolves[3] == tab.count("wolves")
    assert wolfabm.run("alps", replicates=1).yearly.wolves[3] == tab.count("wolves", "original")


def test_picking_wolves_in_a_lesson(open_tab):
    tab = open_tab("lesson-breeder-loss")
    expect(tab.find(".lesson")).to_contain_text("What does the loss of a breeder do")
    tab.button("Next ›").click()
    expect(tab.find(".lesson")).to_contain_text("2 of 4")
    tab.press("Step", 5)
    expect(tab.find(".story")).to_contain_text("her daughter (Cora) took her place")
    tab.do(tab.find(".board [data-wolf]", has_text="Cora").click)
    expect(tab.find(".life")).to_contain_text("Became the breeding female of pack Ridge")
    expect(tab.find(".tree")).to_contain_text("Alba")
    tab.do(tab.find(".board [data-wolf]", has_text="Bruno").click)
    expect(tab.find(".verdict")).to_contain_text("Relatedness 0.5 The rules forbid them to pair.")
    expect(tab.find(".kinship")).to_have_text("Wolf Cora is the daughter of Bruno.")


def test_a_users_own_files_stay_text_and_their_plugin_appears(open_tab, tmp_path):
    tab = open_tab()
    assert tab.order()[-1] == "old_age"
    tab.press("Step", 3)
    expect(tab.find(".story")).to_contain_text(f"Pack {MARKUP} lost its breeding female (Alba)")
    tab.press("Wolf")
    tab.page.get_by_label("Find a wolf").fill("<b>bo</b>")
    tab.do(lambda: tab.page.keyboard.press("Enter"))
    expect(tab.find(".who h3")).to_have_text("Wolf <b>Bo</b>")
    assert tab.find(".wolfabm img").count() == 0

    tab.press("Old age")
    tab.type("old_age.age", "1")
    tab.type("old_age.risk", "1")
    tab.do(tab.page.get_by_label("Run Immigration").click)
    tab.press("One year")
    expect(tab.find(".side .alert")).to_contain_text("The population is extinct")

    tab.press("Many runs")
    tab.press("Run them")
    expect(tab.find(".chart-key .done")).to_have_text("3")
    expect(tab.find("[data-measure=wolves] b.changed")).to_have_text("0")
    with zipfile.ZipFile(tab.download("Download both", tmp_path)) as archive:
        names = archive.namelist()
    assert names == ["my-mine-comparison.toml", "inputs/wolves.csv", "plugins/mine.py"]


def test_many_runs_go_on_by_themselves(open_tab):
    tab = open_tab("lesson-inbreeding")
    tab.press("Many runs")
    tab.press("Run them")
    expect(tab.button("Download both")).to_be_visible()
    expect(tab.find(".chart-key .done")).to_have_text("50")
    expect(tab.find("[data-measure=related_pairs]")).to_contain_text("higher")


def answer_and_repeat(tab, cli, folder):
    """Runs the plan, and repeats its download on the command line. Returns the page and tables."""
    tab.button("Run").click()
    expect(tab.find("progress")).to_be_visible()
    page = tab.page.frame_locator("iframe").locator("body")
    expect(page).to_contain_text("wolves")
    with tab.page.expect_download() as waiting:
        tab.page.get_by_role("link", name="Download").click()
    with zipfile.ZipFile(waiting.value.path()) as archive:
        archive.extractall(folder)
    command = shlex.split((folder / "README.txt").read_text().splitlines()[-1])
    assert cli(*command[1:], "--out", "again", "--jobs", 1).returncode == 0
    names = [path.name for path in (folder / "answer").iterdir() if path.suffix == ".csv"]
    for name in [*names, "scenario.toml"]:
        assert (folder / "again" / name).read_bytes() == (folder / "answer" / name).read_bytes()
    return page, names


def test_from_counts_to_a_quota_in_nine_actions(open_tab, cli, tmp_path):
    tab = open_tab(path="/plan")
    counts = "".join(f"{2020 + at};{wolves};1\n" for at, wolves in enumerate([9, 12, 14, 19, 22]))
    tab.upload("my counts.csv", f"year;wolves;Entnahme\n{counts}")
    tab.do(lambda: tab.find("[data-role=removed] select").select_option(label="Entnahme"))
    tab.type("quota/remove", "2, 4")
    tab.type("quota/years", "2")
    tab.find("summary").click()
    tab.type("quota/particles", "10")
    tab.upload("notes.pdf", "")
    expect(tab.find(".alert")).to_contain_text("notes.pdf is not a spreadsheet")
    expect(tab.find('[data-key="quota/remove"] input')).to_have_value("2, 4")

    page, tables = answer_and_repeat(tab, cli, tmp_path)
    expect(page).to_contain_text("With 4 removed a year, the chance of decline by 2026")
    assert "quota.csv" in tables
    assert "removed=Entnahme" in (tmp_path / "README.txt").read_text()


def test_an_unread_column_and_a_refusal_are_told_in_the_pages_words(open_tab):
    tab = open_tab(path="/plan")
    counts = "".join(f"{2020 + at},{9 + 3 * at},2\n" for at in range(5))
    tab.upload("counts.csv", f"year,wolves,Pairs\n{counts}")
    expect(tab.find(".wolfabm")).to_contain_text("with the boxes under 'Leave out'.")
    tab.do(tab.page.get_by_role("checkbox", name="Pairs").click)
    tab.type("quota/years", "99")
    tab.button("Run").click()
    expect(tab.find("footer")).to_contain_text("Years is 99. Give a whole number from 1 to 50.")


def test_from_packs_to_a_strategy_in_nine_actions(open_tab, cli, tmp_path):
    tab, other = open_tab(path="/plan"), open_tab(path="/plan")
    tab.upload("packs.csv", f"pack,size,ancestry\n{MARKUP},6,0.75\nRiver,5,1\nLake,7,1")
    expect(tab.find(".preview")).to_contain_text(MARKUP[:28])
    tab.press("Cull hybrids")
    tab.page.get_by_label("Name of the strategy").fill(MARKUP)
    tab.do(lambda: tab.page.keyboard.press("Enter"))
    tab.type("1-culling/culling.fraction", "100%")
    tab.press("Old age")
    tab.press("Few hybrids")
    tab.type("prices/culled", "1500")

    page, tables = answer_and_repeat(tab, cli, tmp_path)
    expect(page).to_contain_text("The answer")
    expect(page).to_contain_text(MARKUP)
    assert "aims.csv" in tables
    brief = (tmp_path / "answer/brief.html").read_bytes()
    assert brief == (tmp_path / "again/brief.html").read_bytes()
    yearly = wolfabm.load(tmp_path / "answer").yearly
    assert yearly.cost.sum() == 1500 * yearly.culled.sum() > 0
    # The wolves that the app was started with are not the visitor's to take away.
    assert [path.name for path in (tmp_path / "inputs").iterdir()] == ["packs.csv"]
    other.press("Example of counts")
    assert "River" not in other.page.content() and not other.button("The brief").count()


def test_only_the_apps_own_page_may_connect(address):
    from websockets.exceptions import InvalidStatus
    from websockets.sync.client import connect

    socket = address.replace("http", "ws") + "/jupyter/api/kernels/k/channels?session_id=s"
    options = {"open_timeout": PATIENCE_MS / 1000, "proxy": None}
    with pytest.raises(InvalidStatus, match="403"), connect(socket, origin="null", **options):
        pass
