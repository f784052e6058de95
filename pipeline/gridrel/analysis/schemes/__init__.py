"""The availability of a unit or station from its scheme, with rates from its file or from the log."""
