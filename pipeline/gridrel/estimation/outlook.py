"""The one model of what each asset will do next. Every figure that looks ahead is read from it.

An asset is there or not by its dates. While it is there, it is held by a stated outage, by one under way
that ends by its class's life table, or else is free to fail and be repaired at its own rates.
Arrays have a row for each asset and a column for each step of time.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl
from polars import col

from gridrel.estimation.durations import Durations
from gridrel.model.arrays import Floats, Integers
from gridrel.model.years import HOURS_PER_YEAR

KINDS = ("failure", "derating")


@dataclass(frozen=True)
class States:
    """Chances, and shares of the capacity, as means over each step. Losses are by kind and origin."""

    capacity_mw: Floats
    present: Floats
    free: Floats  # held by no outage that is known today
    running_share: Floats  # of the free time outside new outages
    reserve_share: Floats
    lost: Mapping[tuple[str, str], Floats]
    band_factor: Floats  # what turns a band's long-run chance into its chance in the step


@dataclass(frozen=True)
class Outlook:
    """`assets` has each one's rates and recent use, and `bands` its bands of forced derating.

    `stated` has the disjoint stretches ahead of which something is known, and `under_way` the outages whose
    end is not known.
    """

    assets: pl.DataFrame
    bands: pl.DataFrame
    stated: pl.DataFrame
    under_way: pl.DataFrame
    durations: Mapping[tuple[str, str], Durations]

    def states(self, from_h: Floats, to_h: Floats) -> States:
        ahead, forced, work = (from_h + to_h) / 2, col("forced_share"), col("work_share")
        absent, stated_out, stated_derated, in_work, added_mw = self._stated_means(
            from_h, to_h, col("is_absent"), forced == 1, forced * (forced < 1), work == 1, "added_mw"
        )
        held, held_derated, held_in_work = (self._held(kind, ahead) for kind in (*KINDS, "work"))
        present = 1 - absent
        released = np.maximum(1 - held - held_in_work, 0)
        free = released * np.maximum(present - stated_out - in_work, 0)
        running, reserve = self._use(ahead)
        odds = np.nan_to_num(self._column("failure_rate_per_h") * running / self._column("repair_rate_per_h"))
        new_out = free * odds / (1 + odds) * self._ramp("failure", ahead)
        up = free - new_out
        held_derated = np.minimum(held_derated, 1)
        still_whole = np.maximum(1 - held_derated - stated_derated, 0)
        band_factor = up * (running + reserve) * self._ramp("derating", ahead) * still_whole
        lost = {
            ("failure", "new"): new_out,
            ("failure", "under_way"): held * present,
            ("failure", "stated"): stated_out * released,
            ("derating", "new"): band_factor * self._column("derated_share"),
            ("derating", "under_way"): np.minimum(held_derated, 1 - stated_derated) * up,
            ("derating", "stated"): stated_derated * np.divide(up, present, 0 * up, where=present > 0),
        }
        return States(
            self._column("capacity_mw") + added_mw, present, free, running, reserve, lost, band_factor
        )

    def totals(self, horizon_h: float) -> pl.DataFrame:
        """The assets that are there for some of the horizon, with what is expected of each in it.

        `sound_h` is the service that an asset gives if it never fails. Each kind and origin of loss has its
        equivalent hours and energy. A kind's `remainder` lists the multiples of their mean that the hours
        still under way may come to, and then the chance of each.
        """
        steps = max(int(np.ceil(2 * np.log2(max(horizon_h, 1)))), 1) + 3
        edges = np.append(0, horizon_h * 2 ** (np.arange(1 - steps, 1) / 2))
        states, hours = self.states(edges[:-1], edges[1:]), np.diff(edges)
        up = states.free - states.lost["failure", "new"]
        figures = {
            "present_h": states.present @ hours,
            "sound_h": (states.free * states.running_share) @ hours,
            "service_h": (up * states.running_share) @ hours,
            "reserve_h": (up * states.reserve_share) @ hours,
        }
        for (kind, origin), share in states.lost.items():
            figures[f"{origin}_{kind}_h"] = share @ hours
            figures[f"{origin}_{kind}_mwh"] = (share * states.capacity_mw) @ hours
        table = self.assets.with_columns(
            *(pl.Series(name, values, nan_to_null=True) for name, values in figures.items()),
            *(self._remainders(kind, states.lost[kind, "under_way"], edges[1:]) for kind in KINDS),
            horizon_h=pl.lit(horizon_h, pl.Float64),
        )
        return table.filter(col("present_h") > 1e-6).with_columns(
            expected_failures=col("failure_rate_per_h") * col("service_h")
        )

    def window(self, from_h: float, to_h: float) -> pl.DataFrame:
        """The assets with their means over this time, as if each were there and free of stated outages: the
        share `held` by what is under way, and the `ramp` of new outages. `is_standing` is of today."""
        edges = from_h + (to_h - from_h) * np.append(0, np.geomspace(1e-4, 1, 28))
        ahead, weights = (edges[:-1] + edges[1:]) / 2, np.diff(edges) / (to_h - from_h)
        means = {"held_depth": self.held_depth}
        for kind in KINDS:
            held = np.minimum(self._held(kind, ahead), 1)
            means[f"held_{kind}"] = held @ weights
            free = np.maximum(1 - held, 1e-9) * weights
            means[f"{kind}_ramp"] = (self._ramp(kind, ahead) * free).sum(axis=1) / free.sum(axis=1)
        absent = self._stated_means(np.zeros(2), np.array([1, HOURS_PER_YEAR]), col("is_absent"))[0]
        table = self.assets.with_columns(**means, is_standing=absent[:, 0] < 0.5)
        return table.filter(absent[:, 1] < 1 - 1e-9)

    @cached_property
    def held_depth(self) -> Floats:
        """The share of each asset's capacity that deratings under way take now."""
        return np.minimum(self._held("derating", np.zeros(1))[:, 0], 1)

    def median_remainders(self, kind: str) -> pl.DataFrame:
        """The outages under way of one kind, each with the median `to_h` of its hours to come."""
        rows, ahead = self.under_way.filter(kind=kind), np.geomspace(1, 10 * HOURS_PER_YEAR, 200)
        medians = [
            np.interp(-0.5, -self.durations[name, kind].survival(age_h, ahead), ahead)
            for name, age_h in rows.select("asset_class", "age_h").iter_rows()
        ]
        return rows.with_columns(to_h=pl.Series(medians, dtype=pl.Float64))

    def places(self, rows: pl.DataFrame) -> Integers:
        """Where these rows' assets stand among the outlook's."""
        return np.array([self._places[name] for name in rows["asset_id"]], dtype=np.int64)

    @cached_property
    def _places(self) -> dict[str, int]:
        return {name: place for place, name in enumerate(self.assets["asset_id"])}

    def _use(self, ahead_h: Floats) -> tuple[Floats, Floats]:
        """The shares of free time in service and in reserve. The rest is work that is not known yet."""
        running, reserve = self._column("sound_share"), self._column("reserve_share")
        available = running + reserve
        running_part = np.divide(running, available, np.ones(available.shape), where=available > 0)
        left = 1 - self._unstated_work * self._ramp("work", ahead_h)
        return running_part * left, (1 - running_part) * left

    @cached_property
    def _unstated_work(self) -> Floats:
        """Each asset's usual share of time in work, less what the log already states for the year ahead."""
        edges = np.append(0, np.geomspace(12, HOURS_PER_YEAR, 12))
        [stated] = self._stated_means(edges[:1], edges[-1:], col("work_share") == 1)
        ramp = self._ramp("work", (edges[:-1] + edges[1:]) / 2) @ np.diff(edges)[:, None] / HOURS_PER_YEAR
        usual = 1 - self._column("sound_share") - self._column("reserve_share")
        return np.asarray(np.clip((usual - stated / ramp) / np.maximum(1 - stated, 1e-9), 0, 1))

    def _column(self, name: str) -> Floats:
        return np.asarray(self.assets[name].cast(pl.Float64).to_numpy()[:, None])

    def _stated_means(self, from_h: Floats, to_h: Floats, *values: pl.Expr | str) -> Floats:
        means = np.zeros((len(values), self.assets.height, from_h.size))
        if self.stated.height:
            places = self.places(self.stated)
            added_mw = self.stated["capacity_mw"].to_numpy() - self._column("capacity_mw")[places, 0]
            rows = self.stated.with_columns(added_mw=np.nan_to_num(added_mw))
            starts, ends = (rows[name].to_numpy()[:, None] for name in ("from_h", "to_h"))
            inside = np.maximum(np.minimum(ends, to_h) - np.maximum(starts, from_h), 0) / (to_h - from_h)
            for mean, value in zip(means, values, strict=True):
                np.add.at(mean, places, rows.select(value).to_numpy() * inside)
        return means

    def _held(self, kind: str, ahead_h: Floats) -> Floats:
        held = np.zeros((self.assets.height, ahead_h.size))
        for (name, own_kind), rows in self._open.items():
            if own_kind == kind:
                age, depth = (rows[column].to_numpy()[:, None] for column in ("age_h", "depth"))
                np.add.at(held, self.places(rows), depth * self.durations[name, kind].survival(age, ahead_h))
        return held

    @cached_property
    def _open(self) -> dict[tuple[str, ...], pl.DataFrame]:
        return self.under_way.partition_by("asset_class", "kind", as_dict=True)

    def _ramp(self, kind: str, ahead_h: Floats) -> Floats:
        ramp, classes = np.ones((self.assets.height, ahead_h.size)), self.assets["asset_class"].to_numpy()
        speed = np.ones((self.assets.height, 1))
        if kind == "failure":
            # As in a two-state Markov model, which settles at the rate λ + μ.
            rate = self._column("failure_rate_per_h") * self._column("sound_share")
            speed += np.nan_to_num(rate / self._column("repair_rate_per_h"))
        for (name, own_kind), durations in self.durations.items():
            if own_kind == kind:
                ramp[classes == name] = durations.ramp(speed[classes == name] * ahead_h)
        if kind == "failure":
            # Rates set by hand are taken at their word, from the first hour.
            ramp[(self.assets["source"] == "override").to_numpy()] = 1
        return ramp

    @staticmethod
    def _remainders(kind: str, held: Floats, ends_h: Floats) -> pl.Series:
        rows = np.flatnonzero(held[:, 0] > 0)
        still = np.minimum.accumulate(held[rows], axis=1)
        chances = -np.diff(still, axis=1, append=0) / still[:, :1]
        table = np.hstack([ends_h / (chances @ ends_h)[:, None], chances])
        place = pl.repeat(None, len(held), dtype=pl.Int64, eager=True).scatter(rows, np.arange(rows.size))
        return pl.Series(f"{kind}_remainder", table.tolist(), dtype=pl.List(pl.Float64)).gather(place)
