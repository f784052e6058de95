"""The public Workspace: one consistent view of the data, the cache, and loading."""
