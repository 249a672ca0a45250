"""Times the app: a step with 30 packs, from the click until the browser has painted, and each
of the planning page's examples, from the first click until the answer is in sight.

    python benchmarks/app.py

It needs the test extra, and Chromium on PATH.
"""

import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from measuring import within
from playwright.sync_api import Page, sync_playwright

TARGET_MS, TARGET_SECONDS = 300, 120
STEPS = 28  # two years
QUIET_BROWSER = (
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update"),
)
# A timer set in an animation frame fires once that frame is painted.
TIMED_CLICK = """button => new Promise(resolve => {
    const start = performance.now();
    const observer = new MutationObserver(() => {
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
    });
    observer.observe(document.querySelector(".wolfabm"), {attributeFilter: ["data-revision"]});
    button.click();
})"""


@contextmanager
def open_app(chromium: str) -> Iterator[Page]:
    command = [sys.executable, "-m", "wolfabm", "app", "--no-browser", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout is not None
            address = server.stdout.readline().split()[-1]
            with sync_playwright() as driver:
                browser = driver.chromium.launch(executable_path=chromium, args=QUIET_BROWSER)
                page = browser.new_page(viewport={"width": 1366, "height": 768})
                page.set_default_timeout(120_000)
                page.goto(address)
                yield page
                browser.close()
        finally:
            server.terminate()


def press(page: Page, name: str) -> float:
    return float(page.get_by_role("button", name=name, exact=True).evaluate(TIMED_CLICK))


def main() -> int:
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        print("MISS Chromium is not on PATH.")
        return 1
    met = []
    with open_app(chromium) as page:
        press(page, "One year")
        while page.inner_text("[data-count=packs] b") != "30":
            press(page, "One year")
        for view in ("Packs", "Side by side"):
            press(page, view)
            times = [press(page, "Step") for _ in range(STEPS)]
            for name, statistic in (("median", statistics.median), ("slowest", max)):
                what = f"{view}, 30 packs: {name} of {STEPS} steps"
                met.append(within(what, statistic(times), TARGET_MS, " ms"))
        planning = f"{page.url.rstrip('/')}/plan"
        for example in ("counts", "packs", "wolves"):
            page.goto(planning)
            page.wait_for_selector(".drop")
            started = time.monotonic()
            press(page, f"Example of {example}")
            press(page, "Run")
            page.frame_locator("iframe").locator("h1").wait_for(timeout=600_000)
            what = f"Planning page, from the example of {example} to its answer"
            met.append(within(what, time.monotonic() - started, TARGET_SECONDS, " s"))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
