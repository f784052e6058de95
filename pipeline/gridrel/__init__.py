"""gridrel: outage logs in; availability, failure rates, reserve, damage and risk out."""

import importlib
from typing import TYPE_CHECKING, Any

from gridrel.model.errors import GridrelError

if TYPE_CHECKING:
    from gridrel.report.write import write_report
    from gridrel.workspace.api import Workspace

__all__ = ["GridrelError", "Workspace", "write_report"]

_MODULES = {"Workspace": "gridrel.workspace.api", "write_report": "gridrel.report.write"}


def __getattr__(name: str) -> Any:
    # Imported on use, so that `gridrel --help` does not wait for polars and DuckDB.
    if name in _MODULES:
        return getattr(importlib.import_module(_MODULES[name]), name)
    raise AttributeError(f"module 'gridrel' has no attribute {name!r}")
