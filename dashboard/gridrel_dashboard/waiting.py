"""A large workspace's page is drawn at once without its slow parts, and again as they become ready."""

import time
from collections.abc import Callable
from contextlib import suppress
from contextvars import ContextVar
from functools import partial
from itertools import count
from typing import Any
from uuid import uuid4

import streamlit as st

from gridrel import Workspace
from gridrel.analysis.core.question import Question
from gridrel.analysis.core.table import Table
from gridrel.analysis.damage.questions import InvestQuestion
from gridrel.analysis.damage.tables import DAMAGE_FORECAST, DAMAGE_TREND, EVENT_DAMAGE, PARTIAL_DAMAGE
from gridrel.analysis.decisions.questions import DecisionsQuestion, PlanQuestion, ReplaceQuestion
from gridrel.analysis.forecast.questions import BacktestQuestion, ForecastQuestion
from gridrel.analysis.rates.questions import FitQuestion
from gridrel.analysis.reserve.questions import ReserveQuestion
from gridrel.analysis.reserve.time_tables import BEST_MODEL
from gridrel.analysis.risk.questions import RiskQuestion
from gridrel.analysis.risk.tables import RISK_TREND
from gridrel.analysis.scores.tables import NEXT_MONTH
from gridrel.analysis.summary.tables import ATTENTION, ENERGY_STEPS

# What is fitted, looks ahead, or prices every event once more.
_SLOW = {
    BacktestQuestion, DecisionsQuestion, FitQuestion, ForecastQuestion, InvestQuestion, PlanQuestion,
    ReplaceQuestion, ReserveQuestion, RiskQuestion, ATTENTION, DAMAGE_FORECAST, DAMAGE_TREND, ENERGY_STEPS,
    EVENT_DAMAGE, PARTIAL_DAMAGE,
}  # fmt: skip
# These go through a year or two month by month, so the others are shown before them.
_SLOWEST = {BEST_MODEL, NEXT_MONTH, RISK_TREND}
_WAITED_FOR = "waited-for"
_SECONDS_TO_END_DRAWING, _SECONDS_BETWEEN_DRAWINGS = 0.25, 2

PutOff = dict[str, tuple[Table[Any], Question]]

# What the page on this thread has put off. A download is made on another thread, and puts nothing off.
_put_off: ContextVar[PutOff | None] = ContextVar("put_off", default=None)


class NotReady(Exception):
    """The section shows a note in place of its figures."""


def begin_page(*, may_put_off: bool) -> None:
    _put_off.set({} if may_put_off else None)


def is_waiting() -> bool:
    return bool(_put_off.get())


def put_off_if_slow(workspace: Workspace, table: Table[Any], asked: Question) -> None:
    if table in _SLOW or table.question in _SLOW:
        put_off_unless_cached(workspace, table, asked)


def put_off_unless_cached(workspace: Workspace, table: Table[Any], asked: Question) -> None:
    put_off, name = _put_off.get(), repr((table, asked))
    # An answer that could not be cached, such as an error, is put off only once.
    if put_off is None or name in st.session_state.get(_WAITED_FOR, ()):
        return
    with workspace.session() as session:
        if not table.is_cached(session, asked):
            put_off[name] = table, asked
            raise NotReady


def finish_page(workspace: Workspace) -> None:
    """The marks tell whatever drives the browser whether this showing is complete."""
    if put_off := _put_off.get():
        st.html(f'<i class="gr-script" data-part-showing="{uuid4().hex}"></i>')
        _after_this_drawing(partial(_work_out, workspace, put_off))
    else:
        st.session_state.pop(_WAITED_FOR, None)
        st.html(f'<i class="gr-script" data-showing="{uuid4().hex}"></i>')


def _after_this_drawing(work: Callable[[], None]) -> None:
    """Until a drawing ends, the figures of the last page or filter would stay on the screen."""
    calls = count()

    @st.fragment(run_every=_SECONDS_TO_END_DRAWING)
    def later() -> None:
        if next(calls):
            work()

    later()


def _work_out(workspace: Workspace, put_off: PutOff) -> None:
    began = time.monotonic()
    sooner = {name: each for name, each in put_off.items() if each[0] not in _SLOWEST}
    with workspace.session() as session, session.collect_notices():
        for name, (table, asked) in (sooner or put_off).items():
            # The next drawing meets any error again, and shows it in its place.
            with suppress(Exception):
                table.rows(session, asked)
            st.session_state.setdefault(_WAITED_FOR, set()).add(name)
            if time.monotonic() - began > _SECONDS_BETWEEN_DRAWINGS:
                break
    st.rerun()
