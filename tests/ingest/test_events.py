import pytest


def log(*rows, header="asset_id;type;start;end;mw_lost"):
    return "\n".join([header, *rows])


@pytest.mark.parametrize(
    ("expected", "words"),
    [
        (
            "forced",
            ["U1", "u2", "U3", "SF", "D1", "Forced Outage", "АР", "AP", "Аварійний ремонт", "вынужденный"],
        ),
        ("maintenance", ["MO", "ME", "D4", "DM", "МО", "Техобслуговування"]),
        ("planned", ["PO", "PE", "PD", "DP", "Scheduled", "КР", "СР", "ПР", "ТР", "Плановый ремонт"]),
        ("reserve", ["RS", "ХР", "Холодний резерв"]),
        ("inactive", ["IR", "MB", "RU", "Консервація"]),
        ("noncurtailing", ["NC"]),
    ],
)
def test_type_words(read, expected, words):
    reading = read(log(*(f"G1;{word};2024-01-01;;5" for word in words)))
    assert (reading["type"], reading["type_code"]) == ([expected] * len(words), words)


def test_ambiguous_and_partial_words_are_rejected_until_the_setting_settles_them(read):
    text = log(*(f"G1;{word};2024-01-01;;" for word in ("НР", "ВР", "not planned", "ремонт")))
    reading = read(text)
    assert reading.outcomes == ["rejected"] * 4
    assert "[input.types]" in reading.reasons
    assert read(text, settings={"types": {"maintenance": ["нр"]}})["type"] == ["maintenance"]


def test_unplanned_is_not_planned_and_its_reading_is_told(read):
    reading = read(log("G1;Unplanned;2024-01-01;;", "G1;Неплановий;2024-01-01;;"))
    assert reading["type"] == ["forced", "maintenance"]
    assert "'Unplanned' was read as forced" in reading.notices


def test_faults_of_a_row(read):
    reading = read(
        log(
            "G1;D1;2024-01-01;;", "G1;U1;14.03.2024;13.03.2024;", ";U1;2024-01-01;;", "G1;U1;2024-01-01;soon;"
        )
    )
    assert reading.rows["reason"].to_list() == [
        "D1 is a derating, but the row gives no MW. "
        "Fill in the MW lost or available, and load the file again.",
        "End 13.03.2024 is before start 14.03.2024. Correct the row and load the file again.",
        "asset_id is empty. Correct the row and load the file again.",
        "end 'soon' is not a date that can be read. Correct the row and load the file again.",
    ]


def test_loss_above_capacity_and_capacity_zero_are_left_to_the_warehouse(read):
    assert read(log("G1;U1;2024-01-01;50;0", header="asset_id;type;start;mw_lost;capacity_mw")).outcomes == [
        "accepted"
    ]


def test_ways_of_saying_still_out(read):
    ends = ["", "-", "n/a", "Still Out", "триває", "по настоящее время", "9999-12-31"]
    assert read(log(*(f"G1;U1;2024-01-01;{end};" for end in ends)))["end"] == [None] * len(ends)


def test_a_duration_is_elapsed_time_and_yields_to_an_end(read):
    rows = [
        "G1;U1;2024-03-30 12:00;;1440",
        "G1;U1;2024-01-01 00:00;2024-01-03 00:00;60",
        "G1;U1;2024-01-01;still out;60",
    ]
    reading = read(log(*rows, header="Unit;Type;Start;End;Duration (min)"), timezone="Europe/Kyiv")
    assert reading["end"] == ["2024-03-31 10:00", "2024-01-02 22:00", None]


def test_a_cancelled_row_is_skipped_and_still_withdraws_its_event(read):
    rows = ["G1;;;7;Cancelled By Market Participant", "G1;U1;2024-01-01;;відкликана", "G1;;;;withdrawn"]
    reading = read(
        log(*rows, "G1;U1;2024-01-02;;not cancelled", header="asset_id;type;start;event_id;status")
    )
    assert reading.outcomes == ["skipped"] * 3 + ["accepted"]
    assert (reading["row_number"], reading["is_cancelled"]) == ([2, 3, 5], [True, True, False])


def test_a_row_that_keep_leaves_out_withdraws_only_if_it_says_cancelled(read):
    text = log("G1;U1;2024-01-01;скасована", "G1;U1;2024-01-02;чернетка", header="asset_id;type;start;Етап")
    reading = read(text, profile='[keep]\n"Етап" = ["закрита"]')
    assert (reading.outcomes, reading["row_number"]) == (["skipped"] * 2, [2])


def test_a_status_of_forced_and_planned_is_the_type(read):
    reading = read(log("G1;planned;2024-01-01", "G1;forced;2024-02-01", header="unit;status;start"))
    assert (reading["type"], reading["status"]) == (["planned", "forced"], [None, None])


def test_daily_levels_become_runs_that_a_missing_day_ends(read):
    levels = {1: 100, 2: 0, 3: 0, 4: 60, 5: 60, 7: 60}
    rows = [f"01/0{day}/2009|A|{level}" for day, level in reversed(levels.items())]
    reading = read("\n".join(["ReportDt|Unit|Power", *rows, "01/01/2009|B|100"]))
    assert reading.records.select("asset_id", "type", "lost_share").rows() == [
        *[("A", "unstated", 0.4)] * 2,
        ("A", "unstated", None),
        ("B", "noncurtailing", None),
    ]
    assert [(a[8:10], b[8:10]) for a, b in zip(reading["start"], reading["end"], strict=True)][:3] == [
        *(("07", "08"), ("04", "06"), ("02", "04"))
    ]


def document(status="", curve="A03"):
    return f"""<Unavailability_MarketDocument xmlns="urn:x"><mRID>e1</mRID><revisionNumber>2</revisionNumber>
    <type>A80</type>{status}<TimeSeries><businessType>A54</businessType><curveType>{curve}</curveType>
    <production_RegisteredResource.name>North</production_RegisteredResource.name>
    <production_RegisteredResource.pSRType.powerSystemResources.name>G2
    </production_RegisteredResource.pSRType.powerSystemResources.name>
    <Available_Period><timeInterval><start>2024-01-01T00:00Z</start><end>2024-01-01T03:00Z</end></timeInterval>
    <resolution>PT30M</resolution><Point><position>3</position><quantity>0</quantity></Point>
    <Point><position>1</position><quantity>70.125</quantity></Point></Available_Period></TimeSeries>
    </Unavailability_MarketDocument>"""


def test_entsoe_points_hold_until_the_next(read):
    reading = read(document(), "outage.xml", timezone="Europe/Kyiv")
    assert reading.records.select(
        "asset_id", "plant", "type", "event_id", "revision", "mw_available"
    ).rows() == [
        ("North G2", "North", "forced", "e1", 2, 70.125),
        ("North G2", "North", "forced", "e1", 2, 0),
    ]
    assert reading["end"] == ["2024-01-01 01:00", "2024-01-01 03:00"]
    assert read(document(curve="A01"))["end"] == ["2024-01-01 00:30", "2024-01-01 01:30"]


@pytest.mark.parametrize("code", ["A09", "A13"])
def test_entsoe_withdrawals(read, code):
    reading = read(document(f"<docStatus><value>{code}</value></docStatus>"))
    assert (reading.outcomes, reading["is_cancelled"]) == (["skipped"] * 2, [True] * 2)


def test_one_date_with_from_and_to(read):
    rows = ["G1;U1;14.03.2024;8:00;10:30", "G1;U1;15.03.2024;8:00;", "G1;U1;16.03.2024;23:00;1:00"]
    reading = read(log(*rows, header="Unit;Type;Date;Start time;End time"))
    assert (reading["end"], reading.outcomes[-1]) == (
        ["2024-03-14 10:30", None, "2024-03-17 01:00"],
        "accepted",
    )


def test_whole_days_that_cancel_out_are_told(read):
    assert "has no length" in read(log("G1;U1;2024-01-01;2024-01-01;")).notices
