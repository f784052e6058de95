"""Profiles: how one source's files map onto the standard columns."""

from functools import cache
from importlib import resources
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from gridrel.ingest.options import ReadOptions
from gridrel.ingest.units import factor_for, split_unit
from gridrel.model.errors import GridrelError, suggestion
from gridrel.model.event_types import EventType
from gridrel.model.input_columns import KINDS, InputColumn
from gridrel.model.messages import Message
from gridrel.model.settings.input import DateOrder, DecimalMark, Encoding
from gridrel.model.toml_file import StrictModel, check_model, parse_toml, read_toml
from gridrel.model.zones import check_zone

# Columns that only a profile can name.
PROFILE_COLUMNS = (
    InputColumn("planned_end", "time", "In a snapshot, when an open event is due to end"),
    InputColumn("power_percent", "number", "The day's output; runs of days below 100 become events"),
)
# A loss in per cent of capacity, by the column that gives the same in MW.
SHARE_OF = {"mw_lost": "lost_share", "mw_available": "available_share"}
LOSS_COLUMNS = (*SHARE_OF, "net_available_mw", *SHARE_OF.values())
_SHARE_COLUMNS = (
    InputColumn("lost_share", "number", "Share of capacity lost"),
    InputColumn("available_share", "number", "Share of capacity left by this event"),
)
_KINDS_THAT_NAME_ASSETS = ("aliases", "performance", "schedule", "inspections")


def _as_text(value: Any) -> Any:
    return str(value) if not isinstance(value, list | dict) else value


def _check_pattern(pattern: str) -> str:
    if pattern.count("{}") != 1:
        raise ValueError(f"'{pattern}' must hold {{}} once, where the value stands, as in \"Unit: {{}}\"")
    return pattern


Pattern = Annotated[str, AfterValidator(_check_pattern)]
Text = Annotated[str, BeforeValidator(_as_text)]
Texts = Annotated[tuple[Text, ...], BeforeValidator(lambda v: v if isinstance(v, list | tuple) else [v])]
Days = Annotated[int, Field(ge=1, le=3660)]


class Snapshot(StrictModel):
    """Each file is the state of the log at one moment."""

    as_of: str  # the words above the header that the moment follows
    covers_days: Days | None = None


class OtherLayout(StrictModel):
    """What differs in some of the source's files."""

    columns: dict[str, Texts]
    covers_days: Days | None = None


class Profile(StrictModel):
    kind: str | None = None
    files: str | None = None
    sheet: str | None = None
    records: str | None = None
    header: bool = True
    encoding: Encoding | None = None
    timezone: Annotated[str, AfterValidator(check_zone)] | None = None
    date_order: DateOrder | None = None
    date_format: str | None = None
    decimal: DecimalMark | None = None
    round_to_minute: bool = False
    hour_ending: bool | None = None
    period_minutes: Annotated[int, Field(ge=1, le=1440)] | None = None
    end_day_included: bool | None = None
    state_changes: bool | None = None
    running: Texts = ()
    daily_window: bool | dict[str, Texts] | None = None
    overlap: Literal["add", "deepest", "gads"] | None = None
    edition: Literal["cumulative", "window", "separate"] | None = None
    prefix_ids_with_plant: bool | None = None
    ignore_event_ids: bool | None = None
    ids_are_documents: bool = False
    limits: Texts = ()
    fill_down: Texts = ()
    columns: dict[str, Texts] = Field(default_factory=dict)
    units: dict[str, str] = Field(default_factory=dict)
    types: dict[EventType, Texts] = Field(default_factory=dict)
    rename: dict[str, dict[str, Text]] = Field(default_factory=dict)
    keep: dict[str, Texts] = Field(default_factory=dict)
    defaults: dict[str, Text] = Field(default_factory=dict)
    from_title: dict[str, Pattern] = Field(default_factory=dict)
    from_file_name: dict[str, Pattern] = Field(default_factory=dict)
    from_sheet_name: dict[str, Pattern] = Field(default_factory=dict)
    from_heading_row: dict[str, Text] = Field(default_factory=dict)
    types_by_column: dict[EventType, Texts] = Field(default_factory=dict)
    snapshot: Snapshot | None = None
    layouts: tuple[OtherLayout, ...] = ()

    @model_validator(mode="after")
    def _names_are_known(self) -> Self:
        if self.kind is not None and self.kind not in KINDS:
            raise ValueError(f"'{self.kind}' is not a kind.{suggestion(self.kind, KINDS)}")
        kinds = [self.kind] if self.kind else KINDS
        known = {column.name for kind in kinds for column in readable_columns(kind)}
        other_layouts = (name for layout in self.layouts for name in layout.columns)
        for name in (
            *self.columns,
            *self.units,
            *self.rename,
            *self.given_elsewhere(),
            *self.fill_down,
            *other_layouts,
        ):
            if name not in known:
                raise ValueError(f"'{name}' is not a standard column.{suggestion(name, known)}")
        for name, spelling in self.units.items():
            rest, unit = split_unit(spelling)
            is_fitting = any(factor_for(each, unit) for each in (name, SHARE_OF.get(name, name)))
            if rest or unit is None or not is_fitting:
                raise ValueError(f"'{spelling}' is not a unit of {name}. Correct it under [units]")
        return self

    def in_each_layout(self) -> list["Profile"]:
        profiles: list[Profile] = [self]
        for layout in self.layouts:
            changes: dict[str, Any] = {"columns": self.columns | layout.columns}
            if self.snapshot and layout.covers_days:
                changes["snapshot"] = Snapshot(as_of=self.snapshot.as_of, covers_days=layout.covers_days)
            profiles.append(self.model_copy(update=changes))
        return profiles

    def named_headers(self) -> list[str]:
        named = [header for headers in self.columns.values() for header in headers]
        by_type = [header for headers in self.types_by_column.values() for header in headers]
        windows = self.daily_window if isinstance(self.daily_window, dict) else ()
        return list(dict.fromkeys([*named, *self.keep, *windows, *self.from_heading_row.values(), *by_type]))

    def given_elsewhere(self) -> set[str]:
        """The standard columns that need no column of their own."""
        by_type = ("type", "mw_lost") if self.types_by_column else ()
        places = (self.from_title, self.from_file_name, self.from_sheet_name, self.from_heading_row)
        return {*self.defaults, *by_type}.union(*places)


def readable_columns(kind: str) -> tuple[InputColumn, ...]:
    """The kind's columns that a file may hold."""
    own = tuple(column for column in KINDS[kind] if not column.is_derived)
    if kind in _KINDS_THAT_NAME_ASSETS:
        return (*own, InputColumn("plant", "text", "Tells apart units of one name; it is not stored"))
    return own + _SHARE_COLUMNS + PROFILE_COLUMNS if kind == "events" else own


@cache
def built_in_profiles() -> dict[str, Profile]:
    files = sorted((resources.files("gridrel_data") / "profiles").iterdir(), key=lambda file: file.name)
    return {
        file.name.removesuffix(".toml"): check_model(
            parse_toml(file.read_bytes(), file.name), Profile, file.name
        )
        for file in files
    }


def workspace_profiles(options: ReadOptions) -> dict[str, Profile]:
    return {name: read_toml(path, Profile) for name, path in _workspace_files(options).items()}


def named_profile(name: str, options: ReadOptions) -> tuple[str, Profile]:
    """The profile that --profile names: a file, one of the workspace's, or a built-in one."""
    path, own = Path(name), _workspace_files(options)
    if path.suffix.lower() == ".toml" and path.is_file():
        return path.stem, read_toml(path, Profile)
    short = name.removesuffix(".toml")
    if short in own:
        return short, read_toml(own[short], Profile)
    if name.lower() in built_in_profiles():
        return name.lower(), built_in_profiles()[name.lower()]
    if path.is_file():
        return path.stem, read_toml(path, Profile)
    raise GridrelError(
        Message("no_such_profile", name=name, known=", ".join(sorted({*own, *built_in_profiles()})))
    )


def _workspace_files(options: ReadOptions) -> dict[str, Path]:
    paths = sorted(options.profiles_dir.glob("*.toml")) if options.profiles_dir else []
    return {path.stem: path for path in paths if not path.name.startswith((".", "~"))}
