"""The [statistics] section of gridrel.toml."""

from gridrel.model.toml_file import StrictModel


class StatisticsSettings(StrictModel):
    """Priors and overrides of the fitted rates."""
