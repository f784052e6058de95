"""The pages of the dashboard, a file a page."""
