"""gridrel.toml and the workspace's folders."""

import json
from pathlib import Path

from gridrel.model.errors import GridrelError
from gridrel.model.settings.workspace import Settings
from gridrel.model.toml_file import read_toml, toml_text
from gridrel.workspace.edits import OwnFile, replace_file

SETTINGS_FILE = "gridrel.toml"
FOLDERS = ("inbox", "profiles", "studies", "reports")

_ZONE_TO_COME = "# timezone: the first load sets it, from --tz or the profile."

_TEMPLATE = """\
# The settings of this workspace. An edit shows in the next answer.
{timezone}

# name = "Our company"
# language = "uk"

# The days that the log covers, both included. Without them the period is inferred from the events.
# observed_from = 2024-01-01
# observed_to = 2024-12-31

# Without prices, damage is shown as energy only.
# [costs]
# currency = "UAH"
# tariff_per_mwh = 0
# fuel_price_per_t = 0
# start_fuel_t = 0
# repair_per_mw_day = 0
"""


def settings_file(folder: Path) -> OwnFile:
    return OwnFile(folder, SETTINGS_FILE, blank=_TEMPLATE.format(timezone=_ZONE_TO_COME))


def read_settings(folder: Path) -> Settings:
    path = folder / SETTINGS_FILE
    return read_toml(path, Settings) if path.exists() else Settings()


def create_missing(folder: Path, timezone: str | None) -> None:
    """Create the folders and the settings file, and give it the zone if it has none."""
    path = folder / SETTINGS_FILE
    zone_line = f"timezone = {json.dumps(timezone)}" if timezone else _ZONE_TO_COME
    try:
        for name in FOLDERS:
            (folder / name).mkdir(parents=True, exist_ok=True)
        if not path.exists():
            replace_file(path, _TEMPLATE.format(timezone=zone_line).encode())
        elif timezone and "timezone" not in read_settings(folder).model_fields_set:
            text = toml_text(path.read_bytes(), path.name)
            text = text.replace(_ZONE_TO_COME, zone_line) if _ZONE_TO_COME in text else f"{zone_line}\n{text}"
            replace_file(path, text.encode())
    except OSError as error:
        raise GridrelError(
            f"{folder}: cannot create a workspace here ({error.strerror}). Check the folder and the free "
            "space."
        ) from error
