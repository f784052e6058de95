"""Published logs, to the counts that their publishers or an independent reading give."""

from datetime import datetime, timedelta
from itertools import pairwise
from pathlib import Path

import polars as pl
import pytest

from gridrel.ingest.read import read_table

PROFILES = Path(__file__).parent / "profiles"
DAYS = (pl.col("end") - pl.col("start")).dt.total_days()


def test_ercot_outages(read_paths, public_data):
    reading = read_paths(public_data / "ercot" / "unplanned")
    assert dict(reading.rows["outcome"].value_counts().rows()) == {"accepted": 190_245, "skipped": 289}
    assert reading.records["asset_id"].n_unique() == 1119
    assert reading.records["start"].dt.second().max() == 0
    # From midnight on 1 December to the end of 17 September in Texas, with no gap.
    sources = reading.sources
    assert (sources[0].covers_from, sources[-1].covers_to) == (
        datetime(2022, 12, 1, 6),
        datetime(2023, 9, 18, 5),
    )
    assert all(later.covers_from <= earlier.covers_to for earlier, later in pairwise(sources))
    assert sources[-3].covers_to < sources[-1].covers_from
    assert {(source.profile, source.overlap, source.notices) for source in sources} == {
        ("ercot", "deepest", ())
    }


@pytest.mark.parametrize(("year", "peak_mw"), [(2022, 80_038), (2023, 85_464)])
def test_ercot_load(public_data, year, peak_mw):
    load = read_table(public_data / "ercot" / "load" / f"Native_Load_{year}.xlsx", "demand")
    assert load["time"].to_list() == [datetime(year, 1, 1, 6) + timedelta(hours=hour) for hour in range(8760)]
    assert round(load["load_mw"].max()) == peak_mw


def test_entsoe_documents(read_paths, public_data):
    folder = public_data / "entsoe"
    events = read_paths(*folder.glob("*.zip"), *folder.glob("*.xml")).records
    assert events["event_id"].n_unique() == 9
    assert events.filter(asset_id="Maasvlakte 3").height == 13
    assert events.filter(asset_id="Claus C", mw_available=0).select("start", "end").rows() == [
        (datetime(2020, 12, 18, 7), datetime(2020, 12, 18, 13))  # positions 129 to 152 of quarter hours
    ]


def test_france(read_paths, public_data):
    events = read_paths(public_data / "entsoe" / "france.parquet", profiles_dir=PROFILES).records
    assert dict(events["type"].value_counts().rows()) == {"planned": 10_083, "forced": 3000}
    reactors = events.filter(
        ~pl.col("asset_id").str.contains("FESSENHEIM|FLAMANVILLE 3"), asset_class="Nuclear"
    )
    capacities = reactors.group_by("asset_id").agg(pl.max("capacity_mw"))["capacity_mw"]
    assert (len(capacities), capacities.sum()) == (56, 61_370)


def test_nrc(read_paths, public_data):
    reading = read_paths(public_data / "nrc")
    events = reading.records.filter(type="unstated")
    assert reading.records["asset_id"].n_unique() == 104
    assert dict(events.group_by(pl.col("lost_share").is_null()).agg(DAYS.sum()).rows()) == {
        True: 3552,
        False: 4114,
    }
    assert (reading.sources[0].covers_from, reading.sources[0].covers_to) == (
        datetime(2009, 1, 1),
        datetime(2010, 1, 1),
    )


def test_bpa(read_paths, public_data):
    events = read_paths(public_data / "bpa").records
    automatic = events.filter(pl.col("start") >= datetime(1999, 1, 1, 8), type="forced")
    momentary = automatic.filter(pl.col("start") == pl.col("end"))
    assert (automatic.height, automatic["asset_id"].n_unique(), momentary.height) == (909, 303, 496)


def test_aneel(read_paths, public_data):
    events = read_paths(public_data / "aneel", profiles_dir=PROFILES).records
    assert dict(events["type"].value_counts().rows()) == {"forced": 9821, "planned": 179}


def test_the_dirty_log_is_all_accounted_for(read_paths, public_data):
    path = public_data / "dirty" / "aemr.csv"
    rows = read_paths(path, profiles_dir=PROFILES).rows
    raw = pl.read_csv(path, infer_schema=False)
    is_cancelled = raw["Status"].str.starts_with("Cancelled")
    is_impossible = raw["Start_Time"].str.contains("09-31") | raw["End_Time"].str.contains("09-31")
    is_backwards = raw["End_Time"] < raw["Start_Time"]
    assert (rows.height, is_cancelled.sum(), is_impossible.sum()) == (4655, 528, 2)
    assert (rows["outcome"] == "skipped").equals(is_cancelled)
    assert (rows["outcome"] == "rejected").equals((is_impossible | is_backwards) & ~is_cancelled)


def test_lifetimes(public_data):
    fans = read_table(public_data / "lifetimes" / "fan.csv", "lifetimes")
    assert (fans["count"].sum(), fans.filter("event")["count"].sum()) == (
        70,
        12,
    )  # Nelson's 70 fans, 12 failed
    assert read_table(public_data / "lifetimes" / "power_transformer.csv", "lifetimes").row(0)[1:4] == (
        34.3,
        True,
        34,
    )
