"""Readers of scheme files and Open-PSA fault trees."""
