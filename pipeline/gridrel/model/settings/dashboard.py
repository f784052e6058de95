"""The [dashboard] section of gridrel.toml."""

from gridrel.model.toml_file import StrictModel


class DashboardSettings(StrictModel):
    """The dashboard."""
