"""What outages have cost, what next year is likely to cost, and which measure pays."""
