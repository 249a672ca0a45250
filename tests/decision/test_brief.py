"""The brief, printed by a browser."""

import re
import shutil
import subprocess

import pytest

import wolfabm

AIMS = 'aims.viable = {column = "animals", at_least = 90}\ncosts.trapped = 10\nreplicates = 40\n'
CALM = 'aims.calm = {column = "damage", at_most = 95}\nvariants.none = {}\n'
LONG = "Wollemi Wilderness <b>management</b> " * 12
CROWDED = "\n".join(
    [
        f'description = "{LONG}"\nreplicates = 3\ncosts.trapped = 1e9',
        'costs.currency = "WWWWWWWWWW"',
        *(f'aims."{n} {LONG}" = {{column = "damage", at_most = {70 + n}.12345}}' for n in range(7)),
        *(
            f'variants."{n} {LONG}" = {{description = "{LONG}", herd.quota = {10 * n}}}'
            for n in range(9)
        ),
        'grid.herd = {weather = [0, 1.23456789], method = ["net", "trap"]}',
    ]
)
CASES = {
    "is the only option": AIMS + CALM + "variants.cull.herd.quota = 39",
    "The population collapses": AIMS + "herd.quota = 95",
    "It is a tie": AIMS + CALM + "variants.a.herd.quota = 39\nvariants.b.herd.quota = 39",
    "&lt;b&gt;management": CROWDED,
}


@pytest.mark.parametrize("expected", CASES)
def test_the_brief_prints_on_one_a4_page(herd, tmp_path, expected):
    page = wolfabm.report(herd(CASES[expected]), tmp_path / "brief.html", brief=True)
    text = page.read_text(encoding="utf-8")
    assert expected in text and "<b>" not in text
    assert (text.count("<img"), text.count("<table")) == (1, 1)
    found = filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome")))
    if (browser := next(found, None)) is None:
        pytest.skip("needs Chromium on PATH")
    pdf = tmp_path / "brief.pdf"
    quiet = ("--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking")
    own = (f"--user-data-dir={tmp_path / 'profile'}", f"--print-to-pdf={pdf}")
    subprocess.run([browser, *quiet, *own, page], check=True, capture_output=True, timeout=120)
    (size,) = re.findall(rb"/Type /Page\b.*?/MediaBox \[0 0 (\S+) (\S+)\]", pdf.read_bytes(), re.S)
    assert tuple(map(float, size)) == pytest.approx((595, 842), abs=1.5)
