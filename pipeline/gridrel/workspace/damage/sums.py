"""Past damage by event, asset, component, cause, class, plant or fleet."""

import polars as pl

from gridrel.calculators.damage.price_book import has_prices
from gridrel.calculators.damage.totals import COST_COLUMNS, ENERGY_COLUMNS, sum_slices, with_totals
from gridrel.model.language import _
from gridrel.model.selection import Selection
from gridrel.model.zones import add_months, midnight_utc
from gridrel.workspace.context import Context
from gridrel.workspace.damage.ledger import ledger
from gridrel.workspace.damage.notes import with_notes
from gridrel.workspace.damage.slices import chosen_assets

GROUP_KEYS: dict[str, tuple[str, ...]] = {
    "event": ("event_key", "asset_id", "cause", "component"),
    "asset": ("asset_id", "asset_class", "plant"),
    "component": ("component",),
    "cause": ("cause",),
    "class": ("asset_class",),
    "plant": ("plant",),
    "fleet": (),
}
GROUPS_OF_ASSETS = ("asset", "class", "plant", "fleet")


def damage_sums(
    workspace: Context,
    selection: Selection,
    by: str,
    monthly: bool,
    types: tuple[str, ...],
    limit: int | None = None,
) -> pl.DataFrame:
    keys = [*GROUP_KEYS[by], *(["month"] if monthly else [])]
    counts = pl.col("events", "scheduled_lost_mwh", "market_mwh").sum()
    sums = sum_slices(ledger(workspace, selection, types), keys, counts).collect()
    if keys and by in GROUPS_OF_ASSETS:
        quiet = groups_in_period(workspace, selection, keys).join(sums, on=keys, how="anti", nulls_equal=True)
        zeros = (pl.lit(0, dtype).alias(name) for name, dtype in sums.schema.items() if name not in keys)
        sums = pl.concat([sums, quiet.with_columns(zeros)], how="diagonal")
    _notify_coverage(workspace, sums)

    totals = with_totals(sums.lazy())
    if not has_prices(workspace.settings.costs):
        # With no prices at all, a 0 would read as "this cost nothing".
        totals = totals.with_columns(pl.col(COST_COLUMNS).replace(0, None))
    order = {"month": False} if monthly else {}
    order |= {"total_cost": True, "lost_mwh": True} | dict.fromkeys(GROUP_KEYS[by], False)
    table = (
        totals.sort(list(order), descending=list(order.values()), nulls_last=True)
        .slice(0, limit)
        .select(*keys, "events", "failures", *ENERGY_COLUMNS, *COST_COLUMNS, "gaps")
        .collect()
    )
    if monthly:
        is_whole = pl.col("month").is_in(pl.Series(selection.whole_months, dtype=pl.Date).implode())
        table = table.with_columns(pl.col("month").dt.strftime("%Y-%m"), is_partial=~is_whole)
    return with_notes(workspace, with_event_details(workspace, table) if by == "event" else table)


def groups_in_period(workspace: Context, selection: Selection, keys: list[str]) -> pl.DataFrame:
    """Each group that had an asset in the period, or with `month` among the keys, in each month."""
    zone = selection.timezone
    spans = [
        (month, midnight_utc(month, zone), midnight_utc(add_months(month, 1), zone))
        for month in selection.months
    ]
    months = pl.DataFrame(spans, schema=["month", "from_utc", "to_utc"], orient="row")
    lives = chosen_assets(workspace, selection).select(
        *(key for key in keys if key != "month"),
        first_utc=pl.max_horizontal("observed_from_utc", pl.lit(selection.start_utc)),
        last_utc=pl.min_horizontal("observed_to_utc", pl.lit(selection.end_utc)),
    )
    lives = lives.filter(pl.col("first_utc") < pl.col("last_utc")).unique()
    if "month" in keys:
        lives = lives.join(months, how="cross").filter(
            pl.col("first_utc") < pl.col("to_utc"), pl.col("last_utc") > pl.col("from_utc")
        )
    return lives.select(keys).unique()


def with_event_details(workspace: Context, table: pl.DataFrame) -> pl.DataFrame:
    details = workspace.query("damage/event_details", damage_events=table.select("event_key").unique())
    local = (
        pl.col("start_utc", "end_utc")
        .dt.replace_time_zone("UTC")
        .dt.convert_time_zone(workspace.settings.timezone)
    )
    described = table.join(details.with_columns(local), on="event_key", how="left", maintain_order="left")
    leading = ("event_key", "event_id", "asset_id", "type", "start", "end", "is_full_outage", "mw_lost")
    return described.rename({"start_utc": "start", "end_utc": "end"}).select(*leading, pl.exclude(leading))


def _notify_coverage(workspace: Context, sums: pl.DataFrame) -> None:
    """Say so when a schedule or market prices decide only a part of the answer."""
    totals = sums.select(pl.col("lost_mwh", "scheduled_lost_mwh", "undelivered_mwh", "market_mwh").sum())
    lost, scheduled, undelivered, market = totals.row(0)
    if 0 < scheduled < lost * 0.9995:
        workspace.notify(
            _(
                "The dispatch schedule covers {percent}% of the lost energy. For the rest, all the capacity "
                "lost counts as needed."
            ).format(percent=max(int(100 * scheduled / lost), 1))
        )
    if 0 < market < undelivered * 0.9995:
        workspace.notify(
            _("Market prices cover {percent}% of the undelivered energy. The rest takes the tariff.").format(
                percent=max(int(100 * market / undelivered), 1)
            )
        )
