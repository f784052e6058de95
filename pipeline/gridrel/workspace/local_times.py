"""The warehouse's UTC times as people read them."""

import polars as pl


def with_local_times(frame: pl.DataFrame, zone: str) -> pl.DataFrame:
    """Each column `x_utc` becomes `x`, in the workspace's zone."""
    names = {name: name.removesuffix("_utc") for name in frame.columns if name.endswith("_utc")}
    local = (pl.col(name).dt.replace_time_zone("UTC").dt.convert_time_zone(zone) for name in names)
    return frame.with_columns(local).rename(names)
