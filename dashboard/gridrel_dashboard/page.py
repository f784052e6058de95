"""What a page declares, and what it is handed."""

from dataclasses import dataclass, replace
from typing import Literal, ParamSpec

from gridrel import Workspace
from gridrel.analysis.core.table import Table
from gridrel.model.answer import Answer

P = ParamSpec("P")
FilterName = Literal["period", "month", "end", "plants", "classes"]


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
    assets: tuple[str, ...] = ()


@dataclass(frozen=True)
class View:
    """One showing of one page to one browser."""

    workspace: Workspace
    filters: Filters
    can_write: bool

    def under(self, filters: Filters) -> "View":
        return replace(self, filters=filters)

    def ask(self, table: Table[P], /, *arguments: P.args, **options: P.kwargs) -> Answer:
        """Ask for a table, under those filters that its question takes and `options` leaves unset."""
        table.question.add_defaults(options, **vars(self.filters))
        return self.workspace.ask(table, *arguments, **options)
