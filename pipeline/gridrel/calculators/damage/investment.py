"""A measure's yearly flows: what they are worth, how surely, and how that moves with their inputs."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl

from gridrel.calculators.damage.cash_flows import Appraisal, appraise, discount_factors
from gridrel.calculators.damage.layouts import LayoutGain
from gridrel.calculators.damage.remedies import (
    chance_avoided_losses_pay,
    chance_drawn_benefits_pay,
    chance_given_benefits_pay,
)
from gridrel.calculators.forecast.distribution import Source
from gridrel.model.arrays import Floats, Mask
from gridrel.model.measure import Measure

_SWINGS = {"benefits": 0.2, "investment": 0.2, "running_costs": 0.2, "discount_rate": 0.02}


@dataclass(frozen=True)
class Investment:
    measure: Measure
    upkeep_per_mw_year: float = 0
    avoided: Sequence[Source] = ()  # a year's losses, where the benefits are derived
    gain: LayoutGain | None = None  # in their place, of one layout over another

    @property
    def yearly_benefit(self) -> float | None:
        if self.gain:
            return self.gain.cost
        return sum(source.mean for source in self.avoided) if self.measure.is_derived else None

    @cached_property
    def costs(self) -> Floats:
        upkeep: Floats = np.where(self._is_working, self.upkeep_per_mw_year * self.measure.reserve_mw, 0.0)
        return upkeep + self.measure.yearly_costs

    @cached_property
    def benefits(self) -> Floats:
        derived = self.yearly_benefit
        return np.array(self.measure.benefits if derived is None else self._is_working * derived, dtype=float)

    @cached_property
    def appraisal(self) -> Appraisal:
        return appraise(self.costs, self.benefits, self.measure.discount_rate)

    def chance_pays(self) -> float | None:
        measure = self.measure
        stakes = (self.appraisal.present_costs, measure.benefit_uncertainty, measure.cost_uncertainty)
        if self.gain:
            annuity, drawn = float(self._discounts @ self._is_working), self.gain.drawn_costs
            return None if drawn is None else chance_drawn_benefits_pay(drawn * annuity, *stakes)
        if not measure.is_derived:
            return chance_given_benefits_pay(self.appraisal.present_benefits, *stakes)
        return chance_avoided_losses_pay(
            list(self.avoided), self._discounts[measure.first_benefit_year :], *stakes
        )

    def flows(self) -> pl.DataFrame:
        present = (self.benefits - self.costs) * self._discounts
        columns = {"cost": self.costs, "benefit": self.benefits, "discount_factor": self._discounts}
        return pl.DataFrame(
            columns | {"present_value": present, "running_npv": present.cumsum()}
        ).with_row_index("year")

    def sensitivity(self) -> pl.DataFrame:
        """The NPV with one input at a time moved down and up, the widest swing first."""
        rows = [
            (name, swing, self._moved(name, -swing), self._moved(name, 0), self._moved(name, swing))
            for name, swing in _SWINGS.items()
        ]
        rows.sort(key=lambda row: -abs(row[-1] - row[-3]))
        return pl.DataFrame(rows, ["input", "swing", "npv_if_lower", "npv", "npv_if_higher"], orient="row")

    def _moved(self, name: str, change: float) -> float:
        is_first_year = np.arange(self.measure.years) == 0
        is_moved = {"investment": is_first_year, "running_costs": ~is_first_year}.get(name, False)
        rates = [rate + change * (name == "discount_rate") for rate in self.measure.discount_rate]
        return appraise(
            self.costs * (1 + change * np.asarray(is_moved)),
            self.benefits * (1 + change * (name == "benefits")),
            rates,
        ).npv

    @property
    def _is_working(self) -> Mask:
        return np.arange(self.measure.years) >= self.measure.first_benefit_year

    @property
    def _discounts(self) -> Floats:
        return discount_factors(self.measure.discount_rate, self.measure.years)
