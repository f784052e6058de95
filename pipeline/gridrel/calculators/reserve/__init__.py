"""Capacity outage tables, and what follows from them: reserve, undersupply and loss of load."""
