"""What only events need: types, ends, shares and snapshots."""

import polars as pl

from gridrel.ingest.cells import each_distinct, null_where
from gridrel.ingest.fields import Fields
from gridrel.ingest.missing_columns import check_missing_columns
from gridrel.ingest.profiles import LOSS_COLUMNS
from gridrel.ingest.statuses import doubt_statuses
from gridrel.ingest.values.times import TIME
from gridrel.ingest.vocabulary import TypeWord, fold, type_words
from gridrel.model.messages import Message
from gridrel.model.years import HOURS_PER_YEAR

_LONGEST_H = 200 * HOURS_PER_YEAR


def finish_events(fields: Fields, as_of: pl.Series | None) -> None:
    known = type_words(fields.conventions.settings.types, fields.layout.profile.types)
    _read_types(fields, known)
    _set_utc_times(fields)
    if as_of is not None:
        _read_snapshot(fields, as_of)
    verdicts, values = fields.verdicts, fields.values
    has_no_mw = pl.select(
        pl.all_horizontal(fields.get(name).is_null().alias(name) for name in LOSS_COLUMNS)
    ).to_series()
    code = values["type_code"]
    derating_words = [word for word in code.drop_nulls().unique() if _meaning(word, known).is_derating]
    verdicts.reject(has_no_mw & code.is_in(derating_words), "derating_without_mw", value=code)
    _read_shares(fields)
    doubt_statuses(fields)
    check_missing_columns(fields)


def withdrawals(fields: Fields) -> pl.Series:
    """The cancelled rows that say enough to find their event."""
    values = fields.values
    is_known = fields.get("event_id", pl.String()).is_not_null() | (
        values["start"].is_not_null() & values["type"].is_not_null()
    )
    return values["is_cancelled"] & values["asset_id"].is_not_null() & is_known


def _meaning(word: str, known: dict[str, TypeWord]) -> TypeWord:
    return known.get(fold(word), TypeWord(""))


def _read_types(fields: Fields, known: dict[str, TypeWord]) -> None:
    code = fields.values["type_code"] = fields.values["type"]
    fields.values["type"] = each_distinct(code, lambda word: _meaning(word, known).type or None)
    fields.verdicts.reject(fields.values["type"].is_null(), "unknown_type", value=code)
    for word in code.filter(fields.verdicts.is_accepted).unique().sort():
        if (meaning := _meaning(word, known)).is_assumed:
            fields.notices.append(Message("type_assumed", word=word, type=meaning.type))
            fields.limits.append(Message("log_types_assumed"))


def _set_utc_times(fields: Fields) -> None:
    values, verdicts, cells = fields.values, fields.verdicts, fields.cells
    readings = {name: fields.utc(name) for name in fields.moments}
    start = readings["start"]["first"]
    end = cells.nulls.cast(TIME)
    if "end" in readings:
        first, second = readings["end"]
        # 03:40 to 03:10 on the night that the clocks go back is half an hour.
        end = second.zip_with(((first < start) & (second > first)).fill_null(False), first)
        # A start in the skipped hour moves forward, but not past an end that the file puts after it.
        is_overtaken = (start > end) & (readings["start"]["second"] < start)
        is_in_order = fields.moments["start"]["local"] <= fields.moments["end"]["local"]
        start = readings["start"]["second"].zip_with((is_overtaken & is_in_order).fill_null(False), start)
    if "duration_h" in values:
        hours = null_where(values["duration_h"], fields.is_still_out)
        is_too_long = hours > _LONGEST_H
        header = fields.layout.header_of("duration_h")
        verdicts.reject(is_too_long & end.is_null(), "duration_too_long", header=header, value=hours)
        seconds = (null_where(hours, is_too_long) * 3600).round().cast(pl.Int64)
        end = end.fill_null(
            pl.select(pl.lit(start) + pl.duration(seconds=pl.lit(seconds), time_unit="us")).to_series()
        )
    if (is_backwards := end < start).any():
        verdicts.reject(
            is_backwards, "end_before_start", end=cells.written("end"), start=cells.written("start")
        )
    values["start"], values["end"] = start, end
    if "end" in readings and (start == end).any():
        local = pl.concat([fields.moments[name]["local"] for name in ("start", "end")])
        if (local == local.dt.truncate("1d")).all():
            fields.limits.append(Message("log_dates_only"))
            fields.notices.append(Message("dates_only"))
    if "planned_end" in readings:
        values["planned_end"] = readings["planned_end"]["first"]
    for name in readings.keys() & {"start", "end"}:
        first, second = readings[name]
        if (first != second).any():
            written = cells.written(name)
            verdicts.doubt(second > first, "repeated_hour", value=written)
            verdicts.doubt(second < first, "skipped_hour", value=written)


def _read_snapshot(fields: Fields, as_of: pl.Series) -> None:
    """In a snapshot with no ids, an event is its asset and start, whatever its type later becomes."""
    values, places = fields.values, fields.layout.match.places
    if fields.get("event_id").is_null().all():
        values["event_id"] = values["start"].dt.to_string("%Y-%m-%d %H:%M:%SZ")
    if "end" in places and places.get("planned_end") == places["end"]:
        values["end"] = null_where(values["end"], values["end"] > as_of)


def _read_shares(fields: Fields) -> None:
    if fields.values.keys().isdisjoint(("lost_share", "available_share")):
        return
    share = fields.get("lost_share").fill_null((1 - fields.get("available_share")).round(12))
    # All of it is a full outage, which needs no capacity to be known.
    fields.values["lost_share"] = null_where(share, share == 1)
