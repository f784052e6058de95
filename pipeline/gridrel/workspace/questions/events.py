"""Which events lie behind a figure, and which rows behind an event?"""

import polars as pl

from gridrel.model.columns import EVENT_TYPES
from gridrel.model.errors import MissingDataError, UsageError, check_choice
from gridrel.model.language import _
from gridrel.model.selection import Moment, Selection
from gridrel.workspace.context import Context, Names
from gridrel.workspace.local_times import with_local_times

_ORDER_OF_VIEW = {"period": "latest", "open": "largest", "outlook": "earliest"}
_LARGEST_KEPT = 2000


def events(
    workspace: Context,
    *,
    start: Moment | None = None,
    end: Moment | None = None,
    classes: Names = (),
    plants: Names = (),
    assets: Names = (),
    types: Names = (),
    search: str = "",
    order: str | None = None,
    limit: int | None = None,
    event: int | None = None,
    show: str | None = None,
) -> pl.DataFrame:
    """The period's events, each with the hours and energy it lost in the period and its file and row.

    `order`: latest, earliest or largest. `event` picks one by its event_key. `show`: open (still out at
    the period's end), outlook (planned and maintenance work after it), causes (lost energy by cause),
    timeline (each asset's states), or source (the cells of the rows behind `event`).
    """
    kinds = (types,) if isinstance(types, str) else tuple(types or ())
    for kind in kinds:
        check_choice("type", kind, EVENT_TYPES)
    if show is not None:
        check_choice("show", show, ("open", "outlook", "causes", "timeline", "source"))
    if order is not None:
        check_choice("order", order, ("latest", "earliest", "largest"))
    if limit is not None and limit < 0:
        raise UsageError("limit cannot be negative.")
    if show == "source":
        return _source(workspace, event, limit)
    selection = workspace.select(start, end, classes, plants, assets)
    if show == "timeline":
        return with_local_times(
            workspace.query("events/timeline", selection, limit=limit), selection.timezone
        )
    view = show or ("period" if event is None else "one")
    parameters: dict[str, object] = {
        "view": view,
        "types": kinds,
        "search": search.strip(),
        "order": order or _ORDER_OF_VIEW.get(view, "latest"),
        "limit": limit,
        "event_key": event,
    }

    def compute() -> pl.DataFrame:
        return _with_losses(
            workspace, "events/causes" if show == "causes" else "events/events", selection, parameters
        )

    is_small = show is not None or (limit is not None and limit <= _LARGEST_KEPT)
    return workspace.kept("events", (selection, parameters), compute) if is_small else compute()


def _with_losses(
    workspace: Context, query: str, selection: Selection, parameters: dict[str, object]
) -> pl.DataFrame:
    with workspace.reading() as store:
        store.run(
            "queries/events/period_losses",
            start_utc=selection.start_utc,
            end_utc=selection.end_utc,
            is_month_cut=selection.months != selection.whole_months,
        )
        return with_local_times(workspace.query(query, selection, **parameters), selection.timezone)


def _source(workspace: Context, event: int | None, limit: int | None) -> pl.DataFrame:
    if event is None:
        raise UsageError("Name the event whose source to show, by its event_key.")
    cells = workspace.query("events/source", event_key=event, limit=limit)
    if cells.is_empty():
        raise MissingDataError(
            _("There is no event {event}; its load may have been undone.").format(event=event)
        )
    return cells
