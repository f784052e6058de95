"""Rebuilds core and the marts from raw: only the assets and months that a change touches."""

import json
import math
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any
from uuid import uuid4

import polars as pl

from gridrel.model.digests import code_digest
from gridrel.model.selection import Period
from gridrel.model.settings.workspace import Settings
from gridrel.model.zones import add_months, midnight_utc, to_local
from gridrel.warehouse.doubts import find_doubts
from gridrel.warehouse.editions import find_editions
from gridrel.warehouse.gads_losses import NO_LOSSES, fix_losses
from gridrel.warehouse.migrations import current_format
from gridrel.warehouse.observed import Observed, find_observed, find_own_span
from gridrel.warehouse.store import Store
from gridrel.warehouse.zone_rules import define_zone_macros

EVENTS_PER_BATCH = 1_200_000
_CORE_TABLES = (
    "sources", "asset_codes", "asset_names", "event_versions", "superseded", "known_assets",
    "capacities", "capacity_steps", "extensions", "events",
)  # fmt: skip


@dataclass(frozen=True)
class Build:
    """What core and the marts were last built from."""

    build_id: str
    recipe: str
    observed: Observed
    facts: dict[str, Any]

    def is_current(self, settings: Settings) -> bool:
        return self.recipe == _recipe(settings)


def utc_now() -> datetime:
    return datetime.now(UTC).replace(tzinfo=None)


def last_build(store: Store) -> Build | None:
    for row in store.query("core/last_build").iter_rows(named=True):
        observed = Observed(row["observed_from_utc"], row["observed_to_utc"], row["observed_basis"])
        return Build(row["build_id"], row["recipe"], observed, json.loads(row["facts"]))
    return None


class Rebuild:
    """Create it before raw is changed, and call `finish` after."""

    def __init__(self, store: Store, settings: Settings, on_progress: Callable[[str], None]) -> None:
        self._store, self._settings, self._on_progress = store, settings, on_progress
        previous = last_build(store)
        self.is_incremental = previous is not None and previous.recipe == _recipe(settings)
        self._mixed_rules = previous is not None and previous.facts.get("mixes_rules", False)
        if self.is_incremental:
            store.run("marts/before")

    def finish(self) -> None:
        store, settings = self._store, self._settings
        self._on_progress("Finding the current version of each event")
        define_zone_macros(store, settings.timezone)
        store.run("core/macros")
        store.run("core/standing", timezone=settings.timezone)
        if not self.is_incremental:
            store.run("editions/reset")
        find_editions(store, settings.timezone)
        for table in _CORE_TABLES:
            store.run(f"core/{table}", timezone=settings.timezone, overlap=settings.overlap)
        holds = store.one("core/raw_facts")
        if holds["has_proposals"]:
            store.run("core/proposals")
        store.run("core/current_events")
        own = find_own_span(store, settings.timezone)
        observed = find_observed(store, settings, own)
        bounds = {"from_utc": observed.start_utc, "to_utc": observed.end_utc}
        store.provide("calendar", _calendar(Period(observed.start_utc, observed.end_utc, settings.timezone)))
        store.run("core/assets", timezone=settings.timezone, **bounds)
        store.run("core/uncountable")
        store.run("core/series")
        store.run("core/unreported")
        offset = to_local(observed.start_utc, settings.timezone).replace(tzinfo=None) - observed.start_utc
        store.run("core/coverage_gaps", utc_offset_s=offset.total_seconds(), **bounds)
        facts = store.one("core/facts", timezone=settings.timezone, **bounds, **holds)
        store.provide("stated_customers", _stated_customers(settings))
        store.run("core/customers_served", timezone=settings.timezone)
        facts |= store.one("core/interruptions", timezone=settings.timezone, **holds)
        self._build_marts(facts)
        facts["doubts"] = find_doubts(
            store,
            settings.timezone,
            observed,
            own,
            has_groups=holds["has_groups"],
            are_areas=facts["are_areas"],
        )
        store.run(
            "core/record_build",
            build_id=uuid4().hex,
            recipe=_recipe(settings),
            basis=observed.basis,
            facts=json.dumps(facts),
            **bounds,
        )

    def _build_marts(self, facts: dict[str, Any]) -> None:
        store, gap_us = self._store, round(self._settings.failure_gap_minutes * 60e6)
        if self.is_incremental:
            store.run("marts/changed_events")
            store.run(
                "marts/stale_changed", gap_us=gap_us, mixes_rules=self._mixed_rules or facts["mixes_rules"]
            )
        else:
            store.run("marts/stale_all")
        stale_events = facts["events"] * store.one("marts/stale_share")["share"]
        batches = math.ceil(stale_events / EVENTS_PER_BATCH) or 1
        for batch in range(batches):
            self._on_progress(
                "Building the timeline" + (f", part {batch + 1} of {batches}" if batches > 1 else "")
            )
            store.run("marts/scope", batch=batch, batches=batches)
            losses = fix_losses(store.query("marts/gads_deratings")) if facts["has_gads_rule"] else NO_LOSSES
            store.provide("gads_losses", losses)
            for step in ("spans", "derating_shares", "sweep", "timeline", "deratings", "forced_runs"):
                store.run(f"marts/{step}", gap_us=gap_us)
            if facts["unknown_losses"] or facts["unsized_losses"]:
                store.run("marts/unsized_deratings")
            for step in ("window_hours", "asset_months"):
                store.run(f"marts/{step}")
        store.run("marts/event_losses")


def _calendar(period: Period) -> pl.DataFrame:
    months, zone = period.months, period.timezone
    return pl.DataFrame(
        {
            "month_number": pl.Series([month.year * 12 + month.month for month in months], dtype=pl.Int64),
            "month": pl.Series(months, dtype=pl.Date),
            "start_utc": pl.Series([midnight_utc(month, zone) for month in months], dtype=pl.Datetime),
            "end_utc": pl.Series(
                [midnight_utc(add_months(month, 1), zone) for month in months], dtype=pl.Datetime
            ),
        }
    )


def _stated_customers(settings: Settings) -> pl.DataFrame:
    schema = {"plant": pl.String(), "valid_from": pl.Date(), "customers_served": pl.Int64()}
    return pl.DataFrame(settings.continuity.stated_counts(), schema, orient="row")


def _recipe(settings: Settings) -> str:
    """Changes when core and the marts must be built afresh from the same raw rows."""
    shaping = ("timezone", "observed_from", "observed_to", "overlap", "failure_gap_minutes")
    sql = (f"gridrel_sql.{part}" for part in ("core", "editions", "marts", "doubts"))
    code = code_digest("gridrel.warehouse", "gridrel.model", *sql)
    stated = (*(getattr(settings, name) for name in shaping), settings.continuity.stated_counts())
    return repr([current_format(), code, *map(str, stated)])
