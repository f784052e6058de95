"""The [input] section of gridrel.toml."""

from gridrel.model.toml_file import StrictModel


class InputSettings(StrictModel):
    """How to read files that no profile describes."""
