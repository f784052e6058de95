"""The reserve question: the fleet from the log or a file, and each table that is read from it."""
