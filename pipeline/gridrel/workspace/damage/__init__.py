"""Joins the warehouse's losses, the prices and the fitted rates for `damage` and `invest`."""
