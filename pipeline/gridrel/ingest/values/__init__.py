"""The text of cells, read as numbers and times."""
