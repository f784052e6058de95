from datetime import UTC, datetime, timedelta

import pytest

pytestmark = pytest.mark.slow

HEADER = "asset_id,type,start,end\n"


def days(workspace):
    return str(workspace.observed.first_day), str(workspace.observed.last_day)


def outages(month, count):
    return "".join(f"G{n},forced,{month}-10 00:00,{month}-11 00:00\n" for n in range(count))


def test_old_beginnings_and_far_ends_do_not_stretch_the_period(make_workspace):
    far = "OLD,planned,2019-05-01 00:00,2099-12-31 00:00\nNEXT,planned,2098-01-01 00:00,2098-02-01 00:00\n"
    workspace = make_workspace(events=HEADER + far + outages("2024-03", 3) + outages("2024-05", 1))
    assert days(workspace) == ("2024-03-01", "2024-05-31")
    assert any(
        "began before the observed period: 1" in limit for limit in workspace.quality(show="limits")["note"]
    )
    assert set(workspace.events(show="outlook")["asset_id"]) == {"OLD", "NEXT"}


@pytest.mark.parametrize(("starts_in_march", "first_day"), [(10, "2024-02-01"), (11, "2024-03-01")])
def test_the_month_before_counts_if_a_tenth_as_many_events_start_in_it(
    make_workspace, starts_in_march, first_day
):
    february = "F,forced,2024-02-28 00:00,2024-03-02 00:00\n"
    assert (
        days(make_workspace(events=HEADER + february + outages("2024-03", starts_in_march)))[0] == first_day
    )


def test_the_period_never_passes_today(make_workspace):
    today = datetime.now(UTC).date()
    workspace = make_workspace(events=f"{HEADER}G,forced,{today} 00:00,\n")
    assert workspace.observed.last_day - today in (timedelta(0), timedelta(1))
    assert workspace.availability()["forced_h"].item() in (24, 48)


def test_one_bound_may_be_set_and_the_other_inferred(make_workspace):
    workspace = make_workspace("observed_from = 2024-01-15", events=HEADER + outages("2024-03", 2))
    assert days(workspace) == ("2024-01-15", "2024-03-31")
    assert workspace.availability(monthly=True, by="fleet")["note"].to_list() == [
        "Part of a month.",
        None,
        None,
    ]


def test_local_times_follow_a_corrected_zone_and_offsets_do_not(make_workspace):
    workspace = make_workspace(
        local=HEADER
        + "A,forced,2024-01-31 23:00,2024-02-01 01:00\nA,forced,2024-01-02 00:00,2024-01-02 00:00\n",
        absolute=HEADER + "B,forced,2024-01-31T23:00Z,2024-02-01T01:00Z\n",
    )
    (workspace.path / "gridrel.toml").write_text('timezone = "Europe/Kyiv"')
    forced = workspace.availability(monthly=True).select("asset_id", "month", "forced_h")
    assert forced.rows() == [
        ("A", "2024-01", 1),
        ("A", "2024-02", 1),
        ("B", "2024-01", 0),
        ("B", "2024-02", 2),
    ]


def loaded_on(monkeypatch, day):
    monkeypatch.setattr("gridrel.warehouse.loading.utc_now", lambda: datetime.fromisoformat(day))


@pytest.mark.parametrize(
    ("load_day", "last_day", "is_doubted"),
    [
        ("2024-04-03", "2024-03-31", False),
        ("2024-04-20", "2024-03-31", False),
        ("2024-06-01", "2024-04-30", True),
    ],
)
def test_a_plan_does_not_become_history_as_days_pass(
    make_workspace, monkeypatch, load_day, last_day, is_doubted
):
    loaded_on(monkeypatch, load_day)
    workspace = make_workspace(
        events=HEADER + outages("2024-03", 2) + "P,planned,2024-04-10 00:00,2024-04-15 00:00\n"
    )
    assert days(workspace) == ("2024-03-01", last_day)
    assert any("Only planned work" in limit for limit in workspace.limits()) == is_doubted
