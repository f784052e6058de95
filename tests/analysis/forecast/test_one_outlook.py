"""forecast, damage, invest and risk look ahead in the same way."""

import math

import pytest

SETTINGS = """timezone = "UTC"
observed_from = 2022-01-01
observed_to = 2023-12-31
[statistics]
min_failures = 20
[costs]
tariff_per_mwh = 10
"""
HEADER = "asset_id,asset_class,capacity_mw,type,start,duration_h\n"
# P fails for 10 h six times in 2022, and twice in 2023, when it is also in reserve for 7,000 h.
PEAKER = (
    HEADER
    + "".join(f"P,gas,100,forced,2022-{month:02}-10 00:00,10\n" for month in range(1, 7))
    + "P,gas,100,forced,2023-01-10 00:00,10\nP,gas,100,forced,2023-01-20 00:00,10\n"
    + "P,gas,100,reserve,2023-02-01 00:00,7000\n"
)
LAST_YEARS_SERVICE_H = 8760 - 7000 - 20
RATE_PER_H = 8 / (8760 - 60 + LAST_YEARS_SERVICE_H)
HOURS_OF_2024 = 8784
SHARE_IN_SERVICE = LAST_YEARS_SERVICE_H / (8760 - 20)


def failures_in(hours, rate_per_h=RATE_PER_H):
    """Of a unit that alternates between waiting for a failure and 10 h of repair."""
    return hours / (1 / (rate_per_h * SHARE_IN_SERVICE) + 10)


def test_a_peaking_unit_is_expected_to_fail_only_in_its_hours_of_service(make_workspace):
    peaker = make_workspace(SETTINGS, events=PEAKER)
    expected = failures_in(HOURS_OF_2024)
    for table in (peaker.forecast(), peaker.forecast(by="asset"), peaker.damage(show="forecast")):
        assert table["expected_failures"].item() == pytest.approx(expected, rel=1e-5)
    measure = peaker.path / "overhaul.toml"
    measure.write_text("discount_rate = 0\ncosts = [1, 0]\nfailure_rate_cut = 0.5", encoding="utf-8")
    assert peaker.invest(measure)["yearly_benefit"].item() == pytest.approx(expected / 2 * 10 * 100 * 10)


@pytest.mark.parametrize(("months", "days"), [(1, 31), (2, 31 + 29)])
def test_a_peaking_unit_has_one_chance_of_failing_in_the_next_calendar_months(make_workspace, months, days):
    settings = f"{SETTINGS}[risk]\nhorizon_months = {months}"
    workspace = make_workspace(settings, events=PEAKER)
    # Until its first failure it loses no time to repairs, so last year's 20 h of them do not count.
    chance = 1 - math.exp(-RATE_PER_H * LAST_YEARS_SERVICE_H / (8760 - 20) * days * 24)
    assert workspace.forecast(by="asset", months=months)["failure_chance"].item() == pytest.approx(chance)
    assert workspace.risk().select("probability", "risk").row(0) == pytest.approx(
        (chance, chance * 10 * 100 * 10)
    )


def test_a_unit_out_all_year_runs_like_its_class_and_an_inactive_one_is_left_out(make_workspace):
    others = "OUT,gas,100,forced,2022-12-01 00:00,20000\nSTORED,coal,100,inactive,2023-11-15 00:00,5000\n"
    workspace = make_workspace(
        SETTINGS + "[statistics.class_overrides.gas]\nfailure_rate_per_h = 0.001", events=PEAKER + others
    )
    expected = {
        "P": 0.001 * LAST_YEARS_SERVICE_H / 8760 * HOURS_OF_2024,
        "OUT": 0.001 * LAST_YEARS_SERVICE_H / (2 * 8760) * HOURS_OF_2024,
    }
    for table in (workspace.forecast(by="asset"), workspace.damage(show="forecast", by="asset")):
        assert dict(table["asset_id", "expected_failures"].rows()) == pytest.approx(expected)
    assert set(workspace.risk()["asset_id"]) == set(expected)


def test_a_log_that_does_not_say_what_was_forced_gives_no_chance(make_workspace):
    events = "asset_id,type,start,end\nR1,unstated,2024-03-01,2024-03-09\nR1,unstated,2024-05-01,2024-05-02"
    workspace = make_workspace(events=events)
    [ahead], [risk] = workspace.forecast(by="asset").to_dicts(), workspace.risk().to_dicts()
    for end in ("", "_low", "_high"):
        assert (ahead[f"failure_chance{end}"], ahead[f"own_rate_chance{end}"], risk[f"probability{end}"]) == (
            None,
        ) * 3
    assert ahead["expected_failures"] is None
    assert ahead["basis"] == risk["basis"] == "no_data" and "cannot support" in risk["note"]
