"""Plotly figures of answers, shared by the dashboard and the report."""
