"""Start the dashboard's server: no telemetry, no first-run prompt, nothing fetched from the network."""

import socket
import sys
import threading
import time
import webbrowser
from pathlib import Path
from typing import Any

from gridrel import Workspace
from gridrel.model.errors import GridrelError
from gridrel.model.settings.dashboard import DashboardSettings
from gridrel_dashboard.access import is_loopback
from gridrel_dashboard.preparer import keep_prepared

_USUAL_PORTS = range(8501, 8601)
_OPTIONS = {
    "browser.gatherUsageStats": False,
    "client.disableDataExport": True,
    "client.showErrorDetails": "none",
    "client.showErrorLinks": False,
    "client.toolbarMode": "viewer",
    "global.developmentMode": False,
    "logger.hideWelcomeMessage": True,
    "logger.level": "warning",
    "runner.magicEnabled": False,
    "server.fileWatcherType": "none",
    "server.headless": True,
    "theme.baseFontSize": 15,
    "theme.light.primaryColor": "#0072B2",
    "theme.dark.primaryColor": "#3D9BD6",
}


def serve(path: Path, host: str = "127.0.0.1", port: int | None = None, open_browser: bool = True) -> None:
    """Serve the workspace until interrupted. Without a port, the first free one from 8501 is taken."""
    settings = Workspace(path).settings.dashboard
    port = _free_port(host, port)
    options = server_options(host, port, settings)

    from streamlit import net_util
    from streamlit.web import bootstrap

    # Streamlit would ask an outside service for this machine's address when it meets an unknown origin.
    net_util.get_external_ip = net_util.get_internal_ip = lambda: None  # type: ignore[assignment]
    if not is_loopback(host):
        print(_exposure_warning(settings), file=sys.stderr)
    threading.Thread(target=_announce, args=(host, port, open_browser), daemon=True).start()
    threading.Thread(target=keep_prepared, args=(path.resolve(),), daemon=True).start()
    bootstrap.load_config_options(options)
    bootstrap.run(str(Path(__file__).with_name("app.py")), False, [str(path.resolve()), host], options)


def server_options(host: str, port: int, settings: DashboardSettings) -> dict[str, Any]:
    options = {**_OPTIONS, "server.address": host, "server.port": port}
    if is_loopback(host) and not settings.user_header:
        # Otherwise a web site could reach the server by pointing its own name at this machine.
        options["server.allowedHosts"] = ["localhost", "127.0.0.1", "::1", host]
    return options


def _free_port(host: str, wanted: int | None) -> int:
    for port in _USUAL_PORTS if wanted is None else [wanted]:
        try:
            family = socket.AF_INET6 if ":" in host else socket.AF_INET
            with socket.create_server((host, port), family=family):
                return port
        except OSError as error:
            cause = error.strerror.partition(" (while")[0] if error.strerror else error
    raise GridrelError(f"Cannot listen on {host}, port {port}: {cause}. Choose another --port or --host.")


def _exposure_warning(settings: DashboardSettings) -> str:
    if settings.user_header:
        return (
            f"Warning: whoever reaches this port directly can send {settings.user_header} and pass as "
            "anyone. Let only the proxy reach it."
        )
    if settings.allow_writes:
        return "Warning: anyone who can reach this machine can see the data and load files."
    return (
        "Anyone who can reach this machine can see the data. The dashboard is read-only; "
        "allow_writes under [dashboard] in gridrel.toml changes that."
    )


def _announce(host: str, port: int, open_browser: bool) -> None:
    """Print the address once it answers."""
    name = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    while True:
        try:
            socket.create_connection((name, port), timeout=1).close()
            break
        except OSError:
            time.sleep(0.1)
    url = f"http://[{name}]:{port}" if ":" in name else f"http://{name}:{port}"
    print(f"The dashboard is at {url} (Ctrl+C stops it).", file=sys.stderr, flush=True)
    if open_browser and sys.stderr.isatty():
        webbrowser.open(url)
