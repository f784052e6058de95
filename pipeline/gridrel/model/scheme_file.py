"""The keys of a scheme file."""

import calendar
from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from gridrel.model.scheme import MAX_ELEMENTS
from gridrel.model.settings.costs import Amount, DatedPrices
from gridrel.model.toml_file import StrictModel, as_list
from gridrel.model.years import HOURS_PER_YEAR

# The block that a file's own [network] table becomes.
NETWORK = "network"

_Rate = Annotated[float, Field(ge=0, le=1e6, strict=True)]
_Hours = Annotated[float, Field(ge=1e-6, strict=True)]
_Share = Annotated[float, Field(ge=0, le=1, strict=True)]
_Megawatts = Annotated[float, Field(gt=0, le=1e9, strict=True)]
_Count = Annotated[int, Field(ge=1, le=MAX_ELEMENTS, strict=True)]
_Names = Annotated[list[str], Field(min_length=1)]

_COMMON_YEAR = 2001
_FAILURE_KEYS = ("failure_rate_per_h", "failure_rate_per_year", "mtbf_h")
_REPAIR_KEYS = ("repair_rate_per_h", "mttr_h")
_FORMS = ("series", "parallel", "of", "standby", "copy_of", "network")


class ElementEntry(StrictModel):
    failure_rate_per_h: _Rate | None = None
    failure_rate_per_year: _Rate | None = None
    mtbf_h: _Hours | None = None
    repair_rate_per_h: _Rate | None = None
    mttr_h: _Hours | None = None
    probability: _Share | None = None
    asset_id: str | None = None
    asset_class: str | None = None
    component: str | None = None
    failure_rate_factor: _Rate = 1
    capacity_mw: _Megawatts | None = None
    is_shared: bool = False

    @model_validator(mode="after")
    def _has_one_law(self) -> Self:
        for keys in (_FAILURE_KEYS, _REPAIR_KEYS, ("asset_id", "asset_class")):
            if len(given := self.given(*keys)) > 1:
                raise ValueError(f"{' and '.join(given)} are alternatives. Keep one")
        if self.component is not None and self.asset_class is None:
            raise ValueError("a component's rates are fitted by class. Give asset_class with it")
        if self.probability is not None:
            if self.is_fitted or self.given(*_FAILURE_KEYS, *_REPAIR_KEYS) or self.failure_rate_factor != 1:
                raise ValueError("probability stands in place of rates. Keep one or the other")
        elif not self.is_fitted and self.given_failure_rate is None:
            raise ValueError("it has no failure rate. Give failure_rate_per_h, asset_id or asset_class")
        elif not self.is_fitted and self.given_repair_rate is None:
            raise ValueError("it has no repair rate. Give mttr_h, or repair_rate_per_h (0 if never repaired)")
        return self

    @property
    def is_fitted(self) -> bool:
        return bool(self.given("asset_id", "asset_class"))

    @property
    def given_failure_rate(self) -> float | None:
        if self.failure_rate_per_year is not None:
            return self.failure_rate_per_year / HOURS_PER_YEAR
        return 1 / self.mtbf_h if self.mtbf_h else self.failure_rate_per_h

    @property
    def given_repair_rate(self) -> float | None:
        return 1 / self.mttr_h if self.mttr_h else self.repair_rate_per_h

    @property
    def failures_per_year(self) -> float | None:
        """This and the repair time are the given rates as a form shows them."""
        rate = self.given_failure_rate
        return None if rate is None else float(f"{rate * HOURS_PER_YEAR:.6g}")

    @property
    def repair_time_h(self) -> float | None:
        return float(f"{1 / self.given_repair_rate:.6g}") if self.given_repair_rate else None


class NetworkEntry(StrictModel):
    source: str | _Names
    sink: str | _Names
    links: Annotated[list[Annotated[list[str], Field(min_length=2)]], Field(min_length=1)]
    nodes: dict[str, str] = Field(default_factory=dict)

    @property
    def parts(self) -> list[str]:
        return [*(part for link in self.links for part in link[2:]), *self.nodes.values()]


class BlockEntry(StrictModel):
    series: _Names | None = None
    parallel: _Names | None = None
    of: _Names | None = None
    standby: _Names | None = None
    copy_of: str | None = None
    network: NetworkEntry | None = None
    at_least: _Count | None = None
    count: _Count | None = None
    capacity_mw: _Megawatts | None = None
    stops_when_down: bool = False
    repair_crews: _Count | None = None
    idle_failure_share: _Share | None = None

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        if len(self.given(*_FORMS)) != 1:
            raise ValueError(f"give exactly one of {', '.join(_FORMS)}")
        if self.count is not None and self.copy_of is None:
            raise ValueError("count goes with copy_of")
        if self.idle_failure_share is not None and self.standby is None:
            raise ValueError("idle_failure_share goes with standby")
        if self.of is not None and self.at_least is None:
            raise ValueError("say how many must work with at_least")
        if self.at_least is not None:
            if not self.given("of", "standby", "count"):
                raise ValueError("at_least goes with of, standby or count")
            if self.at_least > (members := self.count or len(self.parts)):
                raise ValueError(f"at_least is {self.at_least}, but the block has only {members} members")
        if self.network is None and len(set(self.parts)) < len(self.parts):
            twice = next(part for part in self.parts if self.parts.count(part) > 1)
            raise ValueError(f"'{twice}' is listed twice. For several of a kind, use copy_of with count")
        return self

    @property
    def parts(self) -> list[str]:
        if self.network is not None:
            return self.network.parts
        return self.series or self.parallel or self.of or self.standby or [str(self.copy_of)]


class CommonCauseEntry(StrictModel):
    elements: _Names
    beta: _Share


class SchemeLayout(StrictModel):
    """How elements are joined, whatever their rates."""

    top: str | None = None
    blocks: dict[str, BlockEntry] = Field(default_factory=dict)
    network: NetworkEntry | None = None

    @model_validator(mode="after")
    def _has_one_network_block(self) -> Self:
        if self.network is not None and NETWORK in self.blocks:
            raise ValueError(f"[network] is itself the block '{NETWORK}'. Rename [blocks.{NETWORK}]")
        return self

    @property
    def all_blocks(self) -> dict[str, BlockEntry]:
        return self.blocks | ({NETWORK: BlockEntry(network=self.network)} if self.network else {})


class Delivery(StrictModel):
    """What the scheme owes, and at whose prices a shortfall is valued."""

    contract_mwh: Annotated[tuple[Amount, ...], BeforeValidator(as_list)] | None = None
    warned_share: _Share = 0
    plant: str | None = None
    asset_class: str | None = None
    costs: DatedPrices = Field(default_factory=DatedPrices)

    @model_validator(mode="after")
    def _is_for_a_year(self) -> Self:
        if self.contract_mwh is not None and not (
            len(self.contract_mwh) in (1, 12) and any(self.contract_mwh)
        ):
            raise ValueError("contract_mwh is one figure for the year, or twelve from January, and not all 0")
        return self

    @property
    def months(self) -> list[tuple[float, float]]:
        """Each month's energy under the contract, with its hours; empty if there is no contract."""
        contract = self.contract_mwh or ()
        if len(contract) == 1:
            return [(contract[0] / 12, HOURS_PER_YEAR / 12)] * 12
        return [
            (mwh, 24.0 * calendar.monthrange(_COMMON_YEAR, month)[1]) for month, mwh in enumerate(contract, 1)
        ]


class SchemeFile(SchemeLayout):
    name: str | None = None
    include: list[str] = Field(default_factory=list)
    demand_mw: _Megawatts | None = None
    is_illustrative: bool = False
    elements: dict[str, ElementEntry] = Field(default_factory=dict)
    common_cause: dict[str, CommonCauseEntry] = Field(default_factory=dict)
    delivery: Delivery | None = None
