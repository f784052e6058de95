"""The risk of each asset from its age and condition, and studies of a system accident."""
