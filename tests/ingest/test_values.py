"""Numbers and times as people write them."""

from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gridrel.ingest.values.clock_changes import utc_readings
from gridrel.model.errors import GridrelError


def losses(*cells, separator=";", header="mw_lost"):
    rows = [["asset_id", "type", "start", header], *(["G1", "forced", "2024-01-01", f'"{c}"'] for c in cells)]
    return "\n".join(separator.join(row) for row in rows)


def starts(*cells, header="start"):
    return f"asset_id;type;{header}\n" + "\n".join(f"G1;forced;{cell}" for cell in cells)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (
            ["37,5", "1.234,5", "1 234,5", "1\xa0234", "1.200", "1,200"],
            [37.5, 1234.5, 1234.5, 1234, 1200, 1.2],
        ),
        (["37.5", "1,234.5", "1'234.5", "1.200", "1,200", "1e3"], [37.5, 1234.5, 1234.5, 1.2, 1200, 1000]),
        (["300 MW", "300МВт", "1 500 kW", "0,3 GW"], [300, 300, 1.5, 300]),
        (["", "-", "n/a", "N/A", "—", "н/д", "full"], [None] * 7),
    ],
)
def test_numbers(read, cells, expected):
    assert read(losses(*cells))["mw_lost"] == expected


def test_a_cells_unit_beats_the_headers(read):
    assert read(losses("300000", "300 MW", header="Loss, kW"))["mw_lost"] == [300, 300]


def test_what_is_not_a_loss_in_mw_is_rejected(read):
    cells = ["about 5", "5 MWh", "1 2", "1,2,3", "10-20", "inf", "1e400", "-5", "#REF!", "5 $", "half"]
    assert read(losses(*cells)).outcomes == ["rejected"] * len(cells)


def test_a_lone_1_200_is_never_read_silently(read):
    for separator, expected in ((",", 1200), (";", 1.2)):
        reading = read(losses("1,200", separator=separator))
        assert reading["mw_lost"] == [expected]
        assert "set decimal" in reading.notices
    for cell, separator in (("1,200", "\t"), ("1.200", ";")):
        with pytest.raises(GridrelError, match=r"row 2.*Set decimal"):
            read(losses(cell, separator=separator))
    assert read(losses("1.200"), settings={"decimal": ","})["mw_lost"] == [1200]
    assert read(losses("1.200", separator=","), settings={"decimal": ","})["mw_lost"] == [1.2]


def test_one_column_of_decimal_commas(read):
    for header in ("load_mw", "Навантаження, МВт"):
        assert read(f"{header}\n1530,5\n1400\n1399,25\n")["load_mw"] == [1530.5, 1400, 1399.25]


def test_times(read):
    cells = [
        *("2024-03-14 20:30", "2024-03-14T20:30:00", "2024-03-14 20:29:59.999", "2024/3/14 20:30"),
        *("14.03.2024 20:30", "14.3.24 20.30", "14/03/2024 8:30 PM", "14-03-2024, 20:30", "20:30 14.03.2024"),
        *(
            "14 March 2024 20:30",
            "March 14, 2024 at 8:30 PM",
            "Mar 14, 2024 8:30pm",
            "14-Mar-24 20:30",
            "Thursday, March 14th 2024 20:30",
        ),
        *("14 березня 2024 р. 20:30", "14 марта 2024 г. 20:30", "45365.85417", "45365,8541666667"),
        *("202403142030", "20240314T203000", "2024-03-14T22:30:00+02:00", "2024-03-14 15:30 -0500"),
        *("2024-03-14T20:30Z", "2024-03-14 20:30:00.000000 UTC", "2024-03-14 21:30 CET"),
    ]
    assert read(starts(*cells))["start"] == ["2024-03-14 20:30"] * len(cells)


def test_midnight_and_noon(read):
    reading = read(starts("2024-02-29 24:00", "3/14/2024 12:05 AM", "3/14/2024 12:05 PM"))
    assert reading["start"] == ["2024-03-01 00:00", "2024-03-14 00:05", "2024-03-14 12:05"]


def test_what_is_no_time_is_rejected(read):
    cells = [
        "2017-09-31 08:00",
        "2024-01-01 25:00",
        "2024-01-01 24:30",
        "2024-01-01 10:61",
        "2024",
        "2024-03",
    ]
    cells += ["08:30", "0024-01-01", "9999-12-31", "14.03", "2024-01-01 10:00 XYZ", "1899-12-31 05:05:19"]
    assert read(starts(*cells, "2024-01-01")).outcomes == ["rejected"] * len(cells) + ["accepted"]


@pytest.mark.parametrize("clock", ["8:30", "08.30", "830", "8:30 AM", "0,354166667", "1899-12-31 08:30:00"])
def test_date_and_time_in_two_columns(read, clock):
    assert read(starts(f"14.03.2024;{clock}", header="Start date;Start time"))["start"] == [
        "2024-03-14 08:30"
    ]


def test_one_date_anywhere_settles_the_order_for_the_whole_file(read):
    header = "start;end"
    assert (
        read(starts("03/04/2024;", "01/01/2024;13/05/2024", header=header))["start"][0] == "2024-04-03 00:00"
    )
    assert (
        read(starts("03/04/2024;", "01/01/2024;05/13/2024", header=header))["start"][0] == "2024-03-04 00:00"
    )


def test_an_open_order_names_the_setting(read):
    with pytest.raises(GridrelError, match=r"log.csv, row 3: 03/04/2024.*date_order"):
        read(starts("01/01/2024", "03/04/2024"))
    assert read(starts("03/04/2024"), settings={"date_order": "mdy"})["start"] == ["2024-03-04 00:00"]
    assert read(starts("24-03-04"), settings={"date_order": "ymd"})["start"] == ["2024-03-04 00:00"]
    dotted = read(starts("03.04.2024"))
    assert dotted["start"] == ["2024-04-03 00:00"]
    assert "date_order" in dotted.notices


def test_evidence_is_not_borrowed_from_another_file(read_paths, tmp_path):
    (tmp_path / "a.csv").write_text(starts("13/04/2024"), encoding="utf-8")
    (tmp_path / "b.csv").write_text(starts("03/04/2024"), encoding="utf-8")
    with pytest.raises(GridrelError, match=r"b\.csv"):
        read_paths(tmp_path)


def test_contradictory_orders_are_refused_but_one_slip_costs_one_row(read):
    with pytest.raises(GridrelError, match="some dates put the day first"):
        read(starts("13/04/2024", "04/13/2024"))
    with pytest.raises(GridrelError, match='does not fit date_order = "dmy"'):
        read(starts("03/04/2024", "04/13/2024"), profile='date_order = "dmy"')
    reading = read(starts("04/13/2024", *(f"{day}/04/2024" for day in range(13, 29))))
    assert reading.outcomes == ["rejected"] + ["accepted"] * 16


def test_commissioning_dates_lie_in_the_past(read):
    reading = read("asset_id;asset_class;commissioned\nA;x;21.05.65\nB;x;1998\nC;x;21.05.15\n")
    assert reading["commissioned"] == [date(1965, 5, 21), date(1998, 1, 1), date(2015, 5, 21)]


def test_the_zone_is_the_callers_then_the_profiles_then_the_workspaces(read):
    text, profile = starts("2024-01-01 12:00"), 'timezone = "Europe/Kyiv"'
    for options, hour, is_assumed in [
        ({"timezone": "Europe/Paris", "profile": profile, "workspace_timezone": "Asia/Tokyo"}, 11, False),
        ({"profile": profile, "workspace_timezone": "Asia/Tokyo"}, 10, False),
        ({"workspace_timezone": "Asia/Tokyo"}, 3, True),
        ({}, 12, True),
    ]:
        reading = read(text, **options)
        assert (reading.records["start"][0].hour, reading.sources[0].is_zone_assumed) == (hour, is_assumed)
    stated = read(starts("2024-01-01 12:00", header="Start (UTC)"), workspace_timezone="Asia/Tokyo")
    assert (stated["start"], stated.sources[0].is_zone_assumed) == (["2024-01-01 12:00"], False)


def test_events_across_clock_changes(read):
    rows = [
        "2024-10-27 03:40;2024-10-27 03:10",
        "2024-03-31 03:30;2024-03-31 04:10",
        "2024-10-26 12:00;2024-10-27 12:00",
    ]
    reading = read(starts(*rows, header="start;end"), timezone="Europe/Kyiv")
    assert (reading.records["end"] - reading.records["start"]).dt.total_minutes().to_list() == [
        30,
        40,
        25 * 60,
    ]
    assert "came twice" in reading.reasons
    assert "was skipped" in reading.reasons


@settings(max_examples=12)
@given(
    st.sampled_from(
        ["Europe/Kyiv", "America/Chicago", "America/Sao_Paulo", "Australia/Lord_Howe", "Asia/Beirut"]
    ),
    st.integers(1995, 2030),
)
def test_every_hour_of_a_year_is_placed_as_zoneinfo_places_it(zone, year):
    moments = [datetime(year, 1, 1, 0, 20, tzinfo=UTC) + timedelta(hours=hour) for hour in range(8760)]
    shown = [moment.astimezone(ZoneInfo(zone)) for moment in moments]
    frame = pl.DataFrame({"local": [each.replace(tzinfo=None) for each in shown]}).with_columns(
        offset_min=None
    )
    placed = [
        readings[each.fold] for readings, each in zip(utc_readings(frame, zone).rows(), shown, strict=True)
    ]
    assert placed == [moment.replace(tzinfo=None) for moment in moments]
