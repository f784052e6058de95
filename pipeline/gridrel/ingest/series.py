"""Tables with a `time`: demand and prices by the hour, schedules and inspections by asset."""

import json
from datetime import timedelta
from zoneinfo import ZoneInfo

import polars as pl

from gridrel.ingest.advice import Line, NeedsProfileError
from gridrel.ingest.cells import null_where
from gridrel.ingest.fields import Fields
from gridrel.ingest.values.clock_changes import runs_backwards, utc_readings
from gridrel.ingest.values.numbers import read_numbers
from gridrel.ingest.vocabulary import fold, split_words
from gridrel.model.errors import GridrelError
from gridrel.model.messages import Message

_HOUR = timedelta(hours=1)
_HOURLY_KINDS = ("demand", "prices")


def finish_times(fields: Fields) -> None:
    kind = fields.layout.match.kind
    for name in fields.moments:
        fields.values[name] = fields.utc(name)["first"]
    if "time" in fields.moments and kind in (*_HOURLY_KINDS, "schedule", "weather"):
        if minutes := fields.layout.profile.period_minutes:
            _set_numbered_periods(fields, minutes)
        else:
            _refuse_numbered_periods(fields)
            _set_interval_starts(fields)
        if kind in _HOURLY_KINDS:
            _make_hourly(fields)
    elif kind == "demand":
        _refuse_untimed_steps(fields)
    if kind == "inspections":
        fields.values["measurements"] = _measurements(fields)


def _step(times: pl.Series) -> timedelta | None:
    """The commonest gap between one time and the next."""
    gaps = times.drop_nulls().unique().sort().diff().drop_nulls()
    return gaps.mode().min() if len(gaps) else None  # type: ignore[return-value]


def _refuse_numbered_periods(fields: Fields) -> None:
    """Several rows for one date, told apart only by a count."""
    layout, day = fields.layout, fields.moments["time"]["local"]
    rows = fields.cells.rows.select("source", day=day, asset=fields.get("asset_id", pl.String()))
    if not (day == day.dt.truncate("1d")).all() or not rows.drop_nulls("day").is_duplicated().any():
        return
    for header in layout.unused():
        number = fields.cells.under(header).cast(pl.Int64, strict=False)
        numbered = rows.with_columns(number=number).drop_nulls(["day", "number"])
        if numbered.height and set(number.drop_nulls()) <= set(range(1, 301)) and numbered.is_unique().all():
            most = numbered["number"].sort()[-1]
            minutes = next(each for each in (60, 30, 15, 10, 5) if most * each <= 25 * 60)
            raise NeedsProfileError.advising(
                Message("unread_periods", header=header),
                Line("", "period_minutes", minutes),
                Line("columns", "time", [layout.header[layout.match.places["time"][0]], header]),
            )


def _set_numbered_periods(fields: Fields, minutes: int) -> None:
    """Periods are counted from 1 at local midnight, straight through any change of clocks."""
    parts = fields.cells.parts("time")
    if len(parts) != 2:
        raise GridrelError(Message("no_period_column"))
    number = parts[1].cast(pl.Int64, strict=False)
    is_sound = number.is_between(1, 25 * 60 // minutes).fill_null(False)
    fields.verdicts.reject(~is_sound, "not_a_period", value=parts[1], minutes=str(minutes))
    since_midnight = (null_where(number, ~is_sound) - 1) * timedelta(minutes=minutes)
    fields.values["time"] += since_midnight
    moments = fields.moments["time"]
    fields.moments["time"] = moments.with_columns(local=moments["local"] + since_midnight)


def _set_interval_starts(fields: Fields) -> None:
    """The start of each interval. Of the autumn hour's two rows, the file's order tells the repeat."""
    moments, verdicts = fields.moments["time"], fields.verdicts
    local = null_where(moments["local"], ~verdicts.is_accepted)
    step = min(_step(local) or _HOUR, _HOUR)
    is_ending = _is_labelled_by_end(fields, moments)
    if is_ending:
        local = local - step
    first, second = utc_readings(moments.with_columns(local=local), fields.zone_of("time"))
    place = fields.get("plant" if fields.layout.match.kind == "weather" else "asset_id", pl.String())
    frame = fields.cells.rows.select("source", asset=place, local=local)
    is_newest_first = runs_backwards(local)
    turn = pl.col("local").cum_count(reverse=is_newest_first).over("source", "asset", "local")
    is_repeat = second > first
    if is_repeat.any():
        is_repeat &= frame.select(turn).to_series() > 1
    is_skipped = (second < first).fill_null(False)
    if not is_ending:
        verdicts.reject(is_skipped, "nonexistent_time", value=fields.cells.written("time"), zone=fields.zone)
    # Ending 03:00 on the night that skips 02:00 is the hour that began at 01:00.
    fields.values["time"] = second.zip_with(is_repeat.fill_null(False) | is_skipped, first)
    if is_ending and len(parts := fields.cells.parts("time")) == 2:
        _set_numbered_hours(fields, local.dt.truncate("1d"), parts[1].cast(pl.Int64, strict=False))


def _set_numbered_hours(fields: Fields, day: pl.Series, number: pl.Series) -> None:
    """Markets count a day's hours from 1 to 23 or 25 when the clocks change, whatever the clock shows."""

    def utc(local: pl.Series) -> pl.Series:
        return utc_readings(fields.moments["time"].with_columns(local=local), fields.zone_of("time"))["first"]

    days = pl.DataFrame({"begins": utc(day), "ends": utc(day + timedelta(days=1)), "number": number})
    is_counted = pl.max("number").over("begins") == (pl.col("ends") - pl.col("begins")).dt.total_hours()
    counted = pl.col("begins") + pl.duration(hours=pl.col("number") - 1, time_unit="us")
    time = pl.when(is_counted).then(counted).otherwise(fields.values["time"])
    fields.values["time"] = days.select(time).to_series()


def _is_labelled_by_end(fields: Fields, moments: pl.DataFrame) -> bool:
    if fields.layout.profile.hour_ending is not None:
        return fields.layout.profile.hour_ending
    if fold("ending") in fold(fields.layout.header_of("time")):
        return True
    local = moments["local"]
    is_midnight = (local == local.dt.truncate("1d")) & ~moments["is_day_end"]
    if fields.layout.match.kind == "schedule" and len(fields.layout.match.places["time"]) == 1:
        return False
    hours = fields.cells.parts("time")[1:]
    is_numbered_from_one = bool(hours) and hours[0].cast(pl.Int64, strict=False).min() == 1
    ends_with_24 = moments["is_day_end"].any() and local.min() != local.filter(moments["is_day_end"]).min()
    if is_midnight.any() or not (is_numbered_from_one or ends_with_24):
        return False
    fields.notices.append(Message("hour_ending"))
    return True


def _make_hourly(fields: Fields) -> None:
    values, verdicts = fields.values, fields.verdicts
    time = null_where(values["time"], ~verdicts.is_accepted)
    if not time.count():
        return
    step = _step(time) or _HOUR
    # A price may hold for a day; a day's peak is not an hour's demand.
    if (step > _HOUR and fields.layout.match.kind == "demand") or (step < _HOUR and _HOUR % step):
        raise GridrelError(Message("wrong_step", minutes=f"{step.total_seconds() / 60:g}"))
    frame = fields.cells.rows.select(
        "source", "row_number", time=time, **{n: v for n, v in values.items() if n != "time"}
    )
    figures = [name for name in values if name != "time"]
    is_first, is_new = frame.select(
        first=pl.struct("source", "time").is_first_distinct(),
        new=pl.struct("source", "time", *figures).is_first_distinct(),
    )
    verdicts.reject(~is_first & is_new, "conflicting_figure", value=fields.cells.written("time"))
    local = fields.moments["time"]["local"]
    is_off_the_hour = (local != local.dt.truncate("1h")) & verdicts.is_accepted
    if step < _HOUR or 0 < is_off_the_hour.sum() < verdicts.is_accepted.sum():
        _average_each_hour(
            fields, frame.with_columns(time=null_where(time, ~verdicts.is_accepted | ~is_first)), figures
        )
    hours = values["time"].filter(verdicts.is_accepted)
    missing = (hours.max() - hours.min()) // _HOUR + 1 - hours.n_unique()  # type: ignore[operator]
    if missing > 0 and frame["source"].n_unique() == 1:
        fields.notices.append(Message("missing_hours", count=int(missing)))


def _average_each_hour(fields: Fields, frame: pl.DataFrame, figures: list[str]) -> None:
    # Some zones are half an hour off UTC, and their hours with them.
    shift = ZoneInfo(fields.zone_of("time")).utcoffset(frame["time"].drop_nulls()[0]) or timedelta()
    hourly = frame.with_columns(time=(pl.col("time") + shift).dt.truncate("1h") - shift).select(
        "time",
        pl.col(figures).mean().over("source", "time"),
        first_row=pl.col("row_number").first().over("source", "time"),
    )
    fields.verdicts.skip(hourly["time"].is_null(), "repeated_row")
    is_later = hourly["first_row"] != frame["row_number"]
    fields.verdicts.skip(is_later, "averaged_into_hour", row=hourly["first_row"])
    fields.values.update(hourly.drop("first_row").to_dict())
    fields.notices.append(Message("averaged_to_hours"))


def _refuse_untimed_steps(fields: Fields) -> None:
    """With no time, rows are taken for hours; a column of dates that went unrecognised may say otherwise."""
    columns = {header: fields.cells.under(header).head(100) for header in fields.layout.unused()}
    clocks = {header: cells.str.extract(r"\d:(\d\d)") for header, cells in columns.items()}
    for header, cells in columns.items():
        days = cells.str.extract(r"(\d+[./-]\d+[./-]\d+)").drop_nulls()
        is_daily = len(days) > 1 and days.n_unique() == len(days) == len(cells)
        if is_daily or clocks[header].drop_nulls().n_unique() > 1:
            raise GridrelError(Message("unread_times", header=header))


def _measurements(fields: Fields) -> pl.Series:
    """Every other column's numbers, under its header in one spelling: 'H2, ppm' is h2_ppm."""
    layout = fields.layout
    texts = {
        "_".join(split_words(header.replace("%", " percent "))): fields.cells.under(header).str.strip_suffix(
            "%"
        )
        for header in layout.unused()
    }
    numbers = read_numbers(texts, dict.fromkeys(texts, 1), fields.conventions)
    numeric = {
        name: values for name, values in numbers.items() if 2 * values.count() >= texts[name].count() > 0
    }
    for name, values in numeric.items():
        is_unread = values.is_null() & texts[name].str.contains(r"\d")
        fields.verdicts.doubt(is_unread, "measurement_not_a_number", header=name, value=texts[name])
    rows = (
        {name: value for name, value in zip(numeric, row, strict=True) if value is not None}
        for row in zip(*numeric.values(), strict=True)
    )
    encoded = [json.dumps(row, ensure_ascii=False) if row else None for row in rows]
    return pl.Series(encoded, dtype=pl.String) if numeric else fields.cells.nulls
