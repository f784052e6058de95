"""What outages cost, what next year is likely to cost, and which remedy pays."""
