"""What the dashboard's pages open with, so that it can be worked out before anyone asks."""

import logging
from pathlib import Path
from typing import Any

from gridrel.analysis.continuity.tables import CONTINUITY
from gridrel.analysis.core.table import Table
from gridrel.analysis.damage import invest_tables as invest
from gridrel.analysis.damage import tables as damage
from gridrel.analysis.decisions.plan_tables import PLAN_SUMMARY
from gridrel.analysis.decisions.tables import DECISIONS
from gridrel.analysis.exposure.tables import AVAILABILITY
from gridrel.analysis.forecast.tables import CLASS_FORECAST, MW_OUT
from gridrel.analysis.rates.tables import RATES
from gridrel.analysis.records import event_tables as events
from gridrel.analysis.records.load_tables import FINDING_COUNTS, LIMITS
from gridrel.analysis.reserve import tables as reserve
from gridrel.analysis.reserve.time_tables import BEST_MODEL, RESERVE_TREND
from gridrel.analysis.risk.tables import RISK_RANKING, RISK_TREND
from gridrel.analysis.scores.tables import NEXT_MONTH
from gridrel.analysis.summary.tables import ATTENTION, ENERGY_STEPS, SUMMARY
from gridrel.model.event_types import OUTAGE_TYPES
from gridrel.model.selection import Period
from gridrel.model.zones import add_months
from gridrel.workspace.base import BaseWorkspace
from gridrel.workspace.session import WAREHOUSE_FILE
from gridrel.workspace.settings_file import SETTINGS_FILE

_log = logging.getLogger(__name__)

TREND_MONTHS = 36  # what the page of trends opens with
# In events or asset-months, whichever are more. A smaller workspace answers soon enough unprepared.
LARGE_FROM, HUGE_FROM = 2_000, 300_000


def change_times(path: Path) -> list[int]:
    files = (path / WAREHOUSE_FILE, path / SETTINGS_FILE)
    return [file.stat().st_mtime_ns for file in files if file.exists()]


def is_large(workspace: BaseWorkspace) -> bool:
    return _size(workspace) >= LARGE_FROM


def is_huge(workspace: BaseWorkspace) -> bool:
    """Whether even a plain sum of the whole log takes seconds."""
    return _size(workspace) >= HUGE_FROM


def _size(workspace: BaseWorkspace) -> int:
    with workspace.session() as session:
        if not session.has_data:
            return 0
        facts, months = session.build.facts, session.observed.months
        return int(max(facts["events"], facts["assets"] * len(months)))


def prepare_pages(workspace: BaseWorkspace) -> None:
    """Each question has a session of its own, since on Windows an open one keeps a load waiting."""
    for table, options in _questions(workspace.observed):
        workspace.progress(repr(table))
        try:
            with workspace.session() as session, session.collect_notices():
                table.rows(session, table.question(**options))
        except Exception:
            # The page that asks this will say what is wrong.
            _log.debug("%s could not be prepared", table, exc_info=True)


def _questions(observed: Period) -> list[tuple["Table[...]", dict[str, Any]]]:
    last, months = observed.last_complete_month, observed.months
    year = {"start": f"{add_months(last, -12):%Y-%m}", "end": f"{last:%Y-%m}"}
    trend = {"start": f"{months[-TREND_MONTHS]:%Y-%m}" if len(months) > TREND_MONTHS else None}
    by_month = {"by": "fleet", "monthly": True}
    plain = (
        SUMMARY, events.ASSETS, events.OPEN, ATTENTION, reserve.COUNTED_ASSETS, reserve.RESERVE,
        reserve.RESERVE_CURVE, reserve.SIZING, reserve.RESERVE_UNITS, damage.DAMAGE_FORECAST, invest.MEASURES,
        invest.SENSITIVITY, RISK_TREND, RISK_RANKING, RATES, FINDING_COUNTS, NEXT_MONTH, BEST_MODEL,
        ENERGY_STEPS, events.OUTLOOK, LIMITS,
    )  # fmt: skip
    return [
        *((table, {}) for table in plain),
        *((table, by_month | period) for table in (AVAILABILITY, damage.DAMAGE) for period in (year, {})),
        *((AVAILABILITY, {"by": by}) for by in ("fleet", "plant", "class", "asset")),
        *((damage.DAMAGE, {"by": by}) for by in ("fleet", "cause", "asset", "class")),
        *((table, {"months": 3}) for table in (MW_OUT, CLASS_FORECAST)),
        *((CONTINUITY, options) for options in ({}, by_month, by_month | year, {"by": "asset"})),
        (events.CAUSES, {"types": "forced"}),
        (events.EVENTS, {"types": "forced", "order": "largest", "limit": 200}),
        (events.EVENTS, {"types": OUTAGE_TYPES, "order": "latest", "limit": 2000}),
        (RESERVE_TREND, trend),
        (RESERVE_TREND, year),
        (damage.EVENT_DAMAGE, {"limit": 200}),
        (damage.PARTIAL_DAMAGE, {"by": "class"}),
        (damage.DAMAGE_TREND, trend),
        (DECISIONS, {}),
        (PLAN_SUMMARY, {}),
    ]
