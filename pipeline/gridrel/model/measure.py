"""A measure file: what a remedy costs, and its benefits, the failures that it cuts, or its layout."""

from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from gridrel.model.settings.costs import Amount, Share
from gridrel.model.toml_file import StrictModel, as_list
from gridrel.model.years import HOURS_PER_YEAR

MAX_YEARS = 101


Names = Annotated[tuple[str, ...], BeforeValidator(as_list)]
Rates = Annotated[tuple[Share, ...], BeforeValidator(as_list), Field(min_length=1)]
Yearly = Annotated[tuple[Amount, ...], Field(max_length=MAX_YEARS)]
LossShare = Annotated[float, Field(ge=0, lt=1, strict=True)]


class Layout(StrictModel):
    scheme: str
    capital_cost: Amount
    yearly_cost: Amount = 0


class Measure(StrictModel):
    name: str | None = None
    discount_rate: Rates
    costs: Yearly = ()
    benefits: Yearly | None = None
    reserve_mw: Amount = 0
    cost_uncertainty: Share = 0
    benefit_uncertainty: Share = 0

    assets: Names = ()
    classes: Names = ()
    plants: Names = ()
    components: Names = ()
    causes: Names = ()
    failure_rate_cut: Share = 0
    repair_time_cut: Share = 0
    first_benefit_year: int = Field(default=1, ge=0, strict=True)

    layout: Layout | None = None
    instead_of: Layout | None = None
    life_years: int | None = Field(default=None, ge=1, lt=MAX_YEARS, strict=True)

    regained_mwh: Amount | None = None
    hours_of_use: float | None = Field(default=None, gt=0, le=HOURS_PER_YEAR + 24, strict=True)
    auxiliary_share: LossShare | None = None
    network_loss: LossShare | None = None

    @property
    def years(self) -> int:
        """How many years have a cash flow, year 0 included."""
        return len(self.yearly_costs)

    @property
    def yearly_costs(self) -> tuple[float, ...]:
        """Of a layout, what it costs more than the other. That can be below 0."""
        if not (self.layout and self.instead_of and self.life_years):
            return self.costs
        running = self.layout.yearly_cost - self.instead_of.yearly_cost
        working = (running * (year >= self.first_benefit_year) for year in range(self.life_years + 1))
        capital = self.layout.capital_cost - self.instead_of.capital_cost
        return tuple(cost + capital * (year == 0) for year, cost in enumerate(working))

    @property
    def is_derived(self) -> bool:
        return self.benefits is None

    @model_validator(mode="after")
    def _has_one_kind_of_benefit(self) -> Self:
        has_cut = self.failure_rate_cut > 0 or self.repair_time_cut > 0
        has_scope = any((self.assets, self.classes, self.plants, self.components, self.causes))
        if of_layouts := self.given("layout", "instead_of", "life_years"):
            if len(of_layouts) < 3:
                raise ValueError("to compare two layouts, give layout, instead_of and life_years")
            if self.costs or has_cut or has_scope or not self.is_derived:
                raise ValueError(
                    "the costs and benefits follow from the two layouts. Remove those given, and any cuts"
                )
        elif self.is_derived and not has_cut:
            raise ValueError("the measure brings nothing. Give benefits, failure_rate_cut or repair_time_cut")
        if not self.is_derived and (has_cut or has_scope):
            raise ValueError(
                "benefits are both given and derived. Remove benefits, or the assets and their cuts"
            )
        if self.is_derived and self.regained_mwh is not None:
            raise ValueError("regained_mwh follows from the cuts. Remove it")
        return self

    @model_validator(mode="after")
    def _years_agree(self) -> Self:
        if not self.years:
            raise ValueError("costs is missing or empty. Give one figure a year, year 0 first")
        if self.benefits is not None and len(self.benefits) != self.years:
            raise ValueError(
                f"costs has {self.years} years and benefits has {len(self.benefits)}. "
                "Give both for every year, year 0 first, with 0 where there is none"
            )
        if len(self.discount_rate) not in (1, self.years - 1, self.years):
            raise ValueError(
                f"discount_rate has {len(self.discount_rate)} values for {self.years} years of costs. "
                "Give one rate, or one a year"
            )
        if self.layout and self.first_benefit_year >= self.years:
            raise ValueError("first_benefit_year is after life_years. Correct one of them")
        if self.is_derived and self.first_benefit_year >= self.years:
            raise ValueError(
                f"costs ends before year {self.first_benefit_year}, when the benefits begin. "
                "Give a cost, even 0, for every year of the measure's life"
            )
        return self
