"""The headline figures that the dashboard and the report share."""
