"""The gridrel command."""
