"""Plotly figures, labels and number formats, shared by the dashboard and the report."""
