"""What a refresh does for the statistics: fit everything, and store the parameters."""

from datetime import UTC, datetime

import polars as pl

from gridrel.workspace.context import Context
from gridrel.workspace.kept import digest
from gridrel.workspace.statistics.bad_actors import bad_actors
from gridrel.workspace.statistics.counts import whole_fleet
from gridrel.workspace.statistics.curves import fitted_curves
from gridrel.workspace.statistics.fitted import fitted_rates, with_intervals
from gridrel.workspace.statistics.samples import TIME_UNITS, uptime_ages


def refit(workspace: Context) -> None:
    """Add to the history, unless neither data nor settings have changed since its last entry."""
    with workspace.session():
        if not workspace.has_data:
            return
        observed, facts = workspace.observed, workspace.build.facts
        fleet = whole_fleet(workspace)
        classes = with_intervals(fitted_rates(workspace, "class"))
        for clock, unit in TIME_UNITS.items():
            chosen = fitted_curves(workspace, fleet, clock).filter("is_chosen")
            names = {"model": f"{clock}_model", "shape": f"{clock}_shape", "scale": f"{clock}_scale_{unit}"}
            classes = classes.join(
                chosen.select("asset_class", *names).rename(names), on="asset_class", how="left"
            )
        assets = with_intervals(fitted_rates(workspace)).drop("plant", "capacity_mw")
        # These are kept, so that the dashboard does not wait for them.
        bad_actors(workspace, fleet)
        uptime_ages(workspace, fleet)

        fingerprint = digest(workspace.build.build_id, workspace.settings.statistics)
        if workspace.query("statistics/last_refit")["fingerprint"].item() == fingerprint:
            return
        rows = pl.concat([classes, assets], how="diagonal_relaxed").with_columns(
            fitted_utc=datetime.now(UTC).replace(tzinfo=None, microsecond=0),
            fingerprint=pl.lit(fingerprint),
            last_load_id=facts["last_load_id"],
            observed_from=observed.first_day,
            observed_to=observed.last_day,
        )
        with workspace.writing() as store:
            number = store.one("queries/statistics/last_refit")["refit"] + 1
            store.append("history.parameters", rows.with_columns(refit=number))
