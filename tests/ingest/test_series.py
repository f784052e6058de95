"""Demand comes out by the hour, or is refused."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from gridrel.model.errors import GridrelError

KYIV = "Europe/Kyiv"
DAYS = [(datetime(2024, 3, 30, 22), 23), (datetime(2024, 10, 26, 21), 25), (datetime(2024, 1, 14, 22), 24)]


def shown(moment):
    return moment.replace(tzinfo=UTC).astimezone(ZoneInfo(KYIV))


def by_time(reading):
    return sorted(reading.records.select("time", "load_mw").rows())


@pytest.mark.parametrize(("midnight", "hours"), DAYS)
@pytest.mark.parametrize("form", ["oldest first", "newest first", "numbered", "quarters"])
def test_days_of_23_24_and_25_hours(read, midnight, hours, form):
    expected = [(midnight + timedelta(hours=hour), 100 + hour) for hour in range(hours)]
    header, rows = "time;load_mw", [f"{shown(time):%d.%m.%Y %H:%M};{load}" for time, load in expected]
    if form == "newest first":
        rows.reverse()
    elif form == "numbered":
        header = "Дата;Година;Навантаження"
        rows = [f"{shown(time):%d.%m.%Y};{load - 99};{load}" for time, load in expected]
    elif form == "quarters":
        rows = [
            f"{shown(time + timedelta(minutes=15 * quarter)):%F %R};{load + swing}"
            for time, load in expected
            for quarter, swing in enumerate([-3, 1, 2, 0])
        ]
    assert by_time(read("\n".join([header, *rows]), timezone=KYIV)) == expected


def test_hour_ending(read):
    reading = read("Hour Ending,Load\n2024-01-15 23:00,1\n2024-01-15 24:00,2\n")
    assert reading["time"] == ["2024-01-15 22:00", "2024-01-15 23:00"]


def test_a_repeated_hour_with_no_zone_to_explain_it_is_rejected(read):
    reading = read("time,load_mw\n2024-10-27 02:00,1\n2024-10-27 03:00,2\n2024-10-27 03:00,3\n")
    assert reading.outcomes == ["accepted", "accepted", "rejected"]
    assert "--tz" in reading.reasons


def test_an_hour_that_the_zone_skips_is_rejected(read):
    text = "time,load_mw\n" + "\n".join(f"2024-03-31 0{hour}:00,1" for hour in (2, 3, 4))
    assert read(text, timezone=KYIV).outcomes == ["accepted", "rejected", "accepted"]


def test_daily_demand_is_refused(read):
    with pytest.raises(GridrelError, match="1440 minutes apart"):
        read("date,load_mw\n2024-01-01,1\n2024-01-02,2\n")


def test_times_under_an_unknown_header_are_not_dropped(read):
    with pytest.raises(GridrelError, match="'Zeit' holds times"):
        read("Zeit,load_mw\n2024-01-01 00:00,1\n2024-01-01 00:15,2\n")


def test_gaps_are_counted_and_totals_left_out(read):
    rows = [f"2024-01-01 0{hour}:00,1" for hour in (0, 1, 2, 5)]
    assert "last: 2." in read("\n".join(["time,load_mw", *rows])).notices
    assert read("hour,load_mw\n1,5\n2,6\nTotal,11\n")["load_mw"] == [5, 6]


def test_demand_by_date_and_hour_or_by_timestamp(read_paths, examples):
    hourly = read_paths(examples / "reading" / "date-and-hour-ending")
    assert (hourly["time"][0], len(hourly["time"]), sum(hourly["load_mw"])) == ("2024-05-06 00:00", 4, 410)
    assert read_paths(examples / "reading" / "date-beats-timestamp")["load_mw"] == [905, 925] * 2


def test_weather_may_be_below_zero_and_must_be_in_celsius(read):
    reading = read("Дата;Температура повітря\n13.01.2024;-12,5\n14.01.2024;0\n15.01.2024;270,4")
    assert (reading.sources[0].kind, reading["temperature_c"]) == ("weather", [-12.5, 0])
    assert reading.outcomes[-1] == "rejected" and "°C" in reading.reasons
