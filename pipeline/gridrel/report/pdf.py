"""Print the report's page to PDF with a browser that is already on the machine."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from gridrel.model.errors import GridrelError
from gridrel.model.language import _

_COMMANDS = (
    "google-chrome",
    "google-chrome-stable",
    "chromium",
    "chromium-browser",
    "microsoft-edge",
    "msedge",
)
_WINDOWS_ROOTS = ("PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA")
_WINDOWS_PATHS = (
    "Google/Chrome/Application/chrome.exe",
    "Microsoft/Edge/Application/msedge.exe",
    "Chromium/Application/chrome.exe",
)
_MAC_APPLICATIONS = ("Google Chrome", "Microsoft Edge", "Chromium")
_SWITCHES = (
    "--headless",
    "--no-pdf-header-footer",
    "--generate-pdf-document-outline",
    "--virtual-time-budget=10000",  # lets the charts finish drawing
    "--no-first-run",
    "--disable-extensions",
    # A browser calls home unless it is told not to.
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--no-proxy-server",
)
_TIMEOUT_S = 180


def find_browser() -> Path | None:
    """The browser named by GRIDREL_BROWSER, else the first Chrome, Edge or Chromium found."""
    if chosen := os.environ.get("GRIDREL_BROWSER"):
        candidates = [chosen]
    else:
        roots = [Path(os.environ[root]) for root in _WINDOWS_ROOTS if root in os.environ]
        candidates = [
            *_COMMANDS,
            *(str(root / path) for path in _WINDOWS_PATHS for root in roots),
            *(f"/Applications/{name}.app/Contents/MacOS/{name}" for name in _MAC_APPLICATIONS),
        ]
    return next((Path(found) for found in map(shutil.which, candidates) if found), None)


def print_to_pdf(page: Path) -> bytes:
    by_hand = _("Or open {page} in any browser and print it to PDF.", page=page)
    browser = find_browser()
    if browser is None:
        problem = _(
            "No Chrome, Edge or Chromium was found to make the PDF. "
            "Install one, or set GRIDREL_BROWSER to the path of one."
        )
        raise GridrelError(f"{problem} {by_hand}")
    # Beside the page, because a browser installed as a snap cannot reach the system's temporary folder.
    with tempfile.TemporaryDirectory(prefix="printing-", dir=page.parent, ignore_cleanup_errors=True) as name:
        scratch = Path(name).resolve()
        pdf = scratch / "report.pdf"
        command = [
            str(browser),
            *_SWITCHES,
            f"--user-data-dir={scratch / 'profile'}",
            f"--print-to-pdf={pdf}",
        ]
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            command.append("--no-sandbox")  # Chromium will not start as root otherwise
        cause = _run([*command, page.resolve().as_uri()])
        if pdf.exists() and (content := pdf.read_bytes()).rstrip().endswith(b"%%EOF"):
            return content
    problem = _("{browser} made no PDF ({cause}). Set GRIDREL_BROWSER to another browser.")
    raise GridrelError(f"{problem.format(browser=browser, cause=cause)} {by_hand}")


def _run(command: list[str]) -> str:
    """Run the browser and return its last word, in case it made nothing."""
    try:
        done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, timeout=_TIMEOUT_S)
    except subprocess.TimeoutExpired:
        return _("no answer in {seconds} s", seconds=_TIMEOUT_S)
    except OSError as error:
        return str(error.strerror)
    lines = done.stderr.decode("utf-8", errors="replace").strip().splitlines()
    return lines[-1][-200:] if lines else _("exit code {code}", code=done.returncode)
