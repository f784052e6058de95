"""What a page declares, and what it is handed."""

import inspect
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import polars as pl

if TYPE_CHECKING:
    from gridrel import Workspace

FilterName = Literal["period", "month", "plants", "classes"]


@dataclass(frozen=True)
class Page:
    """A module of `views` is a page: it has `PAGE = Page(...)` and `show(view)`."""

    title: str  # marked with N_
    icon: str  # the name of a Material symbol
    order: int
    filters: tuple[FilterName, ...] = ("period", "plants", "classes")  # the others are greyed out
    needs_data: bool = True
    is_listed: bool = True


@dataclass(frozen=True)
class Filters:
    start: str | None = None  # "YYYY-MM", both included
    end: str | None = None
    plants: tuple[str, ...] = ()
    classes: tuple[str, ...] = ()


@dataclass(frozen=True)
class View:
    """One showing of one page to one browser."""

    workspace: "Workspace"
    filters: Filters
    can_write: bool

    def ask(self, question: str, *arguments: Any, **options: Any) -> pl.DataFrame:
        """Put a question to the workspace, under those filters that it takes and `options` leaves unset."""
        method = getattr(self.workspace, question)
        accepted = inspect.signature(method).parameters
        filters = {name: value for name, value in vars(self.filters).items() if name in accepted and value}
        return method(*arguments, **(filters | options))
