"""The [statistics] section of gridrel.toml."""

from datetime import date
from itertools import pairwise
from typing import Annotated, Self

from pydantic import Field, field_validator, model_validator

from gridrel.model.toml_file import StrictModel

Amount = Annotated[float, Field(ge=1e-12, le=1e12)]


class GivenRates(StrictModel):
    """λ and μ from outside the log, each as a rate or as a mean time."""

    failure_rate_per_h: Amount | None = None
    mtbf_h: Amount | None = None
    repair_rate_per_h: Amount | None = None
    mttr_h: Amount | None = None

    @model_validator(mode="after")
    def _one_form_each(self) -> Self:
        if self.failure_rate_per_h and self.mtbf_h:
            raise ValueError("failure_rate_per_h and mtbf_h say the same thing. Keep one")
        if self.repair_rate_per_h and self.mttr_h:
            raise ValueError("repair_rate_per_h and mttr_h say the same thing. Keep one")
        if self.failure_rate is None and self.repair_rate is None:
            raise ValueError("no rate is given. Add mtbf_h or mttr_h")
        return self

    @property
    def failure_rate(self) -> float | None:
        return 1 / self.mtbf_h if self.mtbf_h else self.failure_rate_per_h

    @property
    def repair_rate(self) -> float | None:
        return 1 / self.mttr_h if self.mttr_h else self.repair_rate_per_h


class Prior(GivenRates):
    """What was believed of a class before its log; `weight` is how many failures that belief is worth."""

    weight: float = Field(default=2, ge=0.01, le=1e6)


class StatisticsSettings(StrictModel):
    """Priors and overrides of the fitted rates."""

    min_failures: int = Field(default=5, ge=2)
    alert_level: float = Field(default=0.95, ge=0.5, le=0.9999)
    derating_band_edges: tuple[Annotated[float, Field(gt=0, lt=1)], ...] = (0.25, 0.5)
    register_from: Annotated[date, Field(ge=date(1900, 1, 1), le=date(2200, 1, 1))] | None = None
    priors: dict[str, Prior] = Field(default_factory=dict)
    class_overrides: dict[str, GivenRates] = Field(default_factory=dict)
    asset_overrides: dict[str, GivenRates] = Field(default_factory=dict)

    @field_validator("derating_band_edges")
    @classmethod
    def _edges_rise(cls, edges: tuple[float, ...]) -> tuple[float, ...]:
        if any(lower >= upper for lower, upper in pairwise(edges)):
            raise ValueError("each edge must be above the one before")
        return edges
