"""The forecasts beside the plain one, and both held against what happened."""
