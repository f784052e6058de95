"""From what is expected of each asset to the spread of what a group of them will do."""
