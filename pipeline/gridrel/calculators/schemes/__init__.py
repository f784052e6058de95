"""Availability of a unit or station from its scheme."""
