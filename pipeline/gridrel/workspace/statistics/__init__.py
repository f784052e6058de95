"""Failure statistics of a workspace: what the questions show, and the rates that the calculators use."""
