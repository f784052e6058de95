"""The [input] section of gridrel.toml."""

import codecs
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from gridrel.model.event_types import EventType
from gridrel.model.toml_file import StrictModel


def _check_encoding(name: str) -> str:
    try:
        b"text".decode(name, errors="ignore")
    except (LookupError, UnicodeError) as error:
        raise ValueError(f"'{name}' is not an encoding; try cp1251, cp1252, koi8-u or utf-8") from error
    return codecs.lookup(name).name


DateOrder = Literal["dmy", "mdy", "ymd"]
DecimalMark = Literal[".", ","]
Encoding = Annotated[str, AfterValidator(_check_encoding)]


class InputSettings(StrictModel):
    """What to do where a file does not speak for itself, and how large a file may be."""

    date_order: DateOrder | None = None
    decimal: DecimalMark | None = None
    encoding: Encoding | None = None
    types: dict[EventType, tuple[str, ...]] = Field(default_factory=dict)
    prefix_ids_with_plant: bool = False  # units such as TG-1 repeat across plants
    ignore_event_ids: bool = False  # request numbers restart each month or year

    max_file_mb: int = Field(default=4000, ge=1)
    max_unpacked_mb: int = Field(default=4000, ge=1)
    max_columns: int = Field(default=1000, ge=1)
    max_cell_characters: int = Field(default=50_000, ge=1, le=100_000)
