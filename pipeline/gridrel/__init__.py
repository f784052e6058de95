"""gridrel: outage logs in; availability, failure rates, reserve, damage and risk out."""

from typing import TYPE_CHECKING, Any

from gridrel.model.errors import GridrelError

if TYPE_CHECKING:
    from gridrel.workspace.api import Workspace

__all__ = ["GridrelError", "Workspace"]


def __getattr__(name: str) -> Any:
    # Imported on use, so that `gridrel --help` does not wait for polars and DuckDB.
    if name == "Workspace":
        from gridrel.workspace.api import Workspace

        return Workspace
    raise AttributeError(f"module 'gridrel' has no attribute {name!r}")
