"""One scheme at one time, with the costly parts that its methods and tables share built once."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from gridrel.calculators.schemes.boolean import Roots, TooLargeError, build_diagram
from gridrel.calculators.schemes.cases import Cases
from gridrel.calculators.schemes.chain import MAX_STATES
from gridrel.calculators.schemes.cut_sets import CutSets, minimal_cut_sets
from gridrel.calculators.schemes.diagram import Chances, Diagram
from gridrel.calculators.schemes.kolmogorov import UnsolvedError
from gridrel.calculators.schemes.markov import Markov
from gridrel.calculators.schemes.modular import top_diagram
from gridrel.calculators.schemes.power import NoPowerError, Power
from gridrel.model.arrays import Floats
from gridrel.model.messages import Message
from gridrel.model.scheme import Scheme, logic_of
from gridrel.model.years import HOURS_PER_YEAR

DRAWS = 2000
FEWEST_DRAWS = 200
# States may be left out of a chain while they hold no more than this share of the unavailability.
LEFT_OUT_SHARE = 1e-3
SETTLED_WITHIN = 1e-3
_NEGLIGIBLE_START_UP = 0.02
_YEAR_POINTS = 10

_MOST_DRAWN_TRANSITIONS = 6_000_000
_MOST_DRAWN_NODES = 100_000_000

Solver = Callable[[Cases], Chances]


def mean_times(from_h: float, to_h: float, points: int = _YEAR_POINTS) -> tuple[Floats, Floats]:
    """Times and weights for a mean. They crowd toward the start, where the chances move fastest."""
    nodes, weights = np.polynomial.legendre.leggauss(points)
    roots = (nodes + 1) / 2
    return from_h + (to_h - from_h) * roots**2, weights * roots


class Solution:
    def __init__(self, scheme: Scheme, time_h: float) -> None:
        self.scheme, self.logic, self.time_h = scheme, scheme.logic, time_h
        self.point = Cases(scheme, [time_h])
        self.diagram = top_diagram(self.logic)
        self._used = [scheme.elements[name] for name in self.diagram.elements]
        self.has_rates = all(element.probability is None for element in self._used)
        self.is_dynamic = any(gate.is_dynamic for gate in self.logic.gates.values())
        self._solvers: dict[object, Solver] = {}
        self._level_factors: dict[str, Floats] = {}

    @cached_property
    def cut_sets(self) -> CutSets:
        return minimal_cut_sets(self.diagram, self.logic)

    @cached_property
    def is_repairable(self) -> bool:
        failure, repair = self.point.rates(self.diagram.elements)
        return self.has_rates and bool(((repair > 0) | (failure == 0)).all())

    @cached_property
    def is_settled(self) -> bool:
        """Whether start-up is far enough behind for the figures to be those of the long run."""
        if not self.is_repairable:
            return False
        steady_cases = Cases(self.scheme, [math.inf])
        try:
            now, steady = (self.solver(self.best_method)(c).down[0, 0] for c in (self.point, steady_cases))
        except UnsolvedError:
            return False
        return math.isclose(now, steady, rel_tol=SETTLED_WITHIN)

    @cached_property
    def markov(self) -> Markov | Message:
        """The model, or why there is none."""
        fixed = [name for name in self.diagram.elements if self.scheme.elements[name].probability]
        coupled = self.logic.below(name for name, gate in self.logic.gates.items() if gate.is_dynamic)
        if fixed and (not self.is_dynamic or coupled.intersection(fixed)):
            name = next((name for name in fixed if name in coupled), fixed[0])
            return Message("no_rates", name=name)
        for own_only in (False, True):
            model = Markov(self.scheme, own_only=own_only)
            try:
                down = model.solve(model.diagram() if model.modules else self.diagram, self.point).down[0, 0]
            except (UnsolvedError, TooLargeError):
                if self.time_h == math.inf and not self.is_repairable:
                    return Message("no_steady_state")
                continue
            if model.left_out(self.point) <= LEFT_OUT_SHARE * down:
                return model
        largest = max(model.modules, key=lambda module: len(module.elements))
        return Message(
            "markov_too_large", name=list(largest.gates)[-1], count=len(largest.elements), states=MAX_STATES
        )

    @property
    def best_method(self) -> str:
        """The exact method that leaves out the least of what the file says."""
        return "markov" if self.is_dynamic and isinstance(self.markov, Markov) else "fault_tree"

    @cached_property
    def power(self) -> Power | Message:
        """The levels of power, or why they are unknown."""
        try:
            power = Power(self.scheme)
            self.power_diagram = build_diagram(self.logic, power)
        except NoPowerError as error:
            return error.message
        except TooLargeError:
            return Message("power_diagram_too_large")
        return power

    def known_power(self) -> Power:
        if isinstance(self.power, Message):
            raise NoPowerError(self.power.at(self.logic.where))
        return self.power

    def duties(self, power: Power) -> tuple[Floats, Floats]:
        """For each month of a year: the MW that the scheme should deliver, and for how many hours.

        A contract is delivered at `demand_mw` if there is one, and else evenly through its month.
        """
        demand_mw, delivery = self.scheme.demand_mw, self.scheme.delivery
        if not (delivery and delivery.months):
            return np.full(12, float(demand_mw or power.levels_mw[0])), np.full(12, HOURS_PER_YEAR / 12)
        mwh, hours = np.transpose(delivery.months)
        return (
            (np.full(12, float(demand_mw)), mwh / demand_mw) if demand_mw else ((mwh / hours).round(6), hours)
        )

    def monthly_shortfalls_mwh(self, power: Power) -> Floats:
        """Levels × months: what a month at each level of power leaves undelivered."""
        mw, hours = self.duties(power)
        return np.asarray(np.maximum(mw - np.array(power.levels_mw)[:, None], 0) * hours)

    def yearly_shortfalls_mwh(self, power: Power) -> Floats:
        return np.asarray(self.monthly_shortfalls_mwh(power).sum(axis=1))

    def year_factors(self, chances: Callable[[Cases], Floats]) -> Floats:
        """The mean of each chance over the mission's last year, as a multiple of its value at the end.

        They are 1 where start-up is over so soon that the year is as good as one of the long run.
        """
        at_end = chances(self.point)
        if not 0 < self.time_h < math.inf:
            return np.ones_like(at_end)
        times_h, weights = mean_times(max(self.time_h - HOURS_PER_YEAR, 0), self.time_h)
        try:
            mean = chances(Cases(self.scheme, times_h.tolist())) @ weights[:, None]
        except UnsolvedError:
            return np.full_like(at_end, np.nan)
        factors: Floats = np.divide(mean, at_end, out=np.ones_like(at_end), where=at_end > 0)
        is_settled = np.abs(mean - at_end).sum() <= 2 * _NEGLIGIBLE_START_UP * (1 - at_end[0, 0])
        return np.ones_like(factors) if is_settled else factors

    def level_factors(self, method: str, levels: Callable[[Cases], Floats]) -> Floats:
        """The `year_factors` of the method's levels of power."""
        if method not in self._level_factors:
            self._level_factors[method] = self.year_factors(levels)
        return self._level_factors[method]

    def solver(self, method: str, roots: Roots | None = None) -> Solver:
        """The exact chances of the top, or of other roots, by `fault_tree` or `markov`."""
        model = self.markov if method == "markov" and self.is_dynamic else None
        key = (model, roots)
        if key not in self._solvers:
            if isinstance(model, Markov):
                coupled = model.diagram(roots)
                self._solvers[key] = lambda cases: model.solve(coupled, cases)
            else:
                diagram = self._diagram_of(roots)
                self._solvers[key] = lambda cases: diagram.solve(cases.chances(diagram.elements))
        return self._solvers[key]

    def block_solver(self, method: str, names: Sequence[str]) -> Solver:
        """One diagram of all the blocks has no modules. Where it is too large, each block is solved alone."""
        try:
            return self.solver(method, lambda functions: [functions.down[name] for name in names])
        except TooLargeError:
            if method != "fault_tree":
                raise
        diagrams = [top_diagram(logic_of(name, self.logic.gates, self.logic.where)) for name in names]
        return lambda cases: Chances(
            *np.hstack([each.solve(cases.chances(each.elements)) for each in diagrams])
        )

    def drawn(self, method: str) -> Cases | None:
        """Draws of the fitted rates, as many as the method can afford; None if there is nothing to draw."""
        if not self.has_estimates:
            return None
        draws = min(DRAWS, _MOST_DRAWN_NODES // self.diagram.level.size)
        if method == "markov" and isinstance(self.markov, Markov):
            draws = min(draws, _MOST_DRAWN_TRANSITIONS // max(self.markov.transitions, 1))
        if draws < FEWEST_DRAWS:
            return None
        return self._all_draws if draws == DRAWS else Cases(self.scheme, [self.time_h], draws)

    @property
    def has_estimates(self) -> bool:
        return any(element.failure.gamma_shape or element.repair.gamma_shape for element in self._used)

    @cached_property
    def _all_draws(self) -> Cases:
        return Cases(self.scheme, [self.time_h], DRAWS)

    def _diagram_of(self, roots: Roots | None) -> Diagram:
        if roots is None:
            return self.diagram
        return self.power_diagram if isinstance(roots, Power) else build_diagram(self.logic, roots)

    def estimate(self, method: str, figures: Callable[[Cases], dict[str, Floats]]) -> dict[str, Floats]:
        """The figures at the rates' estimates, each with its 95% bounds. Undefined ones are NaN."""
        point, bounds = figures(self.point), None
        if (drawn := self.drawn(method)) is not None:
            try:
                bounds = {name: np.quantile(x, [0.025, 0.975], axis=-1) for name, x in figures(drawn).items()}
            except UnsolvedError:
                bounds = None
        estimates: dict[str, Floats] = {}
        for name, values in point.items():
            value = values[..., 0]
            low, high = bounds[name] if bounds else (value * np.nan, value * np.nan)
            # What depends on no fitted rate has no interval, rather than one of no width.
            low, high = np.where(low == high, np.nan, (low, high))
            estimates |= {name: value, f"{name}_low": low, f"{name}_high": high}
        return estimates
