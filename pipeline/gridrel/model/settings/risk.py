"""The [risk] section of gridrel.toml."""

from gridrel.model.toml_file import StrictModel


class RiskSettings(StrictModel):
    """How risk is assessed."""
