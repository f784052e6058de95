"""Columns of dates and times. ISO text is read whole; otherwise each distinct date and clock is read once."""

import re
from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta

import polars as pl

from gridrel.ingest.values.conventions import Conventions
from gridrel.ingest.values.dates import read_clock, read_date

EARLIEST, LATEST = datetime(1900, 1, 2), datetime(2200, 1, 1)
TIME = pl.Datetime("us")

_ISO_FORMATS = {10: "%Y-%m-%d", 16: "%Y-%m-%d %H:%M", 19: "%Y-%m-%d %H:%M:%S", 23: "%Y-%m-%d %H:%M:%S%.3f"}
_CLOCK_AT_END = (
    r"(?:[\s,]+|T)(?P<clock>[0-9]{1,2}(?::[0-9].*|[.-][0-9]{2}(?:[.-][0-9]{2})?|\s*[AaPp]\.?[Mm].*))"
)
_DATE_AND_CLOCK = f"^(?P<date>.*?)(?:{_CLOCK_AT_END})?$"
_CLOCK_BEFORE_DATE = r"^([0-9]{1,2}:[0-9]{2}(?::[0-9]{2})?)[\s,]+([0-9]+[./-].*[0-9])$"
_EXCEL_SERIAL = r"^[1-7][0-9]{4}([.,][0-9]+)?$"  # 1927 to 2119
_UNIX_TIME = r"^1[0-8][0-9]{8}([0-9]{3})?$"  # in seconds or milliseconds, 2001 to 2030
_UNIX_EPOCH = datetime(1970, 1, 1)


def read_times(
    texts: Mapping[str, Sequence[pl.Series]], day_only: set[str], conventions: Conventions
) -> dict[str, pl.DataFrame]:
    """For each column, given as one series or as a date and a clock: `local` (null where unreadable),
    `offset_min` where the text has one, and `is_day_end` where it said 24:00."""
    split = {name: _split(series[0], conventions.epoch) for name, series in texts.items()}
    dates = {
        name: parts["date"].drop_nulls().unique(maintain_order=True).to_list()
        for name, parts in split.items()
    }
    order = conventions.date_order(dates)
    moments = {}
    for name, parts in split.items():
        days = [read_date(text, order, name, name not in day_only) for text in dates[name]]
        if days:
            day = pl.col("date").replace_strict(dates[name], pl.Series(days, dtype=TIME), default=None)
            parts = parts.with_columns(local=pl.coalesce("local", day))
        if len(texts[name]) > 1:
            parts = _with_clock_column(parts, texts[name][1])
        moments[name] = _add_clock(parts)
    return moments


def read_moment(text: str, order: str, usual_clock: str = "00:00") -> datetime | None:
    """One cell, as its clock shows it."""
    if re.match(_UNIX_TIME, text):
        return _UNIX_EPOCH + timedelta(seconds=int(text[:10]))
    found = re.match(_DATE_AND_CLOCK, text.strip())
    day = read_date(found["date"], order, "", is_day_needed=True) if found else None
    clock = read_clock(found["clock"] or usual_clock) if found else None
    return day + timedelta(seconds=clock[0]) if day and clock and EARLIEST < day < LATEST else None


def in_iso(text: str, date_format: str) -> str:
    """The text as it is, if it is not in that format."""
    try:
        moment = datetime.strptime(text, date_format)
    except (ValueError, re.error):
        return text
    return moment.isoformat(" ") if re.search("%[HI]", date_format) else moment.date().isoformat()


def _split(text: pl.Series, epoch: datetime) -> pl.DataFrame:
    """`local` where the text is ISO or an Excel serial; `date` and `clock` for the rest."""
    local = _iso_times(text)
    frame = pl.DataFrame({"text": text, "local": local})
    if local.null_count() == text.null_count():
        return frame.select("local", date=pl.lit(None, pl.String), clock=pl.lit(None, pl.String))
    if (is_unix := text.str.contains(_UNIX_TIME)).any():
        seconds = pl.col("text").str.head(10).cast(pl.Int64, strict=False)
        written = (_UNIX_EPOCH + pl.duration(seconds=seconds)).dt.to_string("%F %TZ")
        frame = frame.with_columns(text=pl.when(is_unix).then(written).otherwise("text"))
    rest = pl.when(pl.col("local").is_null()).then("text")
    serial = pl.when(rest.str.contains(_EXCEL_SERIAL)).then(
        rest.str.replace(",", ".").cast(pl.Float64, strict=False)
    )
    # A serial saved with five decimals is good to about a second, so one that near a minute is that minute.
    seconds = serial * 86_400
    minute = (seconds / 60).round() * 60
    seconds = pl.when((seconds - minute).abs() < 0.9).then(minute).otherwise(seconds.round())
    return (
        frame.with_columns(local=pl.coalesce("local", epoch + pl.duration(seconds=seconds.cast(pl.Int64))))
        .select("local", text=rest.str.replace(_CLOCK_BEFORE_DATE, "$2 $1"))
        .with_columns(date=pl.col("text").str.replace(_CLOCK_AT_END + "$", ""))
        .with_columns(clock=pl.col("text").str.strip_prefix(pl.col("date")).str.strip_chars_start(" ,T\xa0"))
        .select("local", "date", clock=pl.when(pl.col("clock") != "").then("clock"))
    )


def _iso_times(text: pl.Series) -> pl.Series:
    local = pl.repeat(None, len(text), dtype=TIME, eager=True)
    lengths = text.str.len_bytes()
    present = lengths.unique().drop_nulls().to_list()
    for length in present:
        if length not in _ISO_FORMATS:
            continue
        index = (lengths == length).arg_true() if len(present) > 1 else None
        chosen = text if index is None else text.gather(index)
        example = chosen[chosen.is_not_null().arg_max() or 0]
        if re.match(r"\d{4}-", example):
            pattern = _ISO_FORMATS[length].replace(" ", "T" if "T" in example else " ")
            # Daily snapshots repeat their times; in a plain log a cache only costs.
            is_repeating = len(chosen) > 10_000 and chosen.head(5000).n_unique() < 2500
            parsed = chosen.str.to_datetime(pattern, time_unit="us", strict=False, cache=is_repeating)
            local = parsed if index is None else local.scatter(index, parsed)
    # The format also takes 04-03-24 for the year 4.
    return pl.select(pl.when(local >= datetime(1000, 1, 1)).then(local)).to_series()


def _with_clock_column(parts: pl.DataFrame, clock: pl.Series) -> pl.DataFrame:
    cells = clock.drop_nulls().unique().to_list()
    own = _add_clock(parts)["local"]
    has_own_clock = (own != own.dt.truncate("1d")).fill_null(False)
    if not cells or (has_own_clock.any() and all(cell.isdigit() for cell in cells)):
        return parts  # beside a whole time, an hour number adds nothing
    clock = clock.replace_strict(_clock_texts(cells), default=None, return_dtype=pl.String)
    return parts.with_columns(clock=pl.when(has_own_clock | clock.is_null()).then("clock").otherwise(clock))


def _clock_texts(cells: list[str]) -> dict[str, str]:
    """What a column of times of day means by 830, by 0.354 and by Excel's 1899-12-31 08:30:00."""
    is_hhmm = any(re.fullmatch(r"[0-9]{3,4}", cell) for cell in cells)
    decimals = [cell for cell in cells if re.fullmatch(r"[0-9]+[.,][0-9]+", cell)]
    are_below_one = bool(decimals) and all(
        cell[:2] in ("0.", "0,", "1.") and len(cell) > 2 for cell in decimals
    )
    are_fractions = are_below_one and any(len(cell) != 4 for cell in decimals)
    texts = {}
    for cell in cells:
        whole = re.match(_DATE_AND_CLOCK, cell)
        if are_fractions and (cell in decimals or cell in ("0", "1")):
            seconds = round(float(cell.replace(",", ".")) * 86_400)
            texts[cell] = f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"
        elif are_below_one and cell in decimals and cell[0] == "0":
            texts[cell] = "?"  # 0.25 is a quarter of a day, or 25 past midnight
        elif is_hhmm and re.fullmatch(r"[0-9]{1,4}", cell):
            texts[cell] = f"{cell.zfill(4)[:2]}:{cell.zfill(4)[2:]}"
        elif cell == "1900-01-01 00:00:00" or (cell == "25" and "24" in cells):  # the autumn day's last hour
            texts[cell] = "24:00"
        elif whole and whole["clock"] and re.search(r"\d{4}", whole["date"]):
            texts[cell] = whole["clock"]
        else:
            texts[cell] = cell
    return texts


def _add_clock(parts: pl.DataFrame) -> pl.DataFrame:
    texts = parts["clock"].drop_nulls().unique().to_list()
    if not texts:
        return parts.select("local", offset_min=pl.lit(None, pl.Int64), is_day_end=False)
    clocks = [read_clock(text) or (None, None) for text in texts]

    def looked_up(values: list[int | None], default: int | None) -> pl.Expr:
        return pl.col("clock").replace_strict(texts, pl.Series(values, dtype=pl.Int64), default=default)

    milliseconds = looked_up([None if seconds is None else round(seconds * 1000) for seconds, _ in clocks], 0)
    return parts.with_columns(ms=milliseconds).select(
        local=pl.col("local") + pl.duration(milliseconds="ms", time_unit="us"),
        offset_min=looked_up([offset for _, offset in clocks], None),
        is_day_end=pl.col("ms").eq_missing(86_400_000),
    )
