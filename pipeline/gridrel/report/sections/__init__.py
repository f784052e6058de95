"""The parts of the report, each from the answers of the workspace."""
