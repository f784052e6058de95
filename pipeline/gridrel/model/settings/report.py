"""The [report] section of gridrel.toml."""

from pydantic import Field

from gridrel.model.toml_file import StrictModel


class ReportSettings(StrictModel):
    """The monthly report."""

    prepared_by: str | None = Field(default=None, max_length=120)
    approved_by: str | None = Field(default=None, max_length=120)
    # The page lists this many events, causes and the like; the workbook holds the rest.
    top: int = Field(default=10, ge=1, le=200)
