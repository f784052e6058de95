"""Goes through the files in the order of loading, and records which earlier rows each replaces."""

from collections.abc import Iterator
from dataclasses import replace

import polars as pl
from polars import col

from gridrel.model.input_columns import UNTIMED_KINDS
from gridrel.model.zones import wall_clock
from gridrel.warehouse import edition_rules as rules
from gridrel.warehouse.counterparts import repeated_rows, with_counterparts
from gridrel.warehouse.edition_rules import File, Verdict
from gridrel.warehouse.store import Store

_ROW = ("source_id", "row_number")
_LEAST_TWINS = 2


def find_editions(store: Store, timezone: str) -> None:
    """Bring core.editions and core.edition_rows up to date with core.standing."""
    listed = store.query("editions/files", untimed_kinds=list(UNTIMED_KINDS), timezone=timezone)
    files = [File(**row) for row in listed.iter_rows(named=True)]
    # Logs come first, because a register follows the names that they use.
    for kind in sorted({file.kind for file in files}, key=lambda kind: (kind != "events", kind)):
        _Editions(store, [file for file in files if file.kind == kind], timezone).record()


class _Editions:
    """The files of one kind, and those of their rows that still count."""

    def __init__(self, store: Store, files: list[File], timezone: str) -> None:
        self._store, self._kind = store, files[0].kind
        self._files = {file.precedence: file for file in files}
        names = pl.Series([file.name for file in files])
        repeated = set(names.filter(names.is_duplicated())) & {file.name for file in files if file.is_pending}
        rows = store.query(
            "editions/events" if self._kind == "events" else "editions/other_kinds",
            table=f"raw.{self._kind}",
            kind=self._kind,
            namesakes=[file.precedence for file in files if file.name in repeated],
        )
        rows = rows if self._kind in UNTIMED_KINDS else rows.drop_nulls("start")
        rows = rows.with_columns(wall_clock(rows[edge], timezone) for edge in ("start", "end"))
        self._rows = {key[0]: part for key, part in rows.partition_by("precedence", as_dict=True).items()}

    def record(self) -> None:
        for file in list(self._files.values()):
            if file.is_pending and file.precedence in self._rows:
                for earlier, old in self._candidates(file):
                    self._apply(self._judge(old, earlier, file), old, earlier, file)

    def _candidates(self, later: File) -> Iterator[tuple[File, pl.DataFrame]]:
        """The last file of its name, and any other file that it has rows of."""
        files = (self._files[place] for place in self._rows if place < later.precedence)
        alike = [
            file
            for file in files
            if file.is_namesake(later) or (self._kind == "events" and file.layout == later.layout)
        ]
        if not alike:
            return
        last_namesake = max((file.precedence for file in alike if file.is_namesake(later)), default=None)
        earlier = pl.concat(self._rows[file.precedence] for file in alike)
        marked = with_counterparts(earlier, self._rows[later.precedence])
        is_proof = col("is_twin") & col("end").is_not_null() & col("revision").is_null()
        evidence = marked.group_by("precedence").agg(col("has_counterpart").any(), is_proof.sum())
        for place, has_counterpart, twins in evidence.sort("precedence").iter_rows():
            file = self._files[place]
            is_certain = place == last_namesake or later.rule or self._kind in UNTIMED_KINDS
            if twins >= _LEAST_TWINS or (file.is_namesake(later) and (has_counterpart or is_certain)):
                yield file, marked.filter(precedence=place)

    def _judge(self, old: pl.DataFrame, earlier: File, later: File) -> Verdict:
        new = self._rows[later.precedence]
        if self._kind in UNTIMED_KINDS:
            vanished = self._store.query("editions/vanished_assets")["asset"]
            verdict = rules.judge_register(old, new, later, vanished)
        else:
            verdict = rules.judge(old, new, earlier, later)
        if later.may_replace:
            return verdict
        return Verdict("separate", missing=verdict.removed | verdict.missing)

    def _apply(self, verdict: Verdict, old: pl.DataFrame, earlier: File, later: File) -> None:
        new, is_namesake = self._rows[later.precedence], later.is_namesake(earlier)
        old = old.with_columns(is_removed=verdict.removed, is_missing=verdict.missing & ~col("is_twin"))
        removed, remaining = old.filter("is_removed"), old.filter(~col("is_removed"))
        if remaining.is_empty():
            del self._rows[earlier.precedence]
        else:
            self._rows[earlier.precedence] = remaining.select(new.columns)
        if verdict.habit:
            self._files[later.precedence] = replace(later, habit=verdict.habit)

        edition = {"precedence": later.precedence, "kind": self._kind}
        from_day, to_day = verdict.days or (None, None)
        summary = {
            "earlier": earlier.precedence,
            "basis": verdict.basis,
            "habit": verdict.habit,
            "is_namesake": is_namesake,
            "is_whole": remaining.is_empty(),
            "is_renumbered": is_namesake and later.may_replace and rules.is_renumbered(remaining, new),
            "from_day": from_day,
            "to_day": to_day,
        }
        self._store.append("core.editions", pl.DataFrame([edition | summary]))
        fate = (
            pl.when(~col("is_removed"))
            .then(pl.when("is_missing").then(pl.lit("missing")))
            .when("is_repeated")
            .then(pl.lit(None if remaining.is_empty() else "repeated"))
            .when("has_counterpart")
            .then(pl.lit("changed"))
            .otherwise(pl.lit("removed"))
        )
        fates = old.select(*_ROW, fate=fate).drop_nulls()
        self._store.append("core.edition_rows", fates.join(pl.DataFrame([edition]), how="cross"))
        self._store.append("repeated_rows", repeated_rows(new, removed).select(_ROW))
