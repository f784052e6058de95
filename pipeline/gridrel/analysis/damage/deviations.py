"""Tables of deviations, joined to the register, the settings and the log, and priced."""

from dataclasses import replace
from pathlib import Path

import polars as pl
from polars import col

from gridrel.analysis.core.columns import GROUP_KEYS
from gridrel.analysis.core.context import Context
from gridrel.analysis.core.question import FILTERS
from gridrel.analysis.core.scope import fleet_assets, narrowed, spellings, spelt_filters
from gridrel.analysis.core.table import joined_notes, note_of
from gridrel.analysis.damage.gaps import with_gap_notes
from gridrel.analysis.damage.questions import DamageQuestion
from gridrel.calculators.damage.deviations import (
    DEVIATION_MW,
    IS_BETTER,
    deviation_sums,
    priced_deviations,
    whole_spans,
)
from gridrel.calculators.damage.price_book import parameter_losses, price_book
from gridrel.ingest.read import find_files
from gridrel.ingest.studies.deviations import ROUNDING_H, read_deviations
from gridrel.ingest.studies.tables import check_rows
from gridrel.model.errors import GridrelError, MissingDataError, suggestion
from gridrel.model.messages import Message
from gridrel.model.selection import day_span, name_key
from gridrel.model.settings.costs import ParameterLoss
from gridrel.model.zones import midnight_utc

FOLDER = "studies/deviations"
_ASSET = GROUP_KEYS["asset"]
_SLOPES = dict.fromkeys(ParameterLoss.model_fields, pl.Float64) | {"unit": pl.String}


def deviation_losses(context: Context, asked: DamageQuestion) -> pl.DataFrame:
    files = [_read(context, path) for path in _files(context, asked.deviations)]
    rows = pl.concat(files).with_row_index("deviation_key")
    _refuse_overlaps(rows)
    if (rows := _chosen(context, asked, rows)).is_empty():
        raise MissingDataError(Message("no_deviations_chosen"))
    stretches, schedule, market = _from_log(context, rows)
    book = price_book(context.settings.costs, rows.select(_ASSET).unique("asset_id"))
    priced = priced_deviations(rows, stretches, book, context.settings.timezone, schedule, market)
    priced = priced.collect().lazy()  # it is summed twice
    sums = deviation_sums(priced, ["deviation_key"])
    has_run = col("hours").is_not_null()
    by_row = rows.join(sums, on="deviation_key", how="left", maintain_order="left").with_columns(
        pl.when(has_run).then(name).otherwise(0).alias(name) for name in sums.columns[1:]
    )
    caveats = _caveats(context)
    if asked.by == "event":
        table = with_gap_notes(context, by_row.with_columns(own_note=note_of(**caveats)))
        return table.with_columns(joined_notes("own_note", "note"))
    if count := by_row.filter(pl.any_horizontal(caveats.values())).height:
        context.notify(Message("deviations_with_notes", count=count))
    keys = GROUP_KEYS[str(asked.by)]
    grouped = priced.drop("asset_id").join(rows.lazy().select("deviation_key", *_ASSET), on="deviation_key")
    sums = deviation_sums(grouped, keys).sort("total_cost", "lost_mwh", descending=True, nulls_last=True)
    return with_gap_notes(context, sums)


def _files(context: Context, given: Path | None) -> list[Path]:
    path = context.input_file(given or context.path / FOLDER)
    if not given and not (path.is_dir() and any(path.iterdir())):
        raise MissingDataError(Message("no_deviations", folder=FOLDER))
    return [context.input_file(each) for each in (find_files([path]) if path.is_dir() else [path])]


def _read(context: Context, path: Path) -> pl.DataFrame:
    rows = _with_register(context, read_deviations(path, context.settings, context.notify))
    unknown = "its capacity is not known. Check the asset's name, or give capacity_mw"
    check_rows(rows, path.name, {unknown: col("capacity_mw").is_null()})
    keys, slopes = [*_ASSET, "parameter"], []
    for asset, asset_class, plant, name, row in rows.unique(keys, keep="first", maintain_order=True)[
        *keys, "row_number"
    ].rows():
        known = parameter_losses(context.settings.costs, asset_class, plant, asset)
        if name_key(name) not in known:
            problem = Message("unknown_deviation_parameter", file=path.name, row=row, name=name, asset=asset)
            raise GridrelError(problem + suggestion(name, known))
        slopes.append(
            dict(zip(keys, (asset, asset_class, plant, name), strict=True)) | vars(known[name_key(name)])
        )
    table = pl.DataFrame(slopes, dict.fromkeys(keys, pl.String) | _SLOPES)
    rows = rows.join(table, on=keys, nulls_equal=True, maintain_order="left")
    too_much = "this deviation would take more than the unit's capacity. Check its unit against the settings"
    check_rows(rows, path.name, {too_much: col("capacity_mw") < DEVIATION_MW})
    return rows.with_columns(file=pl.lit(path.name))


def _with_register(context: Context, rows: pl.DataFrame) -> pl.DataFrame:
    if not context.has_data:
        return rows.with_columns(is_in_log=False)
    known = spellings(context, "asset_id")
    names = {typed: known.get(name_key(typed), typed) for typed in rows["asset_id"].unique()}
    register = fleet_assets(context).select(*_ASSET, "capacity_mw", is_in_log=True)
    return (
        rows.with_columns(col("asset_id").replace(names))
        .join(register, on="asset_id", how="left", suffix="_known", maintain_order="left")
        .with_columns(
            *(pl.coalesce(f"{name}_known", name).alias(name) for name in _ASSET[1:]),
            pl.coalesce("capacity_mw", "capacity_mw_known"),
            col("is_in_log").fill_null(False),
        )
    )


def _refuse_overlaps(rows: pl.DataFrame) -> None:
    """Two rows cannot both give a parameter's deviation at one moment."""
    timed = rows.filter("is_whole_span").sort("start_utc", "deviation_key")
    earlier_end = col("end_utc").cum_max().shift().over("asset_id", col("parameter").str.to_lowercase())
    for (file,), own in timed.with_columns(earlier_end=earlier_end).group_by("file", maintain_order=True):
        problem = "another row gives this parameter of this asset for some of the same time"
        check_rows(own, file, {problem: col("start_utc") < col("earlier_end")})


def _chosen(context: Context, asked: DamageQuestion, rows: pl.DataFrame) -> pl.DataFrame:
    """A row counts in the period in which it starts."""
    zone = context.settings.timezone
    if (asked.start or asked.end) and (undated := rows["start_utc"].null_count()):
        context.notify(Message("undated_deviations", count=undated))
    if asked.start:
        rows = rows.filter(col("start_utc") >= midnight_utc(day_span(asked.start)[0], zone))
    if asked.end:
        rows = rows.filter(col("start_utc") < midnight_utc(day_span(asked.end)[1], zone))
    if asked.given(*FILTERS):
        return narrowed(rows, replace(context.observed, **spelt_filters(context, asked)))
    return rows


def _from_log(context: Context, rows: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame, pl.DataFrame]:
    """The stretches in which each row's unit ran, the dispatch schedule and the market prices."""
    is_checked = col("is_in_log") & col("start_utc").is_not_null()
    stretches = whole_spans(rows.filter(~is_checked))
    if not context.has_data:
        return stretches, pl.DataFrame(), pl.DataFrame()
    spans = rows.filter(is_checked).select("deviation_key", "asset_id", "start_utc", "end_utc")
    running = context.query("damage/running_stretches", deviation_spans=spans)
    of_assets = replace(context.observed, assets=tuple(rows["asset_id"].unique().sort()))
    return (
        pl.concat([stretches, running], how="vertical_relaxed"),
        context.query("damage/schedule", of_assets),
        context.query("damage/market_prices"),
    )


def _caveats(context: Context) -> dict[str, pl.Expr]:
    hours, is_logged = col("hours"), col("logged_h") > 0
    caveats = {
        "deviation_better": IS_BETTER,
        "deviation_while_stopped": (hours < col("duration_h") - ROUNDING_H) | (hours == 0),
        "deviation_in_log": is_logged & col("is_whole_span"),
        "deviation_taken_as_in_log": is_logged & ~col("is_whole_span"),
    }
    if context.has_data:
        observed = context.observed
        is_inside = (col("start_utc") >= observed.start_utc) & (col("end_utc") <= observed.end_utc)
        caveats["deviation_unchecked"] = ~(col("is_in_log") & is_inside.fill_null(False))
    return caveats
