"""Each asset's hours and counts, and the indices of availability."""
