"""The [targets] section of gridrel.toml."""

from gridrel.model.toml_file import StrictModel


class TargetSettings(StrictModel):
    """What each headline figure is held against."""
