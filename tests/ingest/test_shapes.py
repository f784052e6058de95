"""Spare columns, lengths of time, daily windows, nested JSON, and rows that give one thing twice."""

import json

import pytest

from gridrel import GridrelError
from gridrel.ingest.read import read_table
from gridrel.ingest.values.lengths import read_length

HOUR = {"type": "forced", "start": "2024-03-13 08:00", "end": "2024-03-13 09:00"}


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        *((text, 26.5) for text in ("26:30", "1 days 02:30:00", "1 day, 2:30:00", "1.02:30:00", "1d 2h 30m")),
        *(
            (text, 26.5)
            for text in ("P1DT2H30M", "1 доба 2 год 30 хв", "26 ч. 30 мин.", "1900-01-01 02:30:00")
        ),
        *((text, None) for text in ("-1:00", "about 2:30", "2 km 3 h", "2024-03-13 08:00", "P", "2:75")),
    ],
)
def test_lengths(text, hours):
    assert (read_length(text) or None) == hours


@pytest.mark.parametrize(
    ("columns", "cells", "outcome"),
    [
        ("end,duration_h", "2024-03-13 09:00,a while", "accepted"),
        ("end,duration_h", "2024-03-13 09:00,-1", "accepted"),
        ("end,duration_h", "#REF!,1", "accepted"),
        ("end,duration_h", "soon,a while", "rejected"),
        ("end,duration_h", ",a while", "rejected"),
        ("duration_h,mw_lost,mw_available", "1,50,some", "accepted"),
        ("duration_h,mw_lost,mw_available", "1,,some", "rejected"),
        ("duration_h,repair_cost,commissioned", "1,a lot,long ago", "accepted"),
    ],
)
def test_a_spare_cell_rejects_nothing_and_is_flagged(read, columns, cells, outcome):
    log = read(f"asset_id,type,start,{columns}\nG,forced,2024-03-13 08:00,{cells}\n")
    assert log.outcomes == [outcome]
    assert outcome == "rejected" or (log["end"], "counted without it" in log.reasons) == (
        ["2024-03-13 09:00"],
        True,
    )


@pytest.mark.parametrize(
    ("header", "end", "duration", "other"),
    [
        ("hours", "10:20", "2", None),
        ("hours", "10:20", "2.3", None),
        ("hours", "10:20", "2.6", 2.6),
        ("hours", "11:00", "2", 2),
        ("duration (min)", "10:20", "141", None),
        ("duration (min)", "10:20", "150", 2.5),
        ("duration (days)", "20:00", "1", None),
    ],
)
def test_a_duration_may_be_rounded(read, header, end, duration, other):
    log = read(f"asset_id,type,start,end,{header}\nG,forced,2024-03-13 08:00,2024-03-13 {end},{duration}\n")
    assert (log["end"], log["other_duration_h"]) == ([f"2024-03-13 {end}"], [other])


def test_a_duration_by_the_wall_clock_agrees(read):
    text = "asset_id,type,start,end,hours\nG,forced,2024-03-30 12:00,2024-03-31 12:00,24\n"
    assert read(text, timezone="Europe/Kyiv")["other_duration_h"] == [None]


def test_a_nightly_window_follows_the_local_clock(read):
    text = "asset_id,type,start,end\nL,planned,2024-03-29 22:00,2024-04-01 06:00\n"
    log = read(text, profile="daily_window = true", timezone="Europe/Kyiv")
    assert (log.records["end"] - log.records["start"]).dt.total_hours().to_list() == [8, 7, 8]
    assert log["start"] == ["2024-03-29 20:00", "2024-03-30 20:00", "2024-03-31 19:00"]


def test_half_hours_are_counted_through_a_change_of_clocks(read):
    rows = "".join(f"2024-10-27,{period},{(period + 1) // 2}\n" for period in range(1, 51))
    profile = 'period_minutes = 30\ncolumns.time = ["Date", "SP"]'
    demand = read("Date,SP,Demand\n" + rows, profile=profile, timezone="Europe/London")
    assert (demand["load_mw"], demand["time"][0]) == (list(range(1, 26)), "2024-10-26 23:00")


@pytest.mark.parametrize(
    "document",
    [
        {"result": {"count": 2, "items": [{"unit": {"name": name}, **HOUR} for name in "AB"]}},
        {"units": [{"asset_id": name, "asset_class": "steam", "outages": [HOUR]} for name in "AB"]},
        [{"asset_id": name, **HOUR, "notes": [{"reason": "x"}, {"reason": "y"}]} for name in "AB"],
        {
            "start": "2024-01-01",
            "units": [{"unit": name, "outages": [HOUR] * (name < "C")} for name in "ABC"],
        },
        {"features": [{"attributes": {"asset_id": name, **HOUR}} for name in "AB"]},
        {"now": [{"asset_id": "A", **HOUR}], "earlier": [{"asset_id": "B", **HOUR}]},
        {"columns": ["asset_id", *HOUR], "data": [[name, *HOUR.values()] for name in "AB"]},
        [{"asset_id": name, **HOUR, "start": 1710316800000, "end": 1710320400} for name in "AB"],
    ],
)
@pytest.mark.parametrize("indent", [None, 1])
def test_records_inside_json(read, document, indent):
    log = read(json.dumps(document, indent=indent), "log.json")
    assert (log["asset_id"], log["start"], log["end"]) == (["A", "B"], [HOUR["start"]] * 2, [HOUR["end"]] * 2)


def test_an_open_event_does_not_take_the_end_of_the_document_around_it(read):
    events = [{"unit": "A", **HOUR}, {"unit": "B", "type": "forced", "start": HOUR["start"]}]
    assert read(json.dumps({"end": "2024-04-01", "data": events}), "log.json")["end"] == [HOUR["end"], None]


@pytest.mark.parametrize(
    ("columns", "cells", "hours"),
    [
        ("Duration (mm:ss)", "45:00", 0.75),
        ("Duration (dd:hh:mm)", "02:02:30", 50.5),
        ("Тривалість (чч.мм)", "1.3", 1.5),
        ("Duration (h),Duration (min)", "2,30", 2.5),
        ("Duration (h),Duration (min)", "2,120", 2),
    ],
)
def test_a_header_can_say_how_lengths_are_written(read, columns, cells, hours):
    assert read(f"asset_id,type,start,{columns}\nG,forced,2024-03-13 08:00,{cells}\n")["duration_h"] == [
        hours
    ]


@pytest.mark.parametrize(("end", "included"), [("2024-03-14", "2024-03-15 00:00"), ("2024-03-14 00:00",) * 2])
def test_only_an_end_with_no_time_takes_in_its_day(read, end, included):
    log = read(
        f"asset_id,type,start,end\nG,forced,2024-03-13 22:00,{end}\n", profile="end_day_included = true"
    )
    assert log["end"] == [included]


@pytest.mark.parametrize(
    ("end", "repeat", "profile"),
    [
        ("", "daily", "daily_window = true"),
        ("2024-05-17 16:00", "weekdays", None),
        ("2024-05-17 16:00", "daily except weekends", 'daily_window.repeat = "daily"'),
    ],
)
def test_a_window_that_cannot_be_laid_out_is_rejected(read, end, repeat, profile):
    text = f"asset_id,type,start,end,repeat\nL,planned,2024-05-06 08:00,{end},{repeat}\n"
    assert read(text, profile=profile).outcomes == ["rejected"]


def test_states_in_the_hour_that_comes_twice(read):
    text = (
        "Unit,Time,Status\nA,2024-10-27 03:40,fault\nA,2024-10-27 03:10,running\nA,2024-10-29 00:00,fault\n"
    )
    log = read(text, profile="state_changes = true", timezone="Europe/Kyiv")
    assert (log["start"][0], log["end"][0]) == ("2024-10-27 00:40", "2024-10-27 01:10")


def test_a_profile_chooses_among_lists(read):
    text = json.dumps({"now": [{"asset_id": "A", **HOUR}], "earlier": [{"asset_id": "B", **HOUR}]})
    assert read(text, "log.json", profile='records = "earlier"')["asset_id"] == ["B"]
    with pytest.raises(GridrelError, match="Its lists are 'now', 'earlier'"):
        read(text, "log.json", profile='records = "data"')


@pytest.mark.parametrize(
    "text",
    [
        "asset_id,month,net_mwh,service_h\nA,2024-03-01,5,24\na,2024-03-02,6,24\n",
        "asset_id,time,scheduled_mw\nA,2024-03-01 01:00,5\nA,2024-03-01 01:00,6\n",
        "asset_id,time,condition\nA,2024-03-01,0.5\nA,2024-03-01,0.6\n",
        "alias,asset_id\nOld,A\nOld,B\n",
        "time,price\n2024-03-01 01:00,5\n2024-03-01 01:00,6\n",
    ],
)
def test_a_row_that_would_not_be_used_is_not_accepted(read, text):
    assert sorted(read(text).outcomes) == ["accepted", "rejected"]


def test_a_share_among_percentages_is_flagged(read):
    log = read("asset_id,type,start,hours,Derating %\nA,forced,2024-03-13,1,0.3\nB,forced,2024-03-13,1,30\n")
    assert (log["lost_share"], "read as 0.3%" in log.reasons) == ([0.003, 0.3], True)


def test_a_file_that_ends_in_a_lone_quote(read):
    log = read('asset_id,type,start,end\nG,forced,2024-03-13 08:00,2024-03-13 09:00\n"')
    assert log["asset_id"] == ["G"]


def test_the_letter_d_means_yes_only_for_a_dominant_derating(read, tmp_path):
    log = read("asset_id,type,start,duration_h,mw_lost,dominant\nG,D1,2024-03-13 08:00,1,50,D\n")
    assert log["is_dominant"] == [True]
    # Here it could as well stand for "decommissioned", which is no failure.
    (tmp_path / "lives.csv").write_text("time,event\n10,yes\n20,D\n30,no\n")
    with pytest.raises(GridrelError, match="'D'"):
        read_table(tmp_path / "lives.csv", "lifetimes")
