"""What the caller knows about the files to be read."""

from dataclasses import dataclass, field
from pathlib import Path

from gridrel.model.errors import UsageError, check_choice
from gridrel.model.input_columns import STORED_KINDS
from gridrel.model.settings.input import InputSettings
from gridrel.model.zones import check_zone


@dataclass(frozen=True)
class ReadOptions:
    """Local times are read in `timezone`, else the profile's zone, else the workspace's, else UTC."""

    profile: str | None = None  # a name, or the path of a TOML file
    timezone: str | None = None
    workspace_timezone: str | None = None  # None while no workspace exists
    kind: str | None = None
    profiles_dir: Path | None = None
    settings: InputSettings = field(default_factory=InputSettings)

    def __post_init__(self) -> None:
        if self.kind is not None:
            check_choice("--kind", self.kind, STORED_KINDS)
        if self.timezone is not None:
            try:
                check_zone(self.timezone)
            except ValueError as error:
                raise UsageError(str(error)) from error
