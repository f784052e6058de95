"""An invented utility with known true parameters, written out as ordinary input files."""
