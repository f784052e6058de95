"""A person's word that a doubted row is right."""

from collections.abc import Sequence
from pathlib import PurePath

import polars as pl
from polars import col

from gridrel.analysis.records.quality import confirmations, findings
from gridrel.model.errors import GridrelError
from gridrel.model.messages import Message
from gridrel.warehouse.loading import record_confirmations
from gridrel.workspace.session import Session


def confirm_rows(
    session: Session,
    file: str,
    rows: Sequence[int],
    sheet: str | None,
    load: int | None,
    remark: str | None,
    *,
    withdraw: bool,
) -> pl.DataFrame:
    """Returns the rows that were confirmed, or whose confirmation was withdrawn."""
    listed = confirmations(session) if withdraw else findings(session).drop_nulls("subject")
    name = col("file").str.to_lowercase()
    chosen = listed.filter(name.is_in([file.lower(), PurePath(file).name.lower()]), col("row").is_in(rows))
    if sheet is not None:
        chosen = chosen.filter(col("sheet").str.to_lowercase() == sheet.lower())
    if load is not None:
        chosen = chosen.filter(load=load)
    if absent := sorted(set(rows) - set(chosen["row"])):
        raise GridrelError(Message("not_confirmed" if withdraw else "not_doubted", file=file, rows=absent))
    if chosen.select("row", "sheet", "load").n_unique() > len(set(rows)):
        raise GridrelError(Message("row_not_unique", file=file))
    if not withdraw and "stray_date" in chosen["finding"]:
        session.notify(Message("confirmed_stray"))
    chosen = chosen.unique("subject", maintain_order=True)
    stored = chosen.select(
        "subject",
        "file",
        "sheet",
        "asset_id",
        load_id="load",
        row_number="row",
        remark=pl.lit(remark, pl.String),
    )
    with session.writing() as store:
        record_confirmations(
            store, session.plain_settings, stored, withdraw=withdraw, on_progress=session.progress
        )
    return chosen if withdraw else confirmations(session).join(chosen, on="subject", how="semi")
