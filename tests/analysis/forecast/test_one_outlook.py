"""forecast, damage, invest and risk look ahead in the same way."""

import math

import pytest

from gridrel.analysis.risk.tables import RISK_RANKING
from gridrel.charts.risk import risk_matrix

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
# 10 h of 100 MW at 10, times IEEE 762's demand factor for nine starts.
COST_OF_A_FAILURE = 10_000 * (1 / 10 + 9 / 7000) / (1 / 10 + 9 / 7000 + 9 / 10_440)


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
    benefit = peaker.invest(measure)["yearly_benefit"].item()
    assert benefit == pytest.approx(expected / 2 * COST_OF_A_FAILURE, rel=0.002)


@pytest.mark.parametrize(("months", "days"), [(1, 31), (2, 31 + 29)])
def test_a_peaking_unit_has_one_chance_of_failing_in_the_next_calendar_months(make_workspace, months, days):
    settings = f"{SETTINGS}[risk]\nhorizon_months = {months}"
    workspace = make_workspace(settings, events=PEAKER)
    # Until its first failure it loses no time to repairs, so last year's 20 h of them do not count.
    chance = 1 - math.exp(-RATE_PER_H * LAST_YEARS_SERVICE_H / (8760 - 20) * days * 24)
    assert workspace.forecast(by="asset", months=months)["failure_chance"].item() == pytest.approx(chance)
    # Half of a repair's 10 h falls after the horizon, on average.
    risk = failures_in(days * 24 - 5) * COST_OF_A_FAILURE
    assert workspace.risk().select("probability", "risk").row(0) == (
        pytest.approx(chance),
        pytest.approx(risk, rel=0.002),
    )


def test_a_unit_fails_only_once_its_stated_outage_or_its_storage_has_ended(make_workspace):
    # OUT is back after 10,496 h, past the end of 2024. STORED is back after 3,872 h.
    others = "OUT,gas,100,forced,2022-12-01 00:00,20000\nSTORED,gas,100,inactive,2023-11-15 00:00,5000\n"
    settings = "[statistics.class_overrides.gas]\nfailure_rate_per_h = 0.001\nrepair_rate_per_h = 0.1"
    workspace = make_workspace(SETTINGS + settings, events=PEAKER + others)
    expected = {"P": failures_in(HOURS_OF_2024, 0.001), "OUT": 0, "STORED": (HOURS_OF_2024 - 3872) / 1010}
    for table in (workspace.forecast(by="asset"), workspace.damage(show="forecast", by="asset")):
        assert dict(table["asset_id", "expected_failures"].rows()) == pytest.approx(expected, rel=1e-3)
    assert workspace.forecast(by="asset", assets="OUT")["expected_forced_mwh"].item() == 100 * HOURS_OF_2024
    assert set(workspace.risk()["asset_id"]) == {"P", "OUT"}
    # OUT has a risk and no chance of failing, which logarithmic axes cannot show.
    points = risk_matrix(workspace.ask(RISK_RANKING)).select_traces({"mode": "markers"})
    assert [len(each.x) for each in points] == [1]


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


def test_every_command_gives_the_demo_one_figure_for_each_quantity(demo):
    def total(table, column):
        return table[column].sum()

    year = [demo.forecast(by=by) for by in ("fleet", "plant", "class", "asset")]
    damage = [demo.damage(show="forecast", by=by) for by in ("fleet", "asset")]
    trend = demo.damage(show="trend", start="2025-10").tail(1)
    failures = [total(table, "expected_failures") for table in (*year, *damage)]
    energy = [total(table, "expected_forced_mwh") for table in year]
    energy += [total(table, "expected_mwh") for table in (*damage, trend)]
    costs = [total(table, "expected_cost") for table in (*damage, trend)]
    for figures in (failures, energy, costs):
        assert figures == pytest.approx([figures[0]] * len(figures), rel=1e-6)

    month, risks = demo.forecast(by="asset", months=1), demo.risk()
    next_month = dict(demo.forecast(show="next_month")["quantity", "forecast"].rows())
    risk_trend = demo.risk(show="trend", start="2025-10").row(-1, named=True)
    assert [total(risks, "risk"), risk_trend["risk"]] == pytest.approx([next_month["damage"]] * 2)
    assert [total(risks, "risk_mwh"), total(month, "expected_forced_mwh")] == pytest.approx(
        [next_month["forced_mwh"]] * 2
    )
    assert total(month, "expected_failures") == pytest.approx(next_month["failures"])
    assert dict(risks["asset_id", "prior"].rows()) == pytest.approx(
        dict(month["asset_id", "failure_chance"].rows())
    )

    answer, present = demo.reserve().row(0, named=True), demo.reserve(show="sizing").row(0, named=True)
    assert [present[name] for name in ("reliability", "lole_days")] == [
        answer["reliability"],
        answer["lole_days"],
    ]
    assert demo.reserve(show="trend", start="2025-10")["reliability"][-1] == pytest.approx(
        answer["reliability"], abs=1e-4
    )


def test_the_mw_out_of_reserve_and_forecast_are_the_energy_that_is_forecast(make_workspace):
    outages = "".join(
        f"U{unit},coal,100,forced,{year}-{month:02}-{unit + 1:02} 00:00,{30 * (1 + month % 3)}\n"
        for unit in range(20)
        for year in (2022, 2023)
        for month in range(1, 13)
    )
    workspace = make_workspace(SETTINGS, events=HEADER + outages + "U0,coal,100,forced,2023-12-20 00:00,\n")
    mean_mw = workspace.forecast(by="fleet")["expected_forced_mwh"].item() / HOURS_OF_2024
    assert workspace.reserve(show="units")["mean_out_mw"].sum() == pytest.approx(mean_mw, rel=0.005)
    # About 1.6 of the 20 units are out, so the middle level is one or two of them.
    middle = workspace.forecast(show="mw_out", months=12).filter(level=0.5)["out_mw"]
    assert middle.is_between(100, 200).all() and 100 < mean_mw < 200
