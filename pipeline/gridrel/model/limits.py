"""The largest values that both a file and an option may give."""

MOST_SAMPLES = 5_000_000
