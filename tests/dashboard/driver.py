"""A dashboard server and a Chromium tab on it, as the tests and the screenshots use them."""

import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

BROWSER_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")
BROWSER_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--disable-gpu",
    "--force-prefers-reduced-motion",
]
_MAIN = "from gridrel.cli.app import main; main()"
_NO_PREPARING = "\nfrom gridrel_dashboard import launcher; launcher.keep_prepared = lambda path: None"
GRIDREL = [sys.executable, "-c", _MAIN]

# Streamlit says when its script has stopped, but a chart is drawn some time after that.
_IS_SETTLED = """() =>
    document.querySelector('[data-testid=stApp]')?.dataset.testScriptState === 'notRunning'
    && document.querySelector('[data-showing], [data-testid=stException]')
    && !document.querySelector('[data-stale=true], [data-testid=stSkeleton]')
    && [...document.querySelectorAll('[data-testid=stPlotlyChart]')]
        .every(chart => chart.querySelector('.main-svg'))"""
_SHOWING = "document.querySelector('[data-showing]')?.dataset.showing"
_WATCH_FOR_RUN = f"() => {{ window.lastShowing = {_SHOWING} }}"
_HAS_RUN = f"""() => ![undefined, window.lastShowing].includes({_SHOWING})
    || document.querySelector('[data-testid=stException]')"""
_PART = "document.querySelector('[data-part-showing]')?.dataset.partShowing"
_WATCH_FOR_PART = f"() => {{ window.lastPart = {_PART} }}"
_HAS_SHOWN = f"""() => (({_HAS_RUN})() || ![undefined, window.lastPart].includes({_PART}))
    && [...document.querySelectorAll('[data-testid=stPlotlyChart]')]
        .every(chart => chart.querySelector('.main-svg'))"""
_TEXT = """() => {
    const page = document.querySelector('[data-testid=stMain]').cloneNode(true);
    page.querySelectorAll('script, style').forEach(code => code.remove());
    return page.textContent;
}"""
_MOVE = "url => { history.pushState({}, '', url); dispatchEvent(new PopStateEvent('popstate')) }"


def find_browser():
    return next(filter(None, map(shutil.which, BROWSER_NAMES)), None)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@dataclass(frozen=True)
class Server:
    url: str
    port: int
    log: Path

    @property
    def output(self):
        return self.log.read_text(encoding="utf-8")


@contextmanager
def running_dashboard(workspace, prelude="", is_preparing=False):
    """`gridrel dashboard` as a first-time user runs it: a home folder with no Streamlit settings.

    `prelude` is Python to run first. When the server stops, its log must hold no traceback.
    Unless it `is_preparing`, it works out only what a page asks for.
    """
    prelude += "" if is_preparing else _NO_PREPARING
    port, program = free_port(), [sys.executable, "-c", f"{prelude}\n{_MAIN}"]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        server = Server(f"http://127.0.0.1:{port}", port, Path(home) / "log.txt")
        with server.log.open("wb") as log:
            process = subprocess.Popen(
                [*program, "dashboard", "-w", str(workspace), "--port", str(port)],
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                env={**os.environ, "HOME": home, "USERPROFILE": home, "PYTHONUTF8": "1"},
            )
        try:
            deadline = time.monotonic() + 120
            while server.url not in server.output:
                assert process.poll() is None and time.monotonic() < deadline, server.output
                time.sleep(0.1)
            yield server
        finally:
            process.kill()
            process.wait()
        assert "Traceback" not in server.output, server.output


class Tab:
    """One person's browser window at 1366 x 768."""

    def __init__(self, browser, url, **options):
        self.url = url
        self.context = browser.new_context(viewport={"width": 1366, "height": 768}, **options)
        self.page = self.context.new_page()
        self.page.set_default_timeout(int(os.environ.get("GRIDREL_BROWSER_WAIT_S", 120)) * 1000)
        self.requests, self.errors = [], []
        self.page.on("request", lambda request: self.requests.append(request.url))
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))

    def open(self, address=""):
        self.page.goto(f"{self.url}/{address}")
        return self.settle()

    def go(self, address):
        """Move as a link does, without loading the application again."""
        self.start_going(address)
        return self.arrive()

    def start_going(self, address):
        self.page.evaluate(_WATCH_FOR_RUN)
        self.page.evaluate(_WATCH_FOR_PART)
        self.page.evaluate(_MOVE, f"{self.url}/{address}")

    def first_showing(self):
        """After `start_going`, wait until all but the slow parts are drawn."""
        self.page.wait_for_function(_HAS_SHOWN)
        return self

    def arrive(self):
        self.page.wait_for_function(_HAS_RUN)
        return self.settle()

    def click(self, target):
        with self.redrawing():
            target.click()
        return self

    def follow(self, text, within="body"):
        return self.click(self.page.locator(within).get_by_role("link", name=text, exact=True).first)

    def choose(self, label, option):
        box = self.page.get_by_role("combobox", name=re.compile(f"{re.escape(label)}$"))
        box.click()
        box.fill(option)
        self.click(self.page.get_by_role("option", name=option, exact=True))
        self.page.locator("h1").click()
        return self

    def type(self, label, text, place=0):
        """Into a field that is checked as it is typed: neither Enter nor a click follows."""
        with self.redrawing():
            self.page.get_by_role("textbox", name=label, exact=True).nth(place).fill(text)
        return self

    def press(self, name):
        return self.click(self.page.get_by_role("button", name=name, exact=True))

    def upload(self, name, content, until='[data-table="as-written"], .gr-warning'):
        with self.redrawing():
            file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
            self.page.locator("input[type=file]").set_input_files(file)
            self.page.locator(until).first.wait_for()
        return self

    def see(self, text):
        self.page.get_by_text(text).first.wait_for()
        return self.settle()

    @contextmanager
    def redrawing(self):
        """Wait for the run of the script that the block sets off."""
        self.page.evaluate(_WATCH_FOR_RUN)
        yield
        self.arrive()

    def settle(self):
        """Wait until the page is drawn. No part of it may have crashed."""
        self.page.wait_for_function(_IS_SETTLED)
        self.page.wait_for_timeout(100)
        self.page.wait_for_function(_IS_SETTLED)
        assert not self.faults, f"{self.page.url}: {self.faults}"
        return self

    @property
    def text(self):
        """All the text of the page, folded notes included."""
        return self.page.evaluate(_TEXT)

    @property
    def query(self):
        return parse_qs(urlsplit(self.page.url).query)

    @property
    def faults(self):
        return self.page.locator(".gr-error, [data-testid=stException]").all_text_contents() + self.errors

    def figure(self, column):
        return self.page.locator(f'[data-figure="{column}"] .gr-value').first.text_content()

    def cells(self, table):
        rows = self.page.locator(f'[data-table="{table}"] tbody tr')
        return rows.evaluate_all("rows => rows.map(row => [...row.cells].map(cell => cell.textContent))")

    def download(self, button):
        with self.page.expect_download() as download:
            button.click()
        return Path(download.value.path()).read_bytes()

    def download_table(self, table):
        return self.download(self.page.locator(f".st-key-download-{table} button:visible"))

    def close(self):
        self.context.close()
