"""Readers of risk studies and of the files that they name."""
