"""CSV that a spreadsheet opens as data: no cell of users' text can run as a formula."""

import polars as pl

from gridrel.model.zones import with_wall_clocks

# A bare number such as -5 is safe as it is.
_FORMULA_START = r"^[\s]*[=+\-@]|^[\t\r]"
_NUMBER = r"^[+-]?\d+([.,]\d+)?$|^-$"


def safe_csv(frame: pl.DataFrame, *, include_header: bool = True) -> str:
    """Text that would start a formula gets the apostrophe that spreadsheets read as "this is text"."""
    frame = with_wall_clocks(frame)
    lists = [name for name, dtype in frame.schema.items() if isinstance(dtype, pl.List)]
    frame = frame.with_columns(pl.col(name).cast(pl.List(pl.String)).list.join("; ") for name in lists)
    texts = [name for name, dtype in frame.schema.items() if dtype in (pl.String, pl.Categorical, pl.Enum)]
    frame = frame.with_columns(
        _defused(pl.nth(frame.columns.index(name)).cast(pl.String)).alias(name) for name in texts
    )
    header = pl.DataFrame({"name": frame.columns}, schema={"name": pl.String}).select(
        _defused(pl.col("name"))
    )
    frame = frame.rename(dict(zip(frame.columns, header.to_series(), strict=True)))
    # Spreadsheets read "2024-03-04 08:30:00" as a time; a "T" or an offset would leave it as text.
    return frame.fill_nan(None).write_csv(include_header=include_header, datetime_format="%Y-%m-%d %H:%M:%S")


def _defused(text: pl.Expr) -> pl.Expr:
    is_formula = text.str.contains(_FORMULA_START) & ~text.str.contains(_NUMBER)
    return pl.when(is_formula).then(pl.lit("'") + text).otherwise(text)
