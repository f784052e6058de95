"""The public Workspace."""

import functools
import importlib
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from gridrel.workspace.context import Context

if TYPE_CHECKING:
    from gridrel.workspace.questions import (
        assets,
        attention,
        availability,
        backtest,
        damage,
        events,
        export,
        fit,
        forecast,
        init,
        invest,
        load,
        loads,
        quality,
        rates,
        refresh,
        reserve,
        risk,
        scheme,
        sql,
        stability,
        summary,
        trends,
        undo,
    )

QUESTIONS = (
    "init", "load", "refresh", "loads", "undo", "quality", "summary", "attention", "availability",
    "events", "assets", "rates", "fit", "trends", "forecast", "backtest", "reserve", "scheme", "damage",
    "invest", "risk", "stability", "sql", "export",
)  # fmt: skip


class _Question:
    """A method that lives in questions/<its name>.py, imported on first use so that one question
    does not wait for the libraries of the others."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __get__(self, workspace: Context | None, owner: type) -> Callable[..., Any]:
        function = getattr(importlib.import_module(f"gridrel.workspace.questions.{self._name}"), self._name)

        @functools.wraps(function)
        def in_one_session(workspace: Context, *arguments: Any, **options: Any) -> Any:
            with workspace.session():
                return function(workspace, *arguments, **options)

        return in_one_session if workspace is None else in_one_session.__get__(workspace, owner)


class Workspace(Context):
    """A folder of settings, loaded data and reports. Each question returns a polars frame."""

    if TYPE_CHECKING:
        init = init.init
        load = load.load
        refresh = refresh.refresh
        loads = loads.loads
        undo = undo.undo
        quality = quality.quality
        summary = summary.summary
        attention = attention.attention
        availability = availability.availability
        events = events.events
        assets = assets.assets
        rates = rates.rates
        fit = fit.fit
        trends = trends.trends
        forecast = forecast.forecast
        backtest = backtest.backtest
        reserve = reserve.reserve
        scheme = scheme.scheme
        damage = damage.damage
        invest = invest.invest
        risk = risk.risk
        stability = stability.stability
        sql = sql.sql
        export = export.export


for _name in QUESTIONS:
    setattr(Workspace, _name, _Question(_name))
