"""The sections of gridrel.toml."""
