"""Words for what a figure of damage leaves out."""

import polars as pl

from gridrel.calculators.damage.parts import PARTS, all_gaps, gap_mask, gaps_in
from gridrel.calculators.damage.price_book import fold, has_prices
from gridrel.model.errors import suggestion
from gridrel.model.language import N_, _
from gridrel.workspace.context import Context

PART_NAMES = {
    "undersupply": N_("undersupply"),
    "fuel": N_("extra fuel"),
    "repair": N_("repair"),
    "start": N_("starts"),
    "auxiliary": N_("auxiliary power"),
    "emissions": N_("emissions"),
    "transmission": N_("transmission"),
    "consumer": N_("consumers"),
}
# Gaps that no single key fills.
_REMEDIES = {
    "capacity_mw": N_("capacity_mw in the register, or replaced_share = 1 where an outage cuts no supply"),
    "extra_fuel": N_("the rates of extra and start fuel"),
    "pollutant": N_("a pollutant's rate, limits and normal_t, with emission_kg_per_t"),
}


def with_notes(workspace: Context, totals: pl.DataFrame) -> pl.DataFrame:
    """Turn `gaps` into `not_priced` and `note`, and say which settings would close them."""
    notify_gaps(workspace, all_gaps(totals))
    blank = pl.sum_horizontal(
        pl.col(f"{part}_cost").is_null().cast(pl.Int32) * (1 << bit) for bit, part in enumerate(PARTS)
    )
    marked = totals.with_columns(blank=blank)
    cases = marked.select("gaps", "blank").unique()
    words = pl.DataFrame(
        [_words(gaps, blanks) for gaps, blanks in cases.iter_rows()],
        schema={"not_priced": pl.String, "note": pl.String},
        orient="row",
    )
    return (
        marked.with_columns(currency=pl.lit(workspace.settings.costs.currency, pl.String))
        .join(cases.hstack(words), on=["gaps", "blank"], how="left", maintain_order="left")
        .drop("gaps", "blank")
    )


def left_out(gaps: int) -> str | None:
    """For a figure that has no columns of parts."""
    names = _names(list(gaps_in(gaps)))
    return _("Not priced, wholly or in part: {parts}.").format(parts=names) if names else None


def notify_gaps(workspace: Context, gaps: int) -> None:
    if not has_prices(workspace.settings.costs):
        workspace.notify(
            _(
                "No prices are set, so damage is shown as energy. Under [costs] in gridrel.toml, set "
                "tariff_per_mwh for undersupply, repair_per_mw_day for repairs, and start_fuel_t and "
                "fuel_price_per_t for starts."
            )
        )
    elif gaps:
        needs = (f"{_(PART_NAMES[part])} ({_remedies(keys)})" for part, keys in gaps_in(gaps).items())
        workspace.notify(
            _(
                "The total leaves out what has no price: {needs}. Set these under [costs] in gridrel.toml; "
                "0 says that there is no such cost."
            ).format(needs="; ".join(needs))
        )


def notify_unknown_names(workspace: Context, assets: pl.DataFrame) -> None:
    """A misspelt table would quietly leave its assets at the fleet's prices."""
    costs = workspace.settings.costs
    levels = (
        ("class", "asset_class", costs.asset_class),
        ("plant", "plant", costs.plant),
        ("asset", "asset_id", costs.asset),
    )
    for level, column, tables in levels:
        names = assets[column].drop_nulls().unique().sort().to_list() if tables else []
        known = set(map(fold, names))
        for name in tables:
            if fold(name) not in known:
                problem = _("gridrel.toml: {table} matches no asset, so its prices are not used.")
                workspace.notify(problem.format(table=f'[costs.{level}."{name}"]') + suggestion(name, names))


def _words(gaps: int, blanks: int) -> tuple[str | None, str | None]:
    lacking = [part for part in PARTS if gaps & gap_mask([part])]
    whole = [part for part in lacking if blanks >> PARTS.index(part) & 1]
    partly = [part for part in lacking if part not in whole]
    if lacking and blanks == (1 << len(PARTS)) - 1:
        return ", ".join(lacking), _("Not priced.")
    sentences = [
        _("Not priced: {parts}.").format(parts=_names(whole)) if whole else "",
        _("Priced only in part: {parts}.").format(parts=_names(partly)) if partly else "",
    ]
    return ", ".join(lacking) or None, " ".join(filter(None, sentences)) or None


def _names(parts: list[str]) -> str:
    return ", ".join(_(PART_NAMES[part]) for part in parts)


def _remedies(keys: list[str]) -> str:
    return ", ".join(_(_REMEDIES[key]) if key in _REMEDIES else key for key in keys)
