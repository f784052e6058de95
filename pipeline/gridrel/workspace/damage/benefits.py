"""A measure's yearly benefit, derived from the forecast of the assets that it names."""

from dataclasses import dataclass

import polars as pl

from gridrel.calculators.damage.distribution import Source
from gridrel.calculators.damage.loss_sources import loss_sources
from gridrel.calculators.damage.measure import Measure
from gridrel.calculators.damage.parts import all_gaps
from gridrel.calculators.damage.price_book import fold
from gridrel.calculators.damage.remedies import avoided, share_of
from gridrel.model.errors import GridrelError, MissingDataError, suggestion
from gridrel.model.language import _
from gridrel.model.selection import Selection
from gridrel.workspace.context import Context
from gridrel.workspace.damage.ledger import FORCED, fleet_price_book
from gridrel.workspace.damage.notes import left_out, notify_gaps
from gridrel.workspace.damage.outlook import Outlook
from gridrel.workspace.damage.slices import chosen_assets, slices


@dataclass(frozen=True)
class Benefit:
    """What a measure avoids in one year."""

    sources: list[Source]
    regained_mwh: float | None
    unit_terms: dict[str, float | None]  # of the units that regain it, for the equivalent capacity
    note: str | None

    @property
    def yearly(self) -> float:
        return sum(source.mean for source in self.sources)


def derived_benefit(workspace: Context, measure: Measure, outlook: Outlook) -> Benefit:
    selection = workspace.select(None, None, measure.classes, measure.plants, measure.assets)
    is_chosen = pl.col("asset_id").is_in(chosen_assets(workspace, selection)["asset_id"].implode())
    exposure = outlook.exposure.filter(is_chosen)
    if exposure.is_empty():
        raise MissingDataError(
            _("No active asset with failure and repair rates meets all of assets, classes and plants.")
        )
    if measure.components or measure.causes:
        exposure = _named_part(workspace, selection, measure, exposure)
    saved = avoided(exposure, measure.failure_rate_cut, measure.repair_time_cut)
    gaps = all_gaps(saved)
    notify_gaps(workspace, gaps)
    sources = loss_sources(saved, outlook.lengths)
    if gaps and not any(source.mean for source in sources):
        raise MissingDataError(
            _("The damage that it avoids has no price. Set prices under [costs] in gridrel.toml.")
        )
    units = saved.filter(pl.col("undelivered_mwh") > 0)
    if units.is_empty():
        return Benefit(sources, None, {}, left_out(gaps))
    return Benefit(
        sources, float(units["undelivered_mwh"].sum()), _unit_terms(workspace, units, outlook), left_out(gaps)
    )


def _named_part(
    workspace: Context, selection: Selection, measure: Measure, exposure: pl.DataFrame
) -> pl.DataFrame:
    """Keep the share that the named components and causes have had in these assets' own history."""
    col = pl.col
    classes = chosen_assets(workspace, selection).select("asset_id", "asset_class")
    history = slices(workspace, selection, FORCED).join(classes, on="asset_id")
    is_named = pl.lit(True)
    for column, names in (("component", measure.components), ("cause", measure.causes)):
        if names:
            is_named &= col(column).is_in(_spellings(history[column], names)).fill_null(False)
    is_outage = (col("outage_h").sum() > 0).over("event_key")
    counts = (
        pl.when(is_outage).then("failures").when((col("lost_mwh").sum() > 0).over("event_key")).then("events")
    )
    shares = (
        history.with_columns(
            kind=pl.when(is_outage).then(pl.lit("failure")).otherwise(pl.lit("derating")),
            count=counts,
            size=pl.coalesce("lost_mwh", "outage_h"),
        )
        .group_by("asset_class", "kind")
        .agg(
            named=col("count").filter(is_named).sum(),
            count_share=col("count").filter(is_named).sum() / col("count").sum(),
            time_share=col("size").filter(is_named).sum() / col("size").sum(),
        )
        .filter(col("named") > 0, col("time_share") > 0)
    )
    matched = exposure.join(shares, on=["asset_class", "kind"], maintain_order="left")
    if matched.is_empty():
        raise MissingDataError(_("No forced event of these assets has those components and causes together."))
    # The share rests on the named events alone, and is as uncertain as their number makes it.
    return share_of(matched, col("count_share"), col("time_share")).with_columns(
        seen=pl.min_horizontal("seen", "named")
    )


def _spellings(logged: pl.Series, names: tuple[str, ...]) -> list[str]:
    known = logged.drop_nulls().unique().sort().to_list()
    for name in names:
        if fold(name) not in map(fold, known):
            problem = _("No forced event of these assets has the {column} '{name}'.")
            raise GridrelError(problem.format(column=logged.name, name=name) + suggestion(name, known))
    return [spelling for spelling in known if fold(spelling) in map(fold, names)]


def _unit_terms(workspace: Context, units: pl.DataFrame, outlook: Outlook) -> dict[str, float | None]:
    """Means weighted by the energy regained; null if any unit lacks the setting."""
    book = fleet_price_book(workspace)[1]
    period = book.period_at(pl.col("year"))
    rows = units.join(outlook.assets.select("asset_id", "service_h"), on="asset_id").with_columns(
        period=period
    )
    weight = pl.col("undelivered_mwh")
    columns = {
        "hours_of_use": "service_h",
        "auxiliary_share": "auxiliary_share",
        "network_loss": "network_loss",
    }
    means = {
        name: pl.when(pl.col(column).is_not_null().all()).then(pl.col(column).dot(weight) / weight.sum())
        for name, column in columns.items()
    }
    return book.attach(rows.lazy()).select(**means).collect().row(0, named=True)
