"""Schemes joined to the fleet's fitted rates, and their tables."""
