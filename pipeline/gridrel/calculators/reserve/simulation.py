"""Sequential Monte Carlo: years of outages in continuous time, against hourly demand."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from gridrel.calculators.reserve.demand import Demand
from gridrel.calculators.reserve.dispatch import discharge, interrupt
from gridrel.calculators.reserve.fleet import Fleet
from gridrel.calculators.reserve.outage_draws import OutageSampler, Quantile
from gridrel.calculators.reserve.shortfalls import TOLERANCE_MW, Spans, find_shortfalls
from gridrel.calculators.reserve.sizing import merit_order
from gridrel.model.arrays import Floats, Mask
from gridrel.model.contents import recent
from gridrel.model.errors import GridrelError
from gridrel.model.settings.reserve import Interruptible, Storage
from gridrel.model.years import HOURS_PER_YEAR

CVAR_LEVEL = 0.95
INDICES = ("lole_days", "lolh_h", "eens_mwh", "lolf")
# A batch small enough for the processor's cache. It depends only on the inputs, so a seed repeats.
_CELLS_A_BATCH = 600_000
_BLOCK_H = 4
_KEPT_SIMULATIONS = 8  # of about 20 MB at most
_MOST_OUTAGES_A_PASS = 2e7


@dataclass(frozen=True)
class Simulated:
    """`yearly` has a value for each pass through the demand; `events` one for each shortfall.

    `lole_days` is the loss in each day's peak hour, as in the exact calculation. `loss_days` counts
    the days with a loss at any time, and is larger.
    """

    yearly: dict[str, Floats]
    events: dict[str, Floats]

    def mean(self, name: str) -> float:
        return float(self.yearly[name].mean())

    def standard_error(self, name: str) -> float:
        values = self.yearly[name]
        return float(values.std(ddof=1)) / math.sqrt(len(values))

    def cvar_mwh(self) -> tuple[float, float]:
        """The mean unserved energy of the worst 5% of years, and its standard error."""
        energy = self.yearly["eens_mwh"]
        threshold = np.quantile(energy, CVAR_LEVEL, method="inverted_cdf")
        terms = threshold + np.maximum(energy - threshold, 0) / (1 - CVAR_LEVEL)
        return float(terms.mean()), float(terms.std(ddof=1)) / math.sqrt(len(energy))

    @property
    def years_with_loss(self) -> int:
        return int(np.count_nonzero(self.yearly["lolh_h"]))

    def figures(self, utilisation: float | None = None) -> dict[str, float | None]:
        """The means, each with its standard error. Give `utilisation` if the load was a constant peak."""
        means = {name: (self.mean(name), self.standard_error(name)) for name in self.yearly}
        hours, shortfalls = means["lolh_h"], means["lolf"]
        means["cvar_mwh"] = self.cvar_mwh()
        if utilisation is not None:
            energies = {"undersupply_mwh": means["eens_mwh"], "cvar_mwh": means["cvar_mwh"]}
            means = {
                name: (mean * utilisation, error * utilisation) for name, (mean, error) in energies.items()
            }
            means |= {
                "reliability": (1 - hours[0] / HOURS_PER_YEAR, hours[1] / HOURS_PER_YEAR),
                "lolf": shortfalls,
            }
        figures: dict[str, float | None] = {"duration_h": hours[0] / shortfalls[0] if shortfalls[0] else None}
        for name, (mean, error) in means.items():
            figures |= {name: mean, f"{name}_se": error}
        return figures

    def quantiles(self, level: float) -> dict[str, float]:
        """Of the length, depth and energy of a shortfall, and of a year's unserved energy."""
        columns = self.events | {"yearly_unserved_mwh": self.yearly["eens_mwh"]}
        return {name: float(np.quantile(values, level)) for name, values in columns.items() if len(values)}


def constant_demand(load_mw: float) -> Demand:
    return Demand(np.full(HOURS_PER_YEAR, load_mw))


def simulate_years(
    fleet: Fleet,
    demand: Demand,
    years: int,
    *,
    seed: int = 0,
    firm_mw: float | Floats = 0.0,
    repair_shapes: Mapping[str, Quantile] | None = None,
    storage: Sequence[Storage] = (),
    interruptible: Sequence[Interruptible] = (),
) -> Simulated:
    """Simulate `years` passes through the demand. Repairs are exponential unless a class has a shape."""
    is_peak, parts = _peak_hours(demand, firm_mw), []
    for size, spans in _shortfalls(fleet, demand, years, seed, firm_mw, repair_shapes, storage):
        before_mwh = np.bincount(spans.year, spans.mw * spans.length_h, size) / demand.years
        part = _tally(interrupt(spans, merit_order(interruptible), demand.years), size, demand, is_peak)
        part.yearly["interrupted_mwh"] = before_mwh - part.yearly["eens_mwh"]
        parts.append(part)
    return Simulated(
        {name: np.concatenate([part.yearly[name] for part in parts]) for name in parts[0].yearly},
        {name: np.concatenate([part.events[name] for part in parts]) for name in parts[0].events},
    )


@dataclass(frozen=True)
class Spent:
    """What the limits on interruptible consumers' hours do.

    `lost` is, for each index, the share that they take from the relief that the consumers would give with no
    limit. `parts` is how what is left divides among them, in merit order; empty if as with no limit.
    """

    lost: Mapping[str, float]
    parts: tuple[float, ...] = ()

    @classmethod
    def of(cls, none: Floats, limited: Floats, unlimited: Floats, relief_mwh: Floats) -> Self:
        """From the indices with no consumers, with their limits and with no limits."""
        lost = np.divide(
            limited - unlimited, none - unlimited, np.zeros(len(INDICES)), where=none > unlimited
        )
        parts = (relief_mwh / relief_mwh.sum()).tolist() if relief_mwh.sum() > 0 else ()
        return cls(dict(zip(INDICES, lost.clip(0, 1).tolist(), strict=True)), tuple(parts))

    def toward(self, other: "Spent", weight: float) -> "Spent":
        lost = {name: own + weight * (other.lost[name] - own) for name, own in self.lost.items()}
        pairs = zip(self.parts or other.parts, other.parts or self.parts, strict=True)
        return Spent(lost, tuple(own + weight * (theirs - own) for own, theirs in pairs))


@dataclass(frozen=True)
class ShortYears:
    """Simulated shortfalls, kept so that other reserves and contracts can be tried on the same years."""

    demand: Demand
    is_peak: Mask
    spans: Spans
    _found: dict[object, Spent] = field(default_factory=dict)

    def spent(
        self, added_mw: float, contracts: Sequence[Interruptible], most_spans: float = math.inf
    ) -> Spent:
        """From the first years, as many as hold `most_spans`."""
        if (key := (added_mw, repr(contracts), most_spans)) not in self._found:
            self._found[key] = self._spent(added_mw, contracts, most_spans)
        return self._found[key]

    def _spent(self, added_mw: float, contracts: Sequence[Interruptible], most_spans: float) -> Spent:
        def totals(short: Spans) -> Floats:
            shares = _shares(short, _opens_event(short), self.is_peak)
            return np.array([shares[name].sum() for name in INDICES])

        spans = _beyond(self.spans, added_mw, most_spans)
        left, left_mwh = spans, [spans.mw @ spans.length_h]
        for contract in merit_order(contracts):
            left = interrupt(left, [contract], self.demand.years)
            left_mwh.append(left.mw @ left.length_h)
        unlimited = _beyond(spans, sum(contract.mw for contract in contracts))
        return Spent.of(totals(spans), totals(left), totals(unlimited), -np.diff(left_mwh))


@recent(_KEPT_SIMULATIONS)
def short_years(
    fleet: Fleet, demand: Demand, firm_mw: float | Floats, most_years: int, cells: float
) -> ShortYears:
    """About `cells` hours and outages are simulated, with a fixed seed. Several tables ask for the same."""
    a_pass = (OutageSampler(fleet).outages_per_h + 1 / _BLOCK_H) * len(demand)
    years, done, parts = max(min(int(cells / a_pass), most_years), 20), 0, []
    for size, spans in _shortfalls(fleet, demand, years, 0, firm_mw):
        parts.append(vars(replace(spans, year=spans.year + done)).values())
        done += size
    whole = Spans(*map(np.concatenate, zip(*parts, strict=True)))
    return ShortYears(demand, _peak_hours(demand, firm_mw), whole)


def _beyond(spans: Spans, mw: float, most_spans: float = math.inf) -> Spans:
    """What is still short with so many MW more."""
    short = np.flatnonzero(spans.mw > mw + TOLERANCE_MW)
    if short.size > most_spans:
        short = short[spans.year[short] <= spans.year[short[int(most_spans)]]]
    taken = Spans(*(values.take(short) for values in vars(spans).values()))
    return replace(taken, mw=taken.mw - mw)


def _peak_hours(demand: Demand, firm_mw: float | Floats) -> Mask:
    load_mw, is_peak = demand.steps[1], np.zeros(len(demand), bool)
    is_peak[demand.daily_highest(load_mw[len(load_mw) // 2] - firm_mw)] = True
    return is_peak


def _shortfalls(
    fleet: Fleet,
    demand: Demand,
    years: int,
    seed: int,
    firm_mw: float | Floats,
    repair_shapes: Mapping[str, Quantile] | None = None,
    storage: Sequence[Storage] = (),
) -> Iterator[tuple[int, Spans]]:
    """In batches, each with its number of years."""
    if not fleet.has_durations:
        raise GridrelError("A simulation needs to know how long repairs take. Give mttr_h for every unit.")
    rng, sampler = np.random.default_rng(seed), OutageSampler(fleet, repair_shapes)
    outages_a_pass = sampler.outages_per_h * len(demand)
    if outages_a_pass > _MOST_OUTAGES_A_PASS:
        raise GridrelError(
            f"These units would have {outages_a_pass:,.0f} outages in each pass through the demand, "
            "too many to simulate. Check that mttf_h and mttr_h are in hours."
        )
    weights, load_mw = demand.steps
    margin_mw = fleet.capacity_mw + firm_mw - load_mw
    batch = max(int(_CELLS_A_BATCH / (outages_a_pass + sampler.units + len(demand))), 1)
    # Storage recharges from what is spare in each hour, so it needs them all.
    block_h = 1 if storage else _BLOCK_H
    for done in range(0, years, batch):
        size = min(batch, years - done)
        step = rng.choice(len(weights), size, p=weights) if len(weights) > 1 else np.zeros(size, np.int64)
        spans, out_mw = find_shortfalls(sampler.draw(size, len(demand), rng), margin_mw, step, block_h)
        if storage:
            spare_mw = margin_mw[step] - out_mw
            for store in storage:
                spans = discharge(spans, spare_mw, store)
        yield size, spans


def _opens_event(spans: Spans) -> Mask:
    opens = np.ones(spans.year.size, bool)
    opens[1:] = (spans.year[1:] > spans.year[:-1]) | (
        spans.start_h[1:] > (spans.start_h + spans.length_h)[:-1] + 1e-7
    )
    return opens


def _shares(spans: Spans, opens_event: Mask, is_peak: Mask) -> dict[str, Floats | Mask]:
    """What each span adds to each index."""
    return {
        "lole_days": spans.length_h * is_peak.take(spans.hour),
        "lolh_h": spans.length_h,
        "eens_mwh": spans.mw * spans.length_h,
        # A shortfall already running when the year opens began in the year before.
        "lolf": opens_event & (spans.start_h > 0),
    }


def _tally(spans: Spans, years: int, demand: Demand, is_peak: Mask) -> Simulated:
    def yearly(values: Floats | Mask) -> Floats:
        return np.bincount(spans.year, values, years) / demand.years

    opens_event, day = _opens_event(spans), np.searchsorted(demand.day_starts, spans.hour, "right")
    opens_day = (np.diff(spans.year, prepend=-1) > 0) | (np.diff(day, prepend=0) > 0)
    shares, firsts = _shares(spans, opens_event, is_peak), np.flatnonzero(opens_event)
    return Simulated(
        yearly={name: yearly(values) for name, values in (shares | {"loss_days": opens_day}).items()},
        events={
            "duration_h": np.add.reduceat(spans.length_h, firsts),
            "energy_mwh": np.add.reduceat(shares["eens_mwh"], firsts),
            "depth_mw": np.maximum.reduceat(spans.mw, firsts),
        },
    )
