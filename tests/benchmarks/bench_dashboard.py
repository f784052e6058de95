"""Each dashboard page in Chromium, on the million-event log after a plain `load`, beside the new demo.

A page is opened, then filtered by a plant, a class and a period, each for the first time: nothing is
averaged, because the second time is served from the cache. Nothing is prepared in the background. Pages
follow in the order of the menu, and one may use what an earlier one has cached.
python -m tests.benchmarks.bench_dashboard [PAGE ...]
"""

import re
import statistics
import sys
import tempfile
import time
from pathlib import Path
from urllib.parse import urlencode

from playwright.sync_api import sync_playwright

from gridrel import Workspace
from gridrel_dashboard.navigation import page_modules
from tests.benchmarks.bench_scale import national
from tests.benchmarks.processes import gridrel
from tests.benchmarks.synthetic_log import SETTINGS
from tests.dashboard.driver import BROWSER_FLAGS, Tab, find_browser, running_dashboard

REACH, EDIT_REACH = 3, 2
STEPS = ("open", "plants", "classes", "period")
EDITS = {"A price": ("tariff_per_mwh", ("overview", "damage")), "A target": ("eaf", ("overview", "fleet"))}


def load_million(folder):
    folder.mkdir()
    (folder / "gridrel.toml").write_text(f"{SETTINGS}[targets]\neaf = 0.9\n", encoding="utf-8")
    gridrel("load", *national(folder.parent, 1_000_000), "-w", folder)


def filters_of(folder):
    """The plant and the class with most generating units, and the calendar year before the log's last."""
    workspace = Workspace(folder, on_notice=lambda notice: None)
    units, year = workspace.assets().drop_nulls("capacity_mw"), workspace.observed.last_day.year - 1
    return {
        "open": {},
        "plants": {"plant": units["plant"].mode().sort()[0]},
        "classes": {"class": units["asset_class"].mode().sort()[0]},
        "period": {"from": f"{year}-01", "to": f"{year}-12"},
    }


def steps_of(page):
    taken = {"open", *("period" if name in ("month", "end") else name for name in page.filters)}
    return [name for name in STEPS if name in taken]


def showing_s(tab, name, query):
    """Until the page first shows, and until its slow parts are in."""
    began = time.perf_counter()
    tab.start_going(f"{'' if name == 'overview' else name}?{urlencode(query)}")
    tab.first_showing()
    first_s = time.perf_counter() - began
    tab.arrive()
    return first_s, time.perf_counter() - began


def edit_s(tab, folder, key, name):
    """Medians: the unchanged page, and its first and its whole showing after the setting is made smaller."""
    file, turns = folder / "gridrel.toml", []
    showing_s(tab, name, {})
    for _turn in range(3):
        unchanged_s = showing_s(tab, name, {})[0]
        text, count = re.subn(
            rf"(?m)^({key} = )([\d.]+)",
            lambda found: f"{found[1]}{float(found[2]) * 0.99}",
            file.read_text(encoding="utf-8"),
        )
        assert count, key
        file.write_text(text, encoding="utf-8")
        turns.append((unchanged_s, *showing_s(tab, name, {})))
    return [statistics.median(column) for column in zip(*turns, strict=True)]


def measure(browser, folder, pages):
    filters = filters_of(folder)
    with running_dashboard(folder) as server:
        tab = Tab(browser, server.url)
        # Starts the application, on a page that asks nothing of the data.
        tab.open("event")
        shown = {
            (name, step): showing_s(tab, name, filters[step])
            for name, page in pages.items()
            for step in steps_of(page)
        }
        edited = {
            (what, name): edit_s(tab, folder, key, name)
            for what, (key, names) in EDITS.items()
            for name in names
            if name in pages
        }
        tab.close()
    return shown, edited


def ratio(seconds, baseline_s, reach):
    text = f"{seconds / baseline_s:.1f}×"
    return f"**{text}**" if seconds > reach * baseline_s else text


def cell(million, demo):
    whole = (
        f" ({million[1]:.0f} / {demo[1]:.0f})" if max(million[1] - million[0], demo[1] - demo[0]) > 1 else ""
    )
    return f"{million[0]:.1f} / {demo[0]:.1f}, {ratio(million[0], demo[0], REACH)}{whole}"


def main(names):
    pages = {name: module.PAGE for name, module in page_modules().items() if module.PAGE.is_listed}
    pages = {name: pages[name] for name in names or pages}
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        demo, million = Path(scratch) / "demo", Path(scratch) / "million"
        gridrel("demo", "--no-serve", "-w", demo)
        load_million(million)
        browser = playwright.chromium.launch(executable_path=find_browser(), args=BROWSER_FLAGS)
        (on_demo, demo_edits), (on_million, million_edits) = (
            measure(browser, folder, pages) for folder in (demo, million)
        )
        browser.close()
    print("Seconds to the first showing, million / demo; in brackets, until the slow parts are in.\n")
    print("| Page | Open | Plant | Class | Period |\n|---|---|---|---|---|")
    for name, page in pages.items():
        keys = [(name, step) for step in STEPS]
        cells = (cell(on_million[key], on_demo[key]) if key in on_demo else "" for key in keys)
        print(f"| {page.title} | {' | '.join(cells)} |")
    print("\n| Change | Page | Demo | Million |\n|---|---|---|---|")
    for what, name in demo_edits:
        cells = (
            f"{first_s:.1f} / {unchanged_s:.1f}, {ratio(first_s, unchanged_s, EDIT_REACH)} ({whole_s:.1f})"
            for unchanged_s, first_s, whole_s in (demo_edits[what, name], million_edits[what, name])
        )
        print(f"| {what} | {pages[name].title} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main(sys.argv[1:])
