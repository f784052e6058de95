"""Looking ahead from an earlier day gives what a log that ended on that day would have given."""

from datetime import date, datetime, timedelta

import numpy as np
import polars as pl
import pytest
from polars import col
from polars.testing import assert_frame_equal

START, END = datetime(2021, 1, 1), date(2023, 12, 31)
SETTINGS = 'timezone = "UTC"\nobserved_from = 2021-01-01\nobserved_to = {}\n[costs]\ntariff_per_mwh = 50'
ASSETS = "asset_id,asset_class,plant,capacity_mw\n" + "".join(
    f"U{unit},{'coal' if unit < 5 else 'gas'},P{unit % 2},{100 + 50 * (unit % 3)}\n" for unit in range(9)
)
QUESTIONS = [
    ("forecast", {"by": "asset", "months": 3}),
    ("forecast", {"by": "plant"}),
    ("forecast", {"show": "mw_out", "months": 1}),
    ("forecast", {"show": "next_month"}),
    ("damage", {"show": "forecast", "by": "asset"}),
    ("reserve", {}),
    ("reserve", {"show": "outlook"}),
    ("risk", {}),
]


def synthetic_events():
    """Outages of every kind follow each other, so that some are running on any day."""
    random, rows = np.random.default_rng(3), []
    kinds = [("forced", None), ("forced", 40.0), ("planned", None), ("maintenance", None), ("reserve", None)]
    for unit in range(9):
        time = START
        while (time := time + timedelta(hours=round(random.exponential(250)) + 1)).date() < END:
            kind, mw = kinds[random.choice(5, p=[0.4, 0.3, 0.1, 0.1, 0.1])]
            end = time + timedelta(hours=round(random.lognormal(4, 1.4)) + 1)
            rows.append((f"U{unit}", kind, time, time := end, mw))
    return pl.DataFrame(rows, ["asset_id", "type", "start", "end", "mw_lost"], orient="row")


def loaded(make_workspace, events, last_day):
    hours = pl.datetime_range(START, last_day + timedelta(days=1), "1h", closed="left", eager=True)
    demand = pl.DataFrame({"time": hours}).with_columns(
        load_mw=800 + 9.0 * col("time").dt.ordinal_day() % 200
    )
    return make_workspace(
        SETTINGS.format(last_day),
        assets=ASSETS,
        events=events.write_csv(datetime_format="%Y-%m-%d %H:%M"),
        demand=demand.write_csv(datetime_format="%Y-%m-%d %H:%M"),
    )


@pytest.fixture(scope="module")
def whole(make_workspace):
    return loaded(make_workspace, synthetic_events(), END)


@pytest.mark.parametrize("last_day", [date(2022, 6, 30), date(2022, 1, 17)])
def test_an_earlier_end_equals_a_log_cut_there(make_workspace, whole, last_day):
    cut_at = last_day + timedelta(days=1)
    known = (
        synthetic_events()
        .filter(col("start") < cut_at)
        .with_columns(pl.when(col("end") <= cut_at).then("end"))
    )
    assert known.filter(type="forced")["end"].null_count() >= 1
    cut = loaded(make_workspace, known, last_day)
    for command, options in QUESTIONS:
        expected = getattr(cut, command)(**options)
        assert expected.height
        assert_frame_equal(getattr(whole, command)(end=last_day, **options), expected, rel_tol=1e-6)
