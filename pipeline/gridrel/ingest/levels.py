"""Daily power levels into events: each run of days at one level below full power is an event."""

from datetime import timedelta

import polars as pl

from gridrel.ingest.cells import null_where
from gridrel.ingest.fields import Fields
from gridrel.ingest.values.clock_changes import utc_readings
from gridrel.model.strays import own_months

_DAY = timedelta(days=1)


def finish_levels(fields: Fields) -> pl.DataFrame:
    """Returns every run of reported days, at full power too. A run is recorded on its first day's row."""
    values, verdicts = fields.values, fields.verdicts
    header = fields.layout.header_of("power_percent")
    percent = values["power_percent"]
    verdicts.reject(percent.is_null(), "empty_cell", header=header)
    verdicts.reject(percent > 110, "not_a_percentage", header=header, value=percent)
    days = fields.cells.rows.select(
        "source",
        "row_number",
        index=pl.int_range(pl.len()),
        asset=values["asset_id"].str.to_lowercase(),
        day=fields.moments["start"]["local"].dt.truncate("1d"),
        percent=percent.clip(upper_bound=100),
    )
    is_repeat = ~days.select(
        pl.struct("source", "asset", "day", verdicts.is_accepted.alias("ok")).is_first_distinct()
    ).to_series()
    verdicts.reject(is_repeat, "day_repeated")
    verdicts.reject(_is_stray(days, verdicts.is_accepted), "stray_day", value=fields.cells.written("start"))
    runs = days.join(_runs(days.filter(verdicts.is_accepted)), on="index", how="left", maintain_order="left")

    def utc(local: pl.Series) -> pl.Series:
        return utc_readings(pl.DataFrame({"local": local}).with_columns(offset_min=None), fields.zone)[
            "first"
        ]

    begins = null_where(utc(days["day"]), ~verdicts.is_accepted)
    is_first, is_full = runs["first_row"] == runs["row_number"], runs["percent"] == 100
    # A unit that never left full power must still be known, or the fleet would look worse than it is.
    verdicts.skip(is_full & ~(is_first & runs["is_always_full"]), "full_power")
    verdicts.skip(~is_first, "same_event", row=runs["first_row"])
    values["start"], values["end"] = begins, utc(runs["last_day"] + _DAY)
    values["lost_share"] = null_where(1 - runs["percent"] / 100, is_full | (runs["percent"] == 0))
    values["type_code"] = runs["percent"].cast(pl.String).str.strip_suffix(".0") + "%"
    values["type"] = values["type"].set(is_full.fill_null(False), "noncurtailing")
    reported = days.select(
        "source", "row_number", asset_id=values["asset_id"], start=begins, end=values["end"]
    )
    return reported.filter(is_first.fill_null(False))


def _is_stray(days: pl.DataFrame, is_accepted: pl.Series) -> pl.Series:
    """A file covers the time from its first day to its last, so one mistyped year would stretch it."""
    day = pl.col("day").dt.date()
    spans = [
        (source, *own_months(rows.group_by(day).agg(events=pl.len())))
        for (source,), rows in days.filter(is_accepted).partition_by("source", as_dict=True).items()
    ]
    own = pl.DataFrame(spans, {"source": pl.Int64, "first": pl.Date, "after": pl.Date}, orient="row")
    placed = days.join(own, on="source", how="left", maintain_order="left")
    return placed.select(~day.is_between("first", "after", closed="left").fill_null(True)).to_series()


def _runs(days: pl.DataFrame) -> pl.DataFrame:
    """A missing day ends a run: nothing is known of it."""
    is_continued = pl.all_horizontal(
        pl.col(name) == pl.col(name).shift() for name in ("source", "asset", "percent")
    ) & (pl.col("day") - pl.col("day").shift() == _DAY)
    return (
        days.sort("source", "asset", "day")
        .with_columns(run=(~is_continued.fill_null(False)).cum_sum())
        .select(
            "index",
            first_row=pl.col("row_number").first().over("run"),
            last_day=pl.col("day").last().over("run"),
            is_always_full=(pl.col("percent") == 100).all().over("source", "asset"),
        )
    )
