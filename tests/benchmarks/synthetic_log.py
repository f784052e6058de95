"""A synthetic national log: 5,000 assets over 20 years, with events that overlap as real ones do."""

from datetime import datetime

import numpy as np
import polars as pl

ASSETS, YEARS, FIRST_YEAR = 5_000, 20, 2005
CLASSES = ["coal", "gas steam", "gas turbine", "combined cycle", "nuclear", "hydro", "biomass", "oil"]
CAUSES = [
    "tube leak",
    "vibration",
    "control fault",
    "fuel supply",
    "cooling water",
    "protection",
    "wear",
    "weather",
]
# type, share of events, median hours, chance of being a derating
KINDS = [
    ("forced", 0.62, 12, 0.5),
    ("maintenance", 0.14, 30, 0.4),
    ("planned", 0.08, 200, 0.2),
    ("reserve", 0.16, 60, 0),
]
SETTINGS = """timezone = "UTC"
is_synthetic = true

[costs]
currency = "EUR"
tariff_per_mwh = 62
replaced_share = 0.7
replacement_extra_fuel_g_per_kwh = 45
fuel_price_per_t = 95
start_fuel_t = 60
repair_per_mw_day = 90
"""
FOLLOWER_SHARE = 0.2  # events that start during another event of their asset, on top of chance overlaps


def register():
    rng = np.random.default_rng(0)
    return pl.DataFrame(
        {
            "asset_id": [f"U{number:04}" for number in range(ASSETS)],
            "asset_class": rng.choice(CLASSES, ASSETS),
            "plant": [f"Plant {number // 10:03}" for number in range(ASSETS)],
            "capacity_mw": rng.choice([50, 100, 200, 300, 500, 800], ASSETS),
        }
    )


def events(count, start=datetime(FIRST_YEAR, 1, 1), end=datetime(FIRST_YEAR + YEARS, 1, 1), first_id=1):
    rng = np.random.default_rng(first_id)
    names, shares, median_h, derated = map(np.array, zip(*KINDS, strict=True))
    span_min = (end - start).total_seconds() // 60
    proneness = np.random.default_rng(0).gamma(4, size=ASSETS)
    asset = rng.choice(ASSETS, count, p=proneness / proneness.sum())
    kind = rng.choice(len(KINDS), count, p=shares)
    minute = rng.integers(0, span_min, count)
    # A denser log has shorter events, so that its assets are not out most of the time.
    scale = min(1, 1e6 / count)
    length = np.ceil(rng.lognormal(np.log(median_h[kind] * 60 * scale), 1.1)).astype(np.int64)
    followers = int(count * FOLLOWER_SHARE)
    leader = rng.integers(followers, count, followers)
    asset[:followers] = asset[leader]
    minute[:followers] = np.minimum(minute[leader] + rng.random(followers) * length[leader], span_min - 1)
    assets = register()[asset]
    depth = np.where(rng.random(count) < derated[kind], rng.uniform(0.05, 0.7, count), np.nan)
    origin = np.datetime64(start, "ms")
    return (
        pl.DataFrame(
            {
                "asset_id": assets["asset_id"],
                "type": pl.Series(names)[kind],
                "start": origin + minute.astype("timedelta64[m]"),
                "end": origin + (minute + length).astype("timedelta64[m]"),
                "mw_lost": pl.Series((depth * assets["capacity_mw"].to_numpy()).round(1), nan_to_null=True),
                "cause": pl.Series(CAUSES)[rng.integers(0, len(CAUSES), count)],
            }
        )
        .sort("start")
        .with_row_index("event_id", offset=first_id)
    )


def one_asset(count):
    """One asset whose deratings nearly all overlap one another."""
    rng = np.random.default_rng(0)
    minute = rng.integers(0, 500_000, count)
    origin = np.datetime64(f"{FIRST_YEAR}-01-01", "ms")
    return pl.DataFrame(
        {
            "asset_id": "U0000",
            "capacity_mw": 500,
            "type": rng.choice(["forced", "maintenance"], count),
            "start": origin + minute.astype("timedelta64[m]"),
            "end": origin + (minute + rng.integers(1, 400_000, count)).astype("timedelta64[m]"),
            "mw_lost": rng.uniform(0.001, 0.05, count).round(3),
        }
    )


def write(frame, path):
    frame.write_csv(path, datetime_format="%Y-%m-%d %H:%M")
    return path
