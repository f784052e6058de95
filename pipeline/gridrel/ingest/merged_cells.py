"""A cell merged down belongs to every row that it spans; an amount in one must not be counted twice."""

from collections.abc import Sequence

import polars as pl

from gridrel.ingest.fields import Fields
from gridrel.ingest.footers import opens_with_total
from gridrel.ingest.formats.grid import FILLED, Merge
from gridrel.ingest.layout import Layout
from gridrel.ingest.profiles import LOSS_COLUMNS
from gridrel.model.batch import CELL_SEPARATOR
from gridrel.model.messages import Message

SPANS_SCHEMA = dict.fromkeys(("row_number", "place", "first_row"), pl.Int64)
_TOTALS = ("repair_cost", "net_mwh", "contract_mwh", "fuel_t")
_SIZES = (*LOSS_COLUMNS, "capacity_mw", "length_km", "scheduled_mw")
_FREE_TEXT = ("cause", "cause_code", "component")


def spread_merges(
    rows: pl.DataFrame, merges: Sequence[Merge], layout: Layout
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """A sheet's rows with merged values repeated, and the cells so covered, in SPANS_SCHEMA."""
    merges = [merge for merge in merges if layout.header_row < merge.first_row < rows.height]
    if not merges:
        return rows, pl.DataFrame(schema=SPANS_SCHEMA)
    totals = {place for name in _TOTALS for place in layout.match.places.get(name, ())}
    # A row with nothing of its own only makes the one above taller; a subtotal must stay one.
    own = pl.col("cells")
    is_data = rows.select(own.str.contains(FILLED) & ~opens_with_total(own)).to_series().to_list()
    table = [text.split(CELL_SEPARATOR) for text in rows["cells"]]
    spans = []
    for place, first_row, last_row in merges:
        top = table[first_row - 1]
        if not 0 <= place < len(top):
            continue
        for index in range(first_row, min(last_row, len(table))):
            if is_data[index]:
                table[index][place] = "" if place in totals else top[place]
                if top[place].strip():
                    spans.append((index + 1, place, first_row))
    cells = pl.Series("cells", [CELL_SEPARATOR.join(cells) for cells in table])
    return rows.with_columns(cells), pl.DataFrame(spans, schema=SPANS_SCHEMA, orient="row")


def check_merges(fields: Fields, spans: pl.DataFrame) -> None:
    """`spans` has `source` beside SPANS_SCHEMA."""
    layout, verdicts, keys = fields.layout, fields.verdicts, ["source", "row_number"]
    rows = fields.cells.rows.select(keys)

    def top_row(place: int) -> pl.Series:
        covered = spans.filter(place=place).unique(keys)
        return rows.join(covered, on=keys, how="left", maintain_order="left")["first_row"]

    tops = {place: top_row(place) for place in layout.match.used}
    places = layout.match.places
    if "asset_id" in places:
        adds_nothing = tops[places["asset_id"][-1]].is_not_null()
        for place in {place for name in places if name not in _FREE_TEXT for place in places[name]}:
            adds_nothing &= tops[place].is_not_null() | fields.cells.at(place).is_null()
        # It goes on from the row above only if what makes it a row is merged too, and not just left empty.
        for column in layout.match.columns:
            if column.is_required and column.name in places:
                for place in places[column.name]:
                    adds_nothing &= tops[place].is_not_null()
        verdicts.skip(adds_nothing, "merged_row")

    asset = fields.get("asset_id", pl.String())
    is_same_asset = (asset == asset.shift()).fill_null(False)
    for name in (name for name in (*_SIZES, *_TOTALS) if name in places):
        top = tops[places[name][0]]
        is_shared = top.is_not_null() & verdicts.is_accepted
        if name in ("capacity_mw", "length_km"):
            is_shared &= ~is_same_asset
        if is_shared.any():
            code = "merged_total" if name in _TOTALS else "merged_size"
            verdicts.doubt(is_shared, code, header=layout.header_of(name), row=top)
            fields.limits.append(Message("log_totals_merged" if name in _TOTALS else "log_sizes_merged"))


def notice_lost_merges(fields: Fields) -> None:
    """Saved as CSV, a merged cell leaves its value at the top of a run of empty ones."""
    for name in ("plant", "asset_class"):
        if name not in fields.layout.match.places or not fields.values[name].has_nulls():
            continue
        text = fields.values[name].filter(fields.verdicts.is_accepted | fields.verdicts.is_rejected)
        is_run = text.has_nulls() and text[0] is not None and not (text == text.shift()).any()
        if is_run and not fields.layout.profile.snapshot:
            fields.notices.append(
                Message("filled_at_top_only", header=fields.layout.header_of(name), column=name)
            )
