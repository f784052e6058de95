"""A cell merged down belongs to every row that it spans; an amount in one must not be counted twice."""

from collections.abc import Sequence

import polars as pl

from gridrel.ingest.fields import Fields
from gridrel.ingest.footers import opens_with_total
from gridrel.ingest.formats.grid import FILLED
from gridrel.ingest.formats.merges import Merge
from gridrel.ingest.layout import Layout
from gridrel.ingest.profiles import LOSS_COLUMNS
from gridrel.model.batch import CELL_SEPARATOR
from gridrel.model.language import N_, _

SPANS_SCHEMA = dict.fromkeys(("row_number", "place", "first_row"), pl.Int64)
_TOTALS = ("repair_cost", "net_mwh", "contract_mwh", "fuel_t")
_SIZES = (*LOSS_COLUMNS, "capacity_mw", "length_km", "scheduled_mw")
_PROSE = ("cause", "cause_code", "component")
_SIZE_SHARED = N_(
    "In a loaded file, one merged cell gives the MW or the length of several rows. Each took the whole "
    "figure, which is too much if it is their total. See `gridrel quality`."
)
_TOTAL_SHARED = N_(
    "In a loaded file, one merged cell gives a cost, energy or fuel for several rows. It is counted once, "
    "on the first of them. See `gridrel quality`."
)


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


def judge_merges(fields: Fields, spans: pl.DataFrame) -> None:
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
        for place in {place for name in places if name not in _PROSE for place in places[name]}:
            adds_nothing &= tops[place].is_not_null() | fields.cells.at(place).is_null()
        # It goes on from the row above only if what makes it a row is merged too, and not just left empty.
        for column in layout.match.columns:
            if column.is_required and column.name in places:
                for place in places[column.name]:
                    adds_nothing &= tops[place].is_not_null()
        verdicts.skip(adds_nothing, _("Merged with the row above, and counted there."))

    asset = fields.get("asset_id", pl.String())
    is_same_asset = (asset == asset.shift()).fill_null(False)
    for name in (name for name in (*_SIZES, *_TOTALS) if name in places):
        top = tops[places[name][0]]
        is_shared = top.is_not_null() & verdicts.is_accepted
        if name in ("capacity_mw", "length_km"):
            is_shared &= ~is_same_asset
        if is_shared.any():
            reason = (
                _("{header} is merged from row {row}, and counted there alone. Split it to share it out.")
                if name in _TOTALS
                else _("{header} is merged from row {row}, and each row took it whole. If a total, split it.")
            )
            verdicts.doubt(is_shared, reason, header=layout.header_of(name), row=top)
            fields.limits.append(_TOTAL_SHARED if name in _TOTALS else _SIZE_SHARED)


def notice_lost_merges(fields: Fields) -> None:
    """Saved as CSV, a merged cell leaves its value at the top of a run of empty ones."""
    for name in ("plant", "asset_class"):
        if name not in fields.layout.match.places or not fields.values[name].has_nulls():
            continue
        text = fields.values[name].filter(fields.verdicts.is_accepted | fields.verdicts.is_rejected)
        is_run = text.has_nulls() and text[0] is not None and not (text == text.shift()).any()
        if is_run and not fields.layout.profile.snapshot:
            message = _(
                "'{header}' is filled only at the top of each run of rows, as merged cells leave it. If each "
                'value holds for the rows below, put fill_down = ["{column}"] in a profile.'
            )
            fields.notices.append(message.format(header=fields.layout.header_of(name), column=name))
