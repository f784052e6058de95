"""The settings behind the figures, as a table in words."""

from collections.abc import Iterator
from typing import Any

import polars as pl

from gridrel.model.answer import Answer
from gridrel.model.language import N_, _
from gridrel.model.settings.fields import field_at
from gridrel.model.settings.workspace import Settings
from gridrel.model.tables import TEXT, by_key
from gridrel.model.toml_edit import KeyPath, leaves
from gridrel.report.document import Block, Text, table
from gridrel.report.scope import Scope

# These change no figure, and the dashboard's may name its users.
_NOT_SHOWN = {"name", "language", "dashboard", "report"}
_MOST_ROWS = 40
_COLUMNS = by_key(
    (
        TEXT("part", N_("Part of the settings"), ""),
        TEXT("setting", N_("Setting"), ""),
        TEXT("value", N_("Value"), ""),
    )
)


def settings_table(scope: Scope) -> Iterator[Block]:
    """The fleet's own first, since the page has no room for those of every plant."""
    chosen = scope.workspace.settings.model_dump(by_alias=True, exclude_unset=True, exclude=_NOT_SHOWN)
    found = sorted(leaves(chosen), key=lambda leaf: len(leaf[0]) > 2)
    rows = [row for path, value in found if (row := _row(path, value, scope.currency))]
    answer = Answer(pl.DataFrame(rows, list(_COLUMNS), orient="row"), _COLUMNS)
    yield from table(_("Settings"), _("Settings"), answer, list(_COLUMNS), top=_MOST_ROWS)
    yield Text(_("All other settings are at their defaults."), "note")


def _row(path: KeyPath, value: Any, currency: str | None) -> tuple[str, str, str] | None:
    field = field_at(Settings, path)
    if not (text := field.written(value, is_grouped=True)):
        return None
    part = " › ".join(field.place[:-1]) or _("Company and period")
    return part, field.place[-1], f"{text} {field.label.unit_in(currency)}".strip()
