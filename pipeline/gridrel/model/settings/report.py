"""The [report] section of gridrel.toml."""

from gridrel.model.toml_file import StrictModel


class ReportSettings(StrictModel):
    """The monthly report."""
