"""The [risk] section of gridrel.toml."""

from typing import Annotated, Literal

from pydantic import Field

from gridrel.model.toml_file import StrictModel


class RiskSettings(StrictModel):
    """How assets are ranked by risk. A study carries its own horizon and clock."""

    horizon_months: int = Field(default=1, ge=1, le=600)
    clock: Literal["uptime", "life"] = "uptime"
    trend_months: int = Field(default=13, ge=1)  # back to the same month last year
    inspection_valid_years: float | None = Field(default=None, gt=0, le=100)
    # By class or asset: the cost of one failure, in place of that from [costs].
    consequence: dict[str, Annotated[float, Field(ge=0)]] = Field(default_factory=dict)
    rules: dict[str, str] = Field(default_factory=dict)  # by class: the name of its rule file
