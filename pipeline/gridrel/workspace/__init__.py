"""Joins ingest, warehouse, estimation and calculators into the public Workspace."""
