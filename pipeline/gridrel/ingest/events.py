"""What only events need: types, ends, shares and snapshots."""

import polars as pl

from gridrel.ingest.cells import each_distinct, without
from gridrel.ingest.fields import Fields
from gridrel.ingest.lacking import check_what_is_lacking
from gridrel.ingest.profiles import LOSS_COLUMNS
from gridrel.ingest.statuses import doubt_statuses
from gridrel.ingest.values.times import TIME
from gridrel.ingest.vocabulary import TypeWord, fold, type_words
from gridrel.model.language import N_, _

_LONGEST_H = 200 * 8760
_TYPE_ASSUMED = N_(
    "A word such as 'unplanned' was read in its commonest sense, which decides what counts as a failure. "
    "To settle it, list it under [input.types] in gridrel.toml."
)
_DATES_ALONE = N_(
    "A loaded log gives dates with no time of day, so its events that start and end on one day count no "
    "hours."
)


def finish_events(fields: Fields, as_of: pl.Series | None) -> None:
    known = type_words(fields.conventions.settings.types, fields.layout.profile.types)
    _read_types(fields, known)
    _place_in_time(fields)
    if as_of is not None:
        _read_snapshot(fields, as_of)
    verdicts, values = fields.verdicts, fields.values
    has_no_mw = pl.select(
        pl.all_horizontal(fields.get(name).is_null().alias(name) for name in LOSS_COLUMNS)
    ).to_series()
    derating_words = [
        word for word in values["type_code"].drop_nulls().unique() if _meaning(word, known).is_derating
    ]
    verdicts.reject(
        has_no_mw & values["type_code"].is_in(derating_words),
        _("{value} is a derating, but the row gives no MW."),
        _("Fill in the MW lost or available, and load the file again."),
        value=values["type_code"],
    )
    _read_shares(fields)
    doubt_statuses(fields)
    check_what_is_lacking(fields)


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
    fields.verdicts.reject(
        fields.values["type"].is_null(),
        _("The type '{value}' is not known."),
        _("Say what it means under [input.types] in gridrel.toml, or under [types] in a profile."),
        value=code,
    )
    for word in code.filter(fields.verdicts.is_accepted).unique().sort():
        if (meaning := _meaning(word, known)).is_assumed:
            message = _(
                "The type '{word}' was read as {type}. To settle it, list it under [input.types] in "
                "gridrel.toml, or under [types] in a profile."
            )
            fields.notices.append(message.format(word=word, type=meaning.type))
            fields.limits.append(_TYPE_ASSUMED)


def _place_in_time(fields: Fields) -> None:
    values, verdicts, cells = fields.values, fields.verdicts, fields.cells
    readings = {name: fields.utc(name) for name in fields.moments}
    start = readings["start"]["first"]
    end = cells.nothing.cast(TIME)
    if "end" in readings:
        first, second = readings["end"]
        # 03:40 to 03:10 on the night that the clocks go back is half an hour.
        end = second.zip_with(((first < start) & (second > first)).fill_null(False), first)
        # A start in the skipped hour moves forward, but not past an end that the file puts after it.
        is_overtaken = (start > end) & (readings["start"]["second"] < start)
        is_in_order = fields.moments["start"]["local"] <= fields.moments["end"]["local"]
        start = readings["start"]["second"].zip_with((is_overtaken & is_in_order).fill_null(False), start)
    if "duration_h" in values:
        hours = without(values["duration_h"], fields.is_still_out)
        is_too_long = hours > _LONGEST_H
        cause = _("{header} {value} is longer than any asset's life.")
        verdicts.reject(
            is_too_long & end.is_null(), cause, header=fields.layout.header_of("duration_h"), value=hours
        )
        seconds = (without(hours, is_too_long) * 3600).round().cast(pl.Int64)
        end = end.fill_null(
            pl.select(pl.lit(start) + pl.duration(seconds=pl.lit(seconds), time_unit="us")).to_series()
        )
    if (is_backwards := end < start).any():
        cause = _("End {end} is before start {start}.")
        verdicts.reject(is_backwards, cause, end=cells.written("end"), start=cells.written("start"))
    values["start"], values["end"] = start, end
    if "end" in readings and (start == end).any():
        local = pl.concat([fields.moments[name]["local"] for name in ("start", "end")])
        if (local == local.dt.truncate("1d")).all():
            fields.limits.append(_DATES_ALONE)
            fields.notices.append(
                _(
                    "The log gives dates with no time of day. Each is read as the midnight that begins it, "
                    "so an event that starts and ends on one day has no length."
                )
            )
    if "planned_end" in readings:
        values["planned_end"] = readings["planned_end"]["first"]
    for name in readings.keys() & {"start", "end"}:
        first, second = readings[name]
        if (first != second).any():
            written = cells.written(name)
            verdicts.doubt(
                second > first,
                _("{value} came twice as the clocks went back; it may be an hour off."),
                value=written,
            )
            verdicts.doubt(
                second < first,
                _("{value} was skipped as the clocks went forward; it may be an hour off."),
                value=written,
            )


def _read_snapshot(fields: Fields, as_of: pl.Series) -> None:
    """In a snapshot with no ids, an event is its asset and start, whatever its type later becomes."""
    values, places = fields.values, fields.layout.match.places
    if fields.get("event_id").is_null().all():
        values["event_id"] = values["start"].dt.to_string("%Y-%m-%d %H:%M:%SZ")
    if "end" in places and places.get("planned_end") == places["end"]:
        values["end"] = without(values["end"], values["end"] > as_of)


def _read_shares(fields: Fields) -> None:
    if fields.values.keys().isdisjoint(("lost_share", "available_share")):
        return
    share = fields.get("lost_share").fill_null((1 - fields.get("available_share")).round(12))
    # All of it is a full outage, which needs no capacity to be known.
    fields.values["lost_share"] = without(share, share == 1)
