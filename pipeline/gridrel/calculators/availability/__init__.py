"""Availability indices, following IEEE 762 and NERC GADS."""
