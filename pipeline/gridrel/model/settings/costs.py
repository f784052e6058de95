"""The [costs] section of gridrel.toml."""

from gridrel.model.toml_file import StrictModel


class CostSettings(StrictModel):
    """Prices."""
