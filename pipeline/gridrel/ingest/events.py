"""What only events need: types, losses and snapshots."""

import polars as pl

from gridrel.ingest.cells import each_distinct, null_where
from gridrel.ingest.event_times import set_event_times
from gridrel.ingest.fields import Fields
from gridrel.ingest.missing_columns import check_missing_columns
from gridrel.ingest.profiles import LOSS_COLUMNS
from gridrel.ingest.state_changes import end_states, running_words
from gridrel.ingest.statuses import doubt_statuses
from gridrel.ingest.vocabulary import TypeWord, fold, type_words
from gridrel.model.messages import Message


def finish_events(fields: Fields, as_of: pl.Series | None) -> None:
    profile = fields.layout.profile
    running = {"noncurtailing": running_words(profile)} if profile.state_changes else {}
    known = type_words(running, fields.conventions.settings.types, profile.types)
    _read_types(fields, known)
    set_event_times(fields)
    if profile.state_changes:
        end_states(fields)
    if as_of is not None:
        _read_snapshot(fields, as_of)
    verdicts, values = fields.verdicts, fields.values
    has_no_mw = pl.select(
        pl.all_horizontal(fields.get(name).is_null().alias(name) for name in LOSS_COLUMNS)
    ).to_series()
    code = values["type_code"]
    by_code = {word: _meaning(word, known) for word in code.drop_nulls().unique()}
    derating_words = [word for word, meaning in by_code.items() if meaning.is_derating]
    is_unknown = has_no_mw & fields.faults.is_loss_unknown
    verdicts.reject(has_no_mw & ~is_unknown & code.is_in(derating_words), "derating_without_mw", value=code)
    full_codes = [word for word, meaning in by_code.items() if meaning.is_full]
    values["is_full_by_code"], values["is_loss_unknown"] = code.is_in(full_codes), is_unknown
    if profile.ids_are_documents:
        values["is_document"] = fields.get("event_id").is_not_null()
    _read_shares(fields)
    doubt_statuses(fields)
    check_missing_columns(fields)


def withdrawals(fields: Fields) -> pl.Series:
    """The cancelled rows that say enough to find their event."""
    values = fields.values
    is_known = fields.get("event_id", pl.String()).is_not_null() | (
        values["start"].is_not_null() & values["type"].is_not_null()
    )
    is_document = fields.get("is_document", pl.Boolean()).fill_null(False)
    return values["is_cancelled"] & (is_document | (values["asset_id"].is_not_null() & is_known))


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
    by_rest = (1 - fields.get("available_share")).round(12)
    share = fields.get("lost_share").fill_null(by_rest)
    if (differs := ((share - by_rest).abs() > 0.02) & fields.verdicts.is_accepted).any():
        fields.verdicts.doubt(differs, "shares_differ", header=fields.layout.header_of("lost_share"))
        fields.limits.append(Message("log_shares_differ"))
    # All of it is a full outage, which needs no capacity to be known.
    fields.values["lost_share"] = null_where(share, (share == 1) & fields.get("mw_lost").is_null())
