"""What a page declares, and what it is handed."""

from dataclasses import dataclass, replace
from typing import Literal, ParamSpec

from gridrel import Workspace
from gridrel.analysis.core.table import Table
from gridrel.model.answer import Answer
from gridrel.model.language import N_
from gridrel.workspace.prepared import is_huge
from gridrel_dashboard import waiting

P = ParamSpec("P")
FilterName = Literal["period", "month", "end", "plants", "classes"]
GROUPS = {
    "month": N_("This month"),
    "past": N_("What happened"),
    "ahead": N_("What to expect"),
    "act": N_("What to do"),
    "setup": N_("Data and settings"),
}


@dataclass(frozen=True)
class Page:
    """A module of `views` is a page: it has `PAGE = Page(...)` and `show(view)`."""

    title: str  # marked with N_
    icon: str  # the name of a Material symbol
    group: str  # a key of GROUPS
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
        waiting.put_off_if_slow(self.workspace, table, table.question(*arguments, **options))
        return self.workspace.ask(table, *arguments, **options)

    def ask_long_sum(self, table: Table[P], /, *arguments: P.args, **options: P.kwargs) -> Answer:
        """The same, for a part that the rest of the page need not wait for if it sums all of a huge log."""
        if self.filters == Filters() and is_huge(self.workspace):
            waiting.put_off_unless_cached(self.workspace, table, table.question(*arguments, **options))
        return self.ask(table, *arguments, **options)
