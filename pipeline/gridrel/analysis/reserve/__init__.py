"""Reserve and loss of load, of the workspace's units or of a table of units."""
