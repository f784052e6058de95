from decimal import ROUND_HALF_UP, Decimal

import polars as pl
import pytest

JANUARY = 'timezone = "UTC"\nobserved_from = 2024-01-01\nobserved_to = 2024-01-31'
HEADER = "asset_id,capacity_mw,type,start,end,mw_lost\n"


@pytest.fixture
def timeline(make_workspace, examples):
    texts = {
        name: (examples / "timeline" / name).read_text()
        for name in ("gridrel.toml", "assets.csv", "events.csv")
    }
    return make_workspace(texts["gridrel.toml"], assets=texts["assets.csv"], events=texts["events.csv"])


def only_row(frame):
    assert frame.height == 1
    return frame.row(0, named=True)


def test_the_worked_timeline(timeline, examples):
    expected = pl.read_csv(examples / "timeline" / "expected.csv")
    found = timeline.availability().select(expected.columns)
    for row, wanted in zip(found.to_dicts(), expected.to_dicts(), strict=True):
        assert row == pytest.approx(wanted, abs=5e-7)
    assert timeline.availability()["momentary"].to_list() == [0, 0, 0, 1]


def test_a_group_is_weighted_by_capacity_and_keeps_assets_without_mw_apart(timeline):
    fleet = only_row(timeline.availability(by="fleet"))
    assert fleet["eaf"] == pytest.approx(1 - (50_400 + 3_600) / (600 * 1440))
    assert fleet["forced_outage_rate"] == pytest.approx(
        (300 * 32 + 100 * 24) / (300 * 1320 + 200 * 1440 + 100 * 696)
    )
    assert (fleet["failures"], fleet["failures_without_mw"]) == (3, 1)
    assert fleet["af_without_mw"] == pytest.approx(1434 / 1440)
    transformers = only_row(timeline.availability(by="class", classes="Transformer"))
    assert (transformers["af"], transformers["lost_mwh"]) == (pytest.approx(1434 / 1440), None)


def test_months_add_up_to_the_period(timeline):
    columns = ["period_h", "service_h", "forced_h", "planned_h", "forced_derated_h", "failures", "lost_mwh"]
    months = timeline.availability(by="fleet", monthly=True)
    assert months["month"].to_list() == ["2024-01", "2024-02"]
    assert months.select(columns).sum().row(0) == pytest.approx(
        timeline.availability(by="fleet").select(columns).row(0)
    )


def test_gads_appendix_g(make_workspace, public_data):
    cases = pl.read_csv(public_data / "gads" / "appendix_g_cases.csv", infer_schema=False).with_row_index(
        "event_id"
    )
    log = cases.rename({"case": "asset_id", "event_type": "type"}).with_columns(capacity_mw=600)
    workspace = make_workspace("observed_from = 2023-01-01\nobserved_to = 2023-12-31", events=log.write_csv())
    events = {int(row["event_id"]): row for row in workspace.events().iter_rows(named=True)}
    reserve_h = dict(workspace.availability().select("asset_id", "reserve_h").rows())
    assert cases.height == 26
    for case in cases.iter_rows(named=True):
        is_reserve = case["event_type"] == "RS"
        hours = reserve_h[case["case"]] if is_reserve else events[case["event_id"]]["lost_mwh"] / 600
        assert (
            str(Decimal(f"{hours:.9f}").quantize(Decimal("0.01"), ROUND_HALF_UP)) == case["expected_hours"]
        ), case


def test_efor_and_eford_from_logged_reserve(make_workspace):
    workspace = make_workspace(
        JANUARY,
        events=HEADER
        + "G,100,RS,2024-01-01 00:00,2024-01-11 00:00,\n"
        + "G,100,D1,2024-01-10 00:00,2024-01-13 00:00,50\n"
        + "G,100,RS,2024-01-15 00:00,2024-01-20 00:00,\n"
        + "G,100,SF,2024-01-20 00:00,2024-01-22 00:00,\n",
    )
    row = only_row(workspace.availability())
    service, reserve, forced, derated, derated_in_reserve = 336, 360, 48, 36, 12
    # Two starts succeeded (11 and 22 January) and one failed.
    f = (1 / 48 + 3 / reserve) / (1 / 48 + 3 / reserve + 2 / service)
    assert row["efor"] == pytest.approx((forced + derated) / (forced + service + derated_in_reserve))
    assert row["eford"] == pytest.approx((f * forced + derated - derated_in_reserve) / (service + f * forced))
    assert row["starting_reliability"] == pytest.approx(2 / 3)
    assert row["readiness"] == pytest.approx(service / (service + forced))


def test_reported_performance_replaces_the_timeline(make_workspace):
    workspace = make_workspace(
        JANUARY,
        events=HEADER + "G,100,forced,2024-01-05 00:00,2024-01-06 20:00,\n"
        "G,100,forced,2024-01-10 00:00,2024-01-12 22:00,20\n",
        performance="asset_id,month,net_mwh,service_h,attempted_starts,actual_starts\n"
        "G,2024-01,18600,200,10,8\n",
    )
    row = only_row(workspace.availability())
    f = (1 / 44 + 10 / 500) / (1 / 44 + 10 / 500 + 8 / 200)
    assert (row["service_h"], row["reserve_h"]) == (200, 500)
    assert row["forced_outage_rate"] == pytest.approx(44 / 244)
    assert row["eford"] == pytest.approx((f * 44 + 200 / 700 * 14) / (200 + f * 44))
    assert (row["ncf"], row["starting_reliability"]) == pytest.approx((0.25, 0.8))


def test_what_has_no_denominator_is_null(make_workspace):
    row = only_row(make_workspace(JANUARY, events=HEADER + "G,100,RS,2023-12-01 00:00,,\n").availability())
    assert row["af"] == 1
    assert {
        row[name]
        for name in ("forced_outage_rate", "efor", "eford", "ncf", "starting_reliability", "readiness")
    } == {None}


def test_a_loss_in_mw_with_no_capacity_gives_energy_and_no_indices(make_workspace):
    workspace = make_workspace(JANUARY, events=HEADER + "G,,forced,2024-01-05 00:00,2024-01-06 00:00,20\n")
    row = only_row(workspace.availability())
    assert (row["af"], row["eaf"], row["efor"], row["lost_mwh"]) == (None, None, None, 20 * 24)
    assert "capacity_mw" in row["note"]


@pytest.mark.parametrize(
    ("second_start", "setting", "failures"),
    [("10:01", 1, 1), ("10:02", 1, 2), ("10:30", 30, 1), ("10:01", 0, 2)],
)
def test_runs_close_together_are_one_failure(make_workspace, second_start, setting, failures):
    events = (
        f"G,100,U1,2024-01-05 00:00,2024-01-05 10:00,\nG,100,U1,2024-01-05 {second_start},2024-01-05 12:00,\n"
    )
    workspace = make_workspace(f"{JANUARY}\nfailure_gap_minutes = {setting}", events=HEADER + events)
    assert only_row(workspace.availability())["failures"] == failures


def test_hours_are_clipped_to_life_and_cut_at_local_month_ends(make_workspace):
    workspace = make_workspace(
        'timezone = "Europe/Kyiv"\nobserved_from = 2024-02-01\nobserved_to = 2024-04-30',
        assets="asset_id,asset_class,capacity_mw,commissioned,retired\nG,steam,100,2024-02-20,2024-04-11\n",
        events=HEADER + "G,100,forced,2024-02-29 22:00,2024-03-01 01:00,\nG,100,forced,2024-04-10 00:00,,\n",
    )
    months = workspace.availability(monthly=True).select(
        "month", "period_h", "forced_h", "failures", "repairs"
    )
    assert months.rows() == [("2024-02", 240, 2, 1, 0), ("2024-03", 743, 1, 0, 1), ("2024-04", 240, 24, 1, 0)]


def test_the_overlap_setting_shows_in_the_next_answer(make_workspace):
    events = (
        "G,100,forced,2024-01-05 00:00,2024-01-05 10:00,30\n"
        "G,100,planned,2024-01-05 00:00,2024-01-05 10:00,40\n"
    )
    workspace = make_workspace(JANUARY, events=HEADER + events)
    assert only_row(workspace.availability())["lost_mwh"] == pytest.approx(700)
    (workspace.path / "gridrel.toml").write_text(f'{JANUARY}\noverlap = "deepest"')
    assert only_row(workspace.availability())["lost_mwh"] == pytest.approx(400)
