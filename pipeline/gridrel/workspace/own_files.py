"""The workspace's own rules and schemes."""

from pathlib import Path

from gridrel.ingest.schemes.finder import SCHEMES_FOLDER, example_schemes, stored_schemes
from gridrel.ingest.studies.rules import copy_shipped_rules

__all__ = ["SCHEMES_FOLDER", "copy_rules", "example_schemes", "stored_schemes"]


def copy_rules(workspace: Path) -> list[Path]:
    return copy_shipped_rules(workspace / "rules")
