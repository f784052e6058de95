"""Each dashboard page in Chromium, on the million-event log beside the demo, after `refresh` on both.

A page is opened, then filtered by a plant, a class and a period, each for the first time: nothing is
averaged, because the second time is served from the cache. Pages follow in the order of the menu, and
one may use what an earlier one has cached. python -m tests.benchmarks.bench_dashboard [PAGE ...]
"""

import sys
import tempfile
import time
from pathlib import Path
from urllib.parse import urlencode

from playwright.sync_api import sync_playwright

from gridrel import Workspace
from gridrel_dashboard.navigation import page_modules
from tests.benchmarks.bench_scale import generate
from tests.benchmarks.processes import gridrel
from tests.dashboard.driver import BROWSER_FLAGS, Tab, find_browser, running_dashboard

REACH, ABOUT_A_SECOND = 2, 1.5
SETTINGS = """timezone = "UTC"
is_synthetic = true

[costs]
currency = "EUR"
tariff_per_mwh = 62
replaced_share = 0.7
replacement_extra_fuel_g_per_kwh = 45
fuel_price_per_t = 95
start_fuel_t = 60
repair_per_mw_day = 90
"""


def build_million(folder):
    (folder / "inbox").mkdir(parents=True)
    (folder / "gridrel.toml").write_text(SETTINGS, encoding="utf-8")
    generate(folder / "inbox" / "assets.csv", "register()")
    generate(folder / "inbox" / "events.csv", "events(1_000_000)")
    return gridrel("refresh", "-w", folder)


def filters_of(folder):
    """The plant and the class with most generating units, and the calendar year before the log's last."""
    workspace = Workspace(folder)
    units, year = workspace.assets().drop_nulls("capacity_mw"), workspace.observed.last_day.year - 1
    return {
        "open": {},
        "plants": {"plant": units["plant"].mode().sort()[0]},
        "classes": {"class": units["asset_class"].mode().sort()[0]},
        "period": {"from": f"{year}-01", "to": f"{year}-12"},
    }


def steps_of(page):
    taken = {"period" if name in ("month", "end") else name for name in page.filters}
    return ["open", *(name for name in ("plants", "classes", "period") if name in taken)]


def seconds_of_pages(browser, folder, pages):
    filters, seconds = filters_of(folder), {}
    with running_dashboard(folder) as server:
        tab = Tab(browser, server.url)
        # Starts the application, on a page that asks nothing of the data.
        tab.open("event")
        for name, page in pages.items():
            for step in steps_of(page):
                address = f"{'' if name == 'overview' else name}?{urlencode(filters[step])}"
                began = time.perf_counter()
                tab.go(address)
                seconds[name, step] = time.perf_counter() - began
                assert not tab.faults, (address, tab.faults)
        tab.close()
    return seconds


def cell(million_s, demo_s):
    verdicts = {"ratio": million_s > REACH * demo_s, "time": million_s > ABOUT_A_SECOND}
    misses = [name for name, is_missed in verdicts.items() if is_missed]
    missed = f", missed {' and '.join(misses)}" if misses else ""
    return f"{million_s:.1f} / {demo_s:.1f} s, {million_s / demo_s:.1f}×{missed}"


def main(names):
    pages = {name: module.PAGE for name, module in page_modules().items() if module.PAGE.is_listed}
    pages = {name: pages[name] for name in names or pages}
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        demo, million = Path(scratch) / "demo", Path(scratch) / "million"
        building, refreshing = gridrel("demo", "--no-serve", "-w", demo), build_million(million)
        browser = playwright.chromium.launch(executable_path=find_browser(), args=BROWSER_FLAGS)
        on_demo, on_million = (seconds_of_pages(browser, folder, pages) for folder in (demo, million))
        browser.close()
    print(
        f"From nothing, `refresh` on the million took {refreshing.seconds:.0f} s and "
        f"{refreshing.peak_gb:.1f} GB, and `gridrel demo` {building.seconds:.0f} s. A cell is million / "
        f"demo; the reach is {REACH}× and about a second, taken as {ABOUT_A_SECOND} s.\n"
    )
    print("| Page | Open | Plant | Class | Period |\n|---|---|---|---|---|")
    for name, page in pages.items():
        keys = [(name, step) for step in ("open", "plants", "classes", "period")]
        cells = (cell(on_million[key], on_demo[key]) if key in on_demo else "" for key in keys)
        print(f"| {page.title} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main(sys.argv[1:])
