"""The [dashboard] section of gridrel.toml."""

from typing import Self

from pydantic import Field, model_validator

from gridrel.model.toml_file import StrictModel


class DashboardSettings(StrictModel):
    """Who may see the dashboard, and who may change the workspace through it."""

    allow_writes: bool | None = None  # unset: only when it is opened on the machine that runs it
    user_header: str | None = Field(default=None, pattern=r"^[A-Za-z0-9-]+$")  # set by a reverse proxy
    writers: tuple[str, ...] | None = None  # unset: everyone who is let in

    @model_validator(mode="after")
    def _writers_are_signed_in(self) -> Self:
        if self.writers is not None and self.user_header is None:
            raise ValueError("writers are known only through sign-in. Set user_header too")
        return self
