"""The [reserve] section of gridrel.toml."""

from gridrel.model.toml_file import StrictModel


class ReserveSettings(StrictModel):
    """How the fleet's reserve is modelled."""
