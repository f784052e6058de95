"""A module a question; each is a method of Workspace."""
