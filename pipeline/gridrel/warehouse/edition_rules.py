"""How a file stands to an earlier one, judged from their rows. See docs/reference/editions.md."""

from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from typing import Literal

import polars as pl
from polars import col

from gridrel.model.strays import own_months
from gridrel.warehouse.counterparts import TWIN, moved_rows

Basis = Literal["cumulative", "window", "separate"]

_FEW_ROWS = 2
_DAY = timedelta(days=1)
_NOTHING = pl.lit(False)


@dataclass(frozen=True)
class File:
    precedence: int
    kind: str
    is_pending: bool  # it is to be judged
    name: str
    folder: str | None  # None if it is not known, as for an upload
    layout: int
    rule: Basis | None  # from its profile
    may_replace: bool
    is_put_back: bool
    is_cut_short: bool
    covers_from: datetime | None
    covers_to: datetime | None
    habit: Basis | None  # how this log's editions have followed one another so far

    def is_namesake(self, other: "File") -> bool:
        return self.name == other.name and is_same_folder(self.folder, other.folder)


def is_same_folder(first: str | None, second: str | None) -> bool:
    return first is None or second is None or first == second


@dataclass(frozen=True)
class Verdict:
    """Which of the earlier rows go, and which stay although the later file seems to have dropped them."""

    basis: Basis
    removed: pl.Expr = _NOTHING
    missing: pl.Expr = _NOTHING
    habit: Basis | None = None
    days: tuple[date, date] | None = None  # of a window


@dataclass(frozen=True)
class _Reach:
    """The time that a file speaks of, without its stray rows."""

    is_stray: pl.Expr
    first_start: datetime
    opens: datetime  # the first end: a monthly export also lists what was carried in from earlier months
    last_start: datetime
    last_unplanned: datetime  # plans lie ahead, so this is the nearest to the day of the export

    @classmethod
    def of(cls, rows: pl.DataFrame) -> "_Reach":
        start = col("start")
        days = rows.group_by(day=start.dt.date()).agg(events=pl.len())
        first, after = (datetime.combine(month, time()) for month in own_months(days))
        is_stray = ~start.is_between(first, after, closed="left")
        edges = rows.filter(~is_stray).select(
            first_start=start.min(),
            opens=pl.min_horizontal(col("end").min(), start.max()),
            last_start=start.max(),
            last_unplanned=start.filter(~col("type").is_in(["planned", "maintenance"]))
            .max()
            .fill_null(start.max()),
        )
        return cls(is_stray, *edges.row(0))


def judge(old: pl.DataFrame, new: pl.DataFrame, earlier: File, later: File) -> Verdict:
    """`old` comes from `with_counterparts`."""
    if later.rule == "cumulative" and not later.is_cut_short:
        return Verdict("cumulative", pl.lit(True), habit="cumulative")
    if later.rule == "separate" or (_are_disjoint(old, new, "plant") and _are_disjoint(old, new, "asset")):
        return Verdict("separate")
    comparison = _Comparison(old, new, earlier, later)
    if later.covers_from and later.covers_to:
        return comparison.by_stated_days(later.covers_from, later.covers_to)
    if later.rule == "window":
        return comparison.as_window()
    return comparison.under_one_name() if later.is_namesake(earlier) else comparison.under_a_new_name()


class _Comparison:
    def __init__(self, old: pl.DataFrame, new: pl.DataFrame, earlier: File, later: File) -> None:
        self._old, self._new, self._earlier, self._later = old, new, earlier, later
        self._was, self._now = was, now = _Reach.of(old), _Reach.of(new)
        self._novel = new.join(old, on=TWIN, how="anti", nulls_equal=True)
        self._added = self._novel.filter(col("start") > was.last_unplanned).height
        self._has_grown = now.last_unplanned > was.last_unplanned or now.last_start > was.last_start
        self._kept, self._lacked = col("has_counterpart"), ~col("has_counterpart")
        if self._has_grown and earlier.habit != "cumulative":
            self._now = now = replace(now, opens=self._opening_after_late_entries())
        # Some exports cut an event at the first day that they cover.
        is_cut_at_start = self._has_grown and now.first_start == _month_of(now.first_start)
        self._clipped = self._kept & ~was.is_stray & (col("start") < now.first_start) & is_cut_at_start
        self._before = ~was.is_stray & (self._lacked & (col("start") < now.opens) | self._clipped)
        self._after = ~was.is_stray & self._lacked & (col("start") > now.last_start)
        self._inside = ~was.is_stray & ~self._before & ~self._after

    def under_one_name(self) -> Verdict:
        if not self._keeps(1 / 2, self._inside):
            return self._unrelated()
        dropped = self._count(self._before)
        if dropped and not self._were_deleted(dropped):
            return self.as_window()
        habit = self._earlier.habit or ("cumulative" if self._added > 1 and not dropped else None)
        if not self._count(self._after):
            return Verdict("cumulative", pl.lit(True), habit=habit)
        has_moved_back = _month_of(self._now.opens) < _month_of(self._was.opens) and habit != "cumulative"
        is_a_copy = self._later.is_put_back or self._count(col("is_twin")) > _FEW_ROWS or self._keeps(1 / 4)
        if (
            is_a_copy
            and self._keeps_a_finished_event()
            and not has_moved_back
            and not self._later.is_cut_short
        ):
            return Verdict("cumulative", pl.lit(True), habit=habit)
        is_explained = self._later.is_cut_short or (has_moved_back and habit is not None)
        return self._over_span(~self._after, self._after & (not is_explained), habit)

    def under_a_new_name(self) -> Verdict:
        """It may be an extract of some assets or types, or another office's log, so it must prove more."""
        is_of_its_kind = self._kept | pl.all_horizontal(
            col(name).is_in(self._new[name].unique().implode()) for name in ("asset", "type")
        )
        inside = self._inside & is_of_its_kind
        # A file that only lacks rows may be an extract or an older copy, unless they are very few.
        if self._novel.is_empty() and (lacked := self._count(self._lacked & is_of_its_kind)):
            is_nearly_all = lacked <= _FEW_ROWS and self._keeps(3 / 4) and not self._later.is_cut_short
            return Verdict("separate", missing=self._lacked & is_of_its_kind & is_nearly_all)
        if not self._keeps(3 / 4, inside):
            return Verdict("separate", missing=inside & self._lacked & self._keeps(1 / 2, inside))
        if self._count(self._before):
            return self._over_span(inside | self._kept & ~self._clipped)
        if (self._has_grown and not self._later.is_cut_short) or not self._count(self._after):
            return Verdict("cumulative", is_of_its_kind)
        is_nearly_all = self._count(self._after) <= _FEW_ROWS and not self._later.is_cut_short
        return self._over_span(is_of_its_kind & ~self._after, self._after & is_of_its_kind & is_nearly_all)

    def as_window(self) -> Verdict:
        in_its_days = self._novel.filter(
            col("start").is_between(self._now.opens - _DAY, self._was.last_start)
        )
        is_moved = pl.lit(moved_rows(self._old, in_its_days)) & (col("start") >= _month_of(self._now.opens))
        covered = self._inside | (self._kept | is_moved) & ~self._clipped
        # A mistyped date says nothing of where its row belongs, but the rows around it do.
        removed = covered | pl.when(~self._was.is_stray).then(covered).forward_fill().backward_fill()
        # The rows cannot tell a deletion at the window's edge from the window's own move.
        dropped = self._before & ~self._clipped & ~removed
        at_edge = dropped & (col("start") >= _month_of(self._now.opens))
        is_one_row = self._count(dropped) == 1 and self._earlier.habit is None
        is_by_months = self._count(at_edge) <= _FEW_ROWS and _month_of(self._was.opens) < _month_of(
            self._now.opens
        )
        doubted = (dropped & is_one_row) | (at_edge & is_by_months)
        return self._over_span(removed, doubted & (self._later.rule is None), "window")

    def by_stated_days(self, first: datetime, after: datetime) -> Verdict:
        is_covered = (col("start") >= first) & (col("end") <= after)
        is_its_asset = col("asset").is_in(self._new["asset"].unique().implode())
        removed = is_covered & (is_its_asset | self._keeps(1 / 2, is_covered))
        days = first.date(), (after - timedelta(hours=12)).date()
        return Verdict("window", removed, days=days) if self._count(removed) else Verdict("separate")

    def _opening_after_late_entries(self) -> datetime:
        """A row or two of a month that has otherwise dropped out do not bring that month into the window."""
        lacked = self._old.filter(~self._was.is_stray).select(
            "start", votes=pl.when(self._kept).then(-2).otherwise(1)
        )
        votes = pl.concat([lacked, self._novel.select("start", votes=-1)], how="vertical_relaxed")
        tally = (
            votes.group_by("start").agg(pl.sum("votes")).sort("start").with_columns(col("votes").cum_sum())
        )
        last_dropped, most = tally.row(tally["votes"].arg_max() or 0)
        first_end = self._new.filter(col("start") > last_dropped).select(pl.min("end")).item()
        has_dropped = most > 0 and first_end and self._count(self._kept)
        return max(self._now.opens, first_end) if has_dropped else self._now.opens

    def _were_deleted(self, dropped: int) -> bool:
        """Whether the first rows were deleted by hand, and did not fall out of a window that moved on."""
        habit, was, now = self._earlier.habit, self._was, self._now
        if dropped > _FEW_ROWS or self._count(self._clipped):
            return False
        if not self._has_grown:
            is_among_others = self._count(self._before & (col("start") > now.first_start)) > 0
            return not is_among_others and self._keeps_a_finished_event()
        if habit == "window" or not self._count(self._kept & (col("end") <= was.last_unplanned)):
            return False
        is_month_left = _month_of(was.opens) == _month_of(now.opens) < _month_of(was.last_unplanned)
        return habit == "cumulative" or (dropped == 1 and is_month_left and self._added > 1)

    def _unrelated(self) -> Verdict:
        """If it has as many other rows for the same assets and days, the two cannot both be right."""
        shared = self._inside & col("asset").is_in(self._new["asset"].unique().implode())
        rivals = self._new.filter(~self._was.is_stray).height
        if _are_disjoint(self._old, self._new, "plant"):
            return Verdict("separate")
        return Verdict("separate", missing=shared & self._lacked & (2 * rivals >= self._count(shared)))

    def _over_span(
        self, removed: pl.Expr, missing: pl.Expr = _NOTHING, habit: Basis | None = None
    ) -> Verdict:
        first = self._new.filter(col("end") == self._now.opens).select(pl.max("start")).item()
        days = (first or self._now.opens).date(), self._now.last_start.date()
        return Verdict("window", removed, missing, habit, days)

    def _keeps_a_finished_event(self) -> bool:
        """Any later export repeats what is still out, so that alone shows nothing."""
        return self._count(self._kept & col("end").is_not_null()) > 0

    def _keeps(self, share: float, rows: pl.Expr | None = None) -> bool:
        """Whether the later file still has this share of these rows, or of all."""
        total = self._old.height if rows is None else self._count(rows)
        return self._count(self._kept if rows is None else self._kept & rows) >= max(share * total, 1)

    def _count(self, rows: pl.Expr) -> int:
        return self._old.filter(rows).height


def judge_register(old: pl.DataFrame, new: pl.DataFrame, later: File, vanished: pl.Series) -> Verdict:
    """For a table with no times. `vanished` are the names that are no longer in any log."""
    names = old.select(col("asset").unique())
    is_accounted_for = col("asset").is_in(pl.concat([new["asset"], vanished]).implode())
    is_same = 2 * names.filter(is_accounted_for).height >= names.height
    is_other_plant = _are_disjoint(old, new, "plant") and _are_disjoint(old, new, "asset")
    if later.rule != "cumulative" and (later.rule or later.is_cut_short or is_other_plant or not is_same):
        return Verdict("separate")
    # A capacity or a count of customers that is overwritten with a dated one still holds before that date.
    dated = new.sort("valid_from").unique("asset", keep="first").drop_nulls("valid_from")
    begins, capacity_mw, customers_served = (
        col("asset").replace_strict(dated["asset"], dated[name], default=None)
        for name in ("valid_from", "capacity_mw", "customers_served")
    )
    differs = (col("capacity_mw") != capacity_mw) | (col("customers_served") != customers_served)
    is_earlier = (col("valid_from").fill_null(date.min) < begins) & differs
    return Verdict("cumulative", ~is_earlier.fill_null(False))


def is_renumbered(remaining: pl.DataFrame, new: pl.DataFrame) -> bool:
    """Whether the later export counts its events from 1 again, so that an id no longer names one event."""
    old_ids, new_ids = (rows.drop_nulls("event_id") for rows in (remaining, new))
    reused = old_ids.group_by("event_id").agg(pl.max("end"), pl.first("type"), pl.first("asset"))
    reused = reused.join(new_ids.group_by("event_id").agg(pl.min("start"), pl.first("asset")), on="event_id")
    is_other_event = (col("asset") != col("asset_right")) | (
        (col("start") - col("end") > timedelta(days=3)) & (col("type") != "planned")
    )
    fewest = min(old_ids["event_id"].n_unique(), new_ids["event_id"].n_unique())
    return reused.filter(is_other_event).height >= max(_FEW_ROWS, fewest / 2)


def _are_disjoint(old: pl.DataFrame, new: pl.DataFrame, column: str) -> bool:
    first, second = (set(rows[column].drop_nulls().unique()) for rows in (old, new))
    return bool(first and second) and first.isdisjoint(second)


def _month_of(moment: datetime) -> datetime:
    return datetime(moment.year, moment.month, 1)
