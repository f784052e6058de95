"""What was loaded: assets, events, loads, and what looks wrong in them."""
