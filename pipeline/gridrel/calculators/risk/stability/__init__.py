"""Transient stability of classical machines, for many samples at once."""
