"""What is added to the warehouse's history: the parameters of a refresh, and the figures of a report."""

from datetime import date

import polars as pl

from gridrel.analysis.core.scope import known_names
from gridrel.analysis.rates.answers import current_parameters
from gridrel.analysis.summary.restatements import reported_figures
from gridrel.model.digests import digest
from gridrel.warehouse.build import utc_now
from gridrel.workspace.session import Session


def record_parameters(session: Session) -> None:
    """Unless neither data nor settings have changed since the last entry."""
    observed, build = session.observed, session.build
    fingerprint = digest(build.build_id, session.settings.statistics)
    if session.query("statistics/last_refit")["fingerprint"].item() == fingerprint:
        return
    rows = current_parameters(session).with_columns(
        fitted_utc=utc_now().replace(microsecond=0),
        fingerprint=pl.lit(fingerprint),
        last_load_id=build.facts["last_load_id"],
        observed_from=observed.first_day,
        observed_to=observed.last_day,
    )
    with session.writing() as store:
        last = store.one("queries/statistics/last_refit")
        if last["fingerprint"] != fingerprint:  # another refresh may have come first
            store.append("history.parameters", rows.with_columns(refit=last["refit"] + 1))


def record_reported(session: Session, month: date, plant: str | None) -> None:
    """Note that a report of this month went out with today's figures."""
    [plant] = known_names(session, "plant", [plant]) if plant else [None]
    rows = reported_figures(session, month, plant).with_columns(
        month=month,
        plant=pl.lit(plant, pl.String),
        reported_utc=utc_now(),
        last_load_id=session.build.facts["last_load_id"],
    )
    with session.writing() as store:
        store.append("history.reported", rows)
