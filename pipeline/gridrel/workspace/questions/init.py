"""Start a workspace."""

from gridrel.model.errors import GridrelError
from gridrel.model.zones import zone_argument
from gridrel.workspace.context import Context
from gridrel.workspace.settings_file import SETTINGS_FILE, create_missing


def init(workspace: Context, *, tz: str | None = None) -> None:
    """Create the settings file and the folders. Whatever is already there stays as it is."""
    zone = zone_argument(tz)
    if zone and (workspace.path / SETTINGS_FILE).exists() and workspace.settings.timezone != zone:
        raise GridrelError(
            f'{SETTINGS_FILE} exists and is left as it is. Put timezone = "{zone}" in it yourself.'
        )
    create_missing(workspace.path, zone)
