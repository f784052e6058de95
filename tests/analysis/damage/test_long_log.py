"""A part of a long log is read alone, and costs what it costs within the whole."""

import random
from datetime import datetime, timedelta

import pytest
from polars import col
from polars.testing import assert_frame_equal

SETTINGS = 'timezone = "Europe/Kyiv"\nis_synthetic = true\n[costs]\ntariff_per_mwh = 50'
ASSETS = "asset_id,asset_class,capacity_mw\nA,gas,100\nB,gas,200\n"


@pytest.fixture(scope="module")
def workspace(make_workspace):
    """Six years. Time in reserve grows, so a month's demand factor rests on all the months before it."""
    chance, rows = random.Random(1), []
    for step in range(270):
        start, asset = datetime(2015, 1, 2, 12) + timedelta(days=8 * step), "AB"[step % 2]
        rows.append(f"{asset},forced,{start},{chance.randint(5, 150)},{chance.choice(['', 30])}\n")
        rows.append(f"{asset},reserve,{start + timedelta(days=7)},{1 + step // 2},\n")
    return make_workspace(
        SETTINGS, assets=ASSETS, events="asset_id,type,start,duration_h,mw_lost\n" + "".join(rows)
    )


@pytest.mark.parametrize(
    ("part", "rows"),
    [
        ({"start": "2017-03", "end": "2018-02"}, (col("month") >= "2017-03") & (col("month") <= "2018-02")),
        ({"start": "2020-01"}, col("month") >= "2020-01"),
        ({"assets": ["B"]}, col("asset_id") == "B"),
    ],
)
def test_a_part_equals_its_rows_of_the_whole(workspace, part, rows):
    alone = workspace.damage(by="asset", monthly=True, **part)
    assert_frame_equal(alone, workspace.damage(by="asset", monthly=True).filter(rows), rel_tol=1e-9)
    assert 0 < alone["undelivered_mwh"].sum() < 0.99 * alone["lost_mwh"].sum()
