import logging
import os
from contextlib import ExitStack

import pytest
from playwright.sync_api import sync_playwright

from tests.dashboard.driver import BROWSER_FLAGS, Tab, find_browser, running_dashboard


@pytest.fixture(autouse=True)
def crashes():
    """What the sections drawn in this process have logged. A test that leaves anything here fails."""
    records, handler, logger = [], logging.Handler(logging.ERROR), logging.getLogger("gridrel_dashboard")
    handler.emit = records.append
    logger.addHandler(handler)
    yield records
    logger.removeHandler(handler)
    assert not records, "\n".join(map(handler.format, records))


@pytest.fixture(scope="module")
def browser():
    path = find_browser()
    if path is None:
        reason = "no Chromium, Chrome or Edge is on PATH"
        pytest.fail(reason) if os.environ.get("CI") else pytest.skip(reason)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=BROWSER_FLAGS)
        yield chromium
        chromium.close()


@pytest.fixture(scope="module")
def serve(browser):
    """serve(folder) starts a dashboard on it, once for the module."""
    servers = {}
    with ExitStack() as stack:

        def start(folder):
            if folder not in servers:
                servers[folder] = stack.enter_context(running_dashboard(folder))
            return servers[folder]

        yield start


@pytest.fixture(scope="session")
def demo_server(demo_path):
    with running_dashboard(demo_path) as server:
        yield server


@pytest.fixture(scope="session")
def ercot_server(ercot_path):
    with running_dashboard(ercot_path) as server:
        yield server


@pytest.fixture
def visit(browser):
    """visit(server, "fleet?plant=A") opens a window. No window may fetch anything from elsewhere."""
    tabs = []

    def open_tab(server, address="", **options):
        tabs.append(Tab(browser, getattr(server, "url", server), **options))
        return tabs[-1].open(address)

    yield open_tab
    for tab in tabs:
        tab.close()
    for tab in tabs:
        assert tab.errors == []
        origin = "/".join(tab.url.split("/")[:3])
        assert [
            url for url in tab.requests if not url.removeprefix("blob:").startswith((origin, "data:"))
        ] == []
