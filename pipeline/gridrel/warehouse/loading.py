"""Stores one load's rows in raw, and records what they changed."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from gridrel.model.batch import Batch, SourceTable
from gridrel.model.input_columns import ROW_KEYS
from gridrel.model.language import use_language
from gridrel.model.messages import Message
from gridrel.model.settings.workspace import Settings
from gridrel.warehouse.build import Rebuild, utc_now
from gridrel.warehouse.store import Store

_STORED_NAMES = {name: f"{name}_utc" for name in ("start", "end", "planned_end", "issued", "time")}


@dataclass(frozen=True)
class Reading:
    """How a load reads its files. The same bytes read in the same way need not be read again."""

    fingerprint: str
    is_explicit: bool  # the caller named a profile, zone or kind


@dataclass(frozen=True)
class Origin:
    """Which file this is."""

    sha256: str
    folder: str | None  # None if it is not known, as for an upload
    copy: int  # how many times these bytes have been put back in place of another edition


class Load:
    def __init__(
        self,
        store: Store,
        settings: Settings,
        reading: Reading,
        origins: Mapping[Path, Origin],
        on_progress: Callable[[str], None],
    ) -> None:
        self._store, self._reading, self._origins = store, reading, origins
        self._rebuild = Rebuild(store, settings, on_progress)
        ids = store.one("load/next_ids")
        self.load_id: int = ids["load_id"]
        self._first_source_id: int = ids["source_id"]
        self._next_event_key: int = ids["event_key"]
        self._kinds: set[str] = set()
        store.append("raw.loads", pl.DataFrame({"load_id": [self.load_id], "loaded_utc": [utc_now()]}))

    def add(self, batch: Batch) -> None:
        self._kinds.add(batch.kind)
        if batch.sources:
            sources = pl.DataFrame(
                [self._describe(source) for source in batch.sources], infer_schema_length=None
            )
            self._store.append("raw.sources", sources)
        self._store.append("raw.rows", self._with_source_id(batch.rows))
        records = self._with_source_id(batch.records).drop("duration_h", strict=False)
        if batch.kind == "events":
            records = records.with_columns(event_key=pl.int_range(pl.len()) + self._next_event_key)
            self._next_event_key += records.height
        self._store.append(f"raw.{batch.kind}", records.rename(_STORED_NAMES, strict=False))
        if batch.reported_days is not None:
            days = self._with_source_id(batch.reported_days).rename(_STORED_NAMES, strict=False)
            self._store.append("raw.reported_days", days)

    def finish(self) -> None:
        store, first = self._store, self._first_source_id
        store.run("load/counts", first_source_id=first)
        self._rebuild.finish()
        store.run("load/duplicates", first_source_id=first)
        for kind in self._kinds & ROW_KEYS.keys():
            key = [_STORED_NAMES.get(name, name) for name in ROW_KEYS[kind]]
            store.run("load/duplicates_of_kind", table=f"raw.{kind}", key=key, first_source_id=first)
        store.run("load/outcomes")
        store.run("load/counts", first_source_id=first)
        store.run(
            "load/changes" if self._rebuild.is_incremental else "load/first_changes", load_id=self.load_id
        )

    def _with_source_id(self, frame: pl.DataFrame) -> pl.DataFrame:
        source_id = pl.col("source").cast(pl.Int32) + self._first_source_id
        return frame.with_columns(source_id=source_id).drop("source")

    def _describe(self, source: SourceTable) -> dict[str, object]:
        origin = self._origins[source.path]
        return {
            "source_id": self._first_source_id + source.number,
            "load_id": self.load_id,
            "file": source.file,
            "member": source.file.partition(source.path.name)[2],
            "sheet": source.sheet,
            "kind": source.kind,
            "header": list(source.header),
            "file_sha256": origin.sha256,
            "folder": origin.folder,
            "copy": origin.copy,
            "edition_rule": source.edition_rule,
            "may_replace": True,
            "reading": self._reading.fingerprint,
            "is_reading_explicit": self._reading.is_explicit,
            "profile": source.profile,
            "timezone": source.timezone,
            "is_zone_assumed": source.is_zone_assumed,
            "overlap": source.overlap,
            "as_of_utc": source.as_of,
            "covers_from_utc": source.covers_from,
            "covers_to_utc": source.covers_to,
            "limits": list(map(_stored, source.limits)),
            "notices": list(map(_stored, source.notices)),
            **dict.fromkeys(("rows_accepted", "rows_duplicate", "rows_skipped", "rows_rejected"), 0),
        }


def undo_load(store: Store, settings: Settings, load_id: int, on_progress: Callable[[str], None]) -> None:
    """Stop counting a load. Its rows stay in raw, as the record of what was once reported."""
    rebuild = Rebuild(store, settings, on_progress)
    store.run("load/undo", load_id=load_id, now_utc=utc_now())
    rebuild.finish()


def record_confirmations(
    store: Store,
    settings: Settings,
    rows: pl.DataFrame,
    *,
    withdraw: bool,
    on_progress: Callable[[str], None],
) -> None:
    """Note that a person has checked these rows, or take that back."""
    rebuild = Rebuild(store, settings, on_progress)
    if withdraw:
        store.run("load/withdraw_confirmations", subjects=rows["subject"].to_list(), now_utc=utc_now())
    else:
        stamped = rows.with_columns(confirmed_utc=utc_now().replace(microsecond=0))
        store.append("raw.confirmations", stamped)
    rebuild.finish()


def _stored(message: Message) -> dict[str, str]:
    """A notice or limit in the form of a row's reason."""
    arguments = json.dumps(
        message.arguments,
        default=lambda inner: vars(inner) if isinstance(inner, Message) else str(inner),
        ensure_ascii=False,
    )
    with use_language("en"):
        return {"reason": str(message), "reason_code": message.code, "reason_arguments": arguments}
