"""Edits of the register are stored as a load, so that they trace to their rows and can be undone."""

from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import polars as pl

from gridrel.analysis.records.events import register
from gridrel.analysis.records.questions import AssetsQuestion
from gridrel.model.errors import GridrelError
from gridrel.model.input_columns import DTYPES, KINDS
from gridrel.model.messages import Message
from gridrel.model.selection import name_key
from gridrel.workspace.dry_run import preview_file
from gridrel.workspace.loading import load_files, read_options
from gridrel.workspace.session import Session

COLUMNS = {column.name: column for column in KINDS["assets"] if column.name != "valid_from"}
DATED = ("capacity_mw", "customers_served")
# In any other column, an empty cell keeps the earlier value.
_CLEARED_WHEN_EMPTY = ("retired", "is_retired_by_failure")
_PROFILE = 'kind = "assets"\nedition = "separate"\nprefix_ids_with_plant = false\n'

Cells = Mapping[str, Any]


def register_rows(session: Session) -> pl.DataFrame:
    """The columns that can be edited, and `is_registered`."""
    schema = {name: DTYPES[column.type] for name, column in COLUMNS.items()} | {"is_registered": pl.Boolean()}
    rows = register(session, AssetsQuestion()) if session.has_warehouse else pl.DataFrame(schema=schema)
    return rows.select(pl.col(name).cast(dtype) for name, dtype in schema.items())


def edited_rows(
    rows: pl.DataFrame, edits: Mapping[int, Cells], added: Sequence[Cells]
) -> list[dict[str, Any]]:
    """What to store: the changed cells, the new assets, and the assets that only the log knew."""
    stored, names = [], set(map(name_key, rows["asset_id"]))
    for number, old in enumerate(rows.iter_rows(named=True)):
        changed = {name: value for name, value in _typed(edits.get(number, {})).items() if value != old[name]}
        if "asset_id" in changed:
            raise GridrelError(Message("asset_renamed", name=old["asset_id"]))
        if "capacity_mw" in changed:
            changed["capacity_mw"] = changed["capacity_mw"] or 0.0  # how a register says "no MW"
        if any(value is None for name, value in changed.items() if name not in _CLEARED_WHEN_EMPTY):
            raise GridrelError(Message("cell_emptied", name=old["asset_id"]))
        if changed or not old["is_registered"]:
            stored.append(
                {name: old[name] for name in ("asset_id", "asset_class", *_CLEARED_WHEN_EMPTY)} | changed
            )
    for new in map(_typed, added):
        if not any(new.values()):
            continue
        if not (new.get("asset_id") and new.get("asset_class")):
            raise GridrelError(Message("new_asset_unnamed"))
        if name_key(new["asset_id"]) in names:
            raise GridrelError(Message("asset_exists", name=new["asset_id"]))
        names.add(name_key(new["asset_id"]))
        stored.append(new)
    return stored


def save_register(session: Session, rows: Sequence[Cells], valid_from: date | None) -> int:
    """Returns the load's number. `valid_from` dates the new capacities and customers."""
    frame = pl.DataFrame(rows, {name: DTYPES[column.type] for name, column in COLUMNS.items()})
    is_dated = pl.any_horizontal(pl.col(DATED).is_not_null())
    frame = frame.with_columns(valid_from=pl.when(is_dated).then(pl.lit(valid_from, pl.Date)))
    number = session.query("loads/known_files").height + 1 if session.has_warehouse else 1
    with TemporaryDirectory(prefix="gridrel-", ignore_cleanup_errors=True) as folder:
        file, profile = Path(folder, f"register-edit-{number}.parquet"), Path(folder, "register-editor.toml")
        # With the number in it, an edit that repeats an earlier one is still a new file.
        frame.write_parquet(file, metadata={"edit": str(number)})
        profile.write_text(_PROFILE, encoding="utf-8")
        (tried,) = preview_file(session, file, profile=profile)
        if tried.rows_skipped:
            name = rows[tried.reasons.filter(outcome="skipped")["first_row"][0] - 1]["asset_id"]
            raise GridrelError(Message("asset_not_a_name", name=name))
        counts = load_files(session, [file], read_options(session, profile), strict=True, is_upload=True)
    return int(counts["load"].item())


def _typed(cells: Cells) -> dict[str, Any]:
    """A browser sends dates as text, and may send empty text for an empty cell."""
    typed = {}
    for name, value in cells.items():
        if isinstance(value, str):
            value = value.strip() or None
        if name in COLUMNS:
            is_date = COLUMNS[name].type == "date" and isinstance(value, str)
            typed[name] = date.fromisoformat(value[:10]) if is_date else value
    return typed
