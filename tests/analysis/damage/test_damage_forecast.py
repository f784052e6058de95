import random
from datetime import datetime, timedelta

import numpy as np
import pytest
from polars.testing import assert_frame_equal
from scipy import stats

from gridrel import GridrelError, Workspace

pytestmark = pytest.mark.slow

COSTS = "[costs]\ntariff_per_mwh = 10\nstart_fuel_t = 50\nfuel_price_per_t = 100\nauxiliary_share = 0.05\n"
FAILURES_A_YEAR, REPAIR_H, UNITS = 10, 20, 6
FAILURE_COST = 100 * REPAIR_H * 10 + 5000


def settings(last_day, costs=COSTS):
    return f'timezone = "UTC"\nobserved_from = 2021-01-01\nobserved_to = {last_day}\n{costs}'


def log(rows):
    lines = (
        f"{asset},coal,100,forced,{datetime(2021, 1, 1) + timedelta(hours=start)},{rest}"
        for asset, start, rest in rows
    )
    return "\n".join(
        ["asset_id,asset_class,capacity_mw,type,start,duration_h,mw_lost,component,repair_cost", *lines]
    )


def clockwork_log(repair_cost=""):
    """Every unit fails ten times a year for 20 hours; two failures in five are the boiler's."""
    return log(
        (
            f"U{unit}",
            100 + 146 * unit + n * 876,
            f"{REPAIR_H},,{'boiler' if n % 5 < 2 else 'turbine'},{repair_cost}",
        )
        for unit in range(UNITS)
        for n in range(2 * FAILURES_A_YEAR)
    )


def test_a_steady_fleet_is_expected_to_repeat_its_year(make_workspace):
    workspace = make_workspace(settings("2022-12-31"), events=clockwork_log(repair_cost=700))
    row = workspace.damage(show="forecast").row(0, named=True)
    each = FAILURE_COST + 700
    assert (row["expected_failures"], row["expected_cost"]) == pytest.approx((60, 60 * each), rel=0.01)
    assert row["expected_mwh"] == pytest.approx(60 * 100 * REPAIR_H, rel=0.01)
    # The rate has the error of 120 failures, and of a slope that 24 months cannot rule out. That slope has a
    # prior of 2% a month, and acts for the 18 months from the middle of the log to the middle of next year.
    shape = 1 / (1 / 120 + 18**2 / (120 * 24**2 / 12 + 1 / 0.02**2))
    count = stats.nbinom(shape, 1 / (1 + 60 / stats.gamma.median(shape)))
    assert (row["p50_cost"] / each, row["p90_cost"] / each) == pytest.approx(count.ppf([0.5, 0.9]), abs=1.5)
    assert row["p90_cost"] < row["cvar_cost"]
    assert "too low" not in row["note"]
    by_asset = workspace.damage(show="forecast", by="asset")
    assert by_asset["expected_cost"].sum() == pytest.approx(row["expected_cost"])


def test_rates_set_by_hand_give_poissons_quantiles(make_workspace):
    known = f"[statistics.class_overrides.coal]\nmtbf_h = {876 - REPAIR_H}\nmttr_h = {REPAIR_H}\n"
    row = make_workspace(settings("2022-12-31", known), events=clockwork_log()).damage(show="forecast")
    quantiles = np.array(row["p50_mwh", "p90_mwh"].row(0)) / (100 * REPAIR_H)
    assert quantiles == pytest.approx(stats.poisson(60).ppf([0.5, 0.9]), abs=1)


def test_with_no_prices_the_forecast_is_of_energy(make_workspace):
    row = (
        make_workspace(settings("2022-12-31", ""), events=clockwork_log())
        .damage(show="forecast")
        .row(0, named=True)
    )
    assert row["p90_mwh"] > row["expected_mwh"] > 0
    assert (row["expected_cost"], row["p90_cost"], row["note"]) == (None, None, "Not priced.")


def test_no_forecast_loses_more_than_a_year_holds(make_workspace):
    workspace = make_workspace(settings("2021-12-31"), events=log([("U0", 50, "8500,,,")]))
    row = workspace.damage(show="forecast").row(0, named=True)
    assert row["expected_mwh"] < row["p90_mwh"] <= row["cvar_mwh"] == pytest.approx(100 * 8760)
    assert row["cvar_cost"] < 100 * 8760 * 10 + 20 * 5000
    assert "spread is assumed" in row["note"]


def test_a_forecast_says_when_failures_have_been_rising(make_workspace):
    workspace = make_workspace(
        settings("2022-12-31"), events=log(("U0", 9000 + 250 * n, "5,,,") for n in range(30))
    )
    assert "May be too low" in workspace.damage(show="forecast")["note"].item()


def test_each_month_of_the_trend_is_the_forecast_of_a_log_that_stops_there(make_workspace):
    draw = random.Random(1)
    drawn = [
        (
            f"U{unit}",
            n * 500 + draw.randrange(100),
            draw.randint(1, 390),
            draw.choice(["", 30]),
            draw.choice(["", 900]),
        )
        for unit in range(UNITS)
        for n in range(35)
    ]

    def events_until(end_h):
        return log(
            (unit, start, f"{hours if start + hours <= end_h else ''},{mw},,{cost}")
            for unit, start, hours, mw, cost in drawn
            if start < end_h
        )

    costs = COSTS + "change = [{from = 2022-02-01, tariff_per_mwh = 99}]"
    workspace = make_workspace(settings("2022-12-31", costs), events=events_until(20_000))
    trend = workspace.damage(show="trend")
    assert trend.height == 24
    then = make_workspace(settings("2021-09-30", costs), events=events_until(273 * 24)).damage(
        show="forecast"
    )
    assert_frame_equal(trend.filter(month="2021-09").select(then.columns), then, rel_tol=1e-6)
    assert_frame_equal(workspace.damage(show="forecast", end="2021-09"), then, rel_tol=1e-6)

    followed = workspace.damage(by="fleet", start="2021-10", end="2022-09")["total_cost"].item()
    assert trend.filter(month="2021-09")["outcome_cost"].item() == pytest.approx(followed)
    assert trend["outcome_cost"].count() == 12


def test_derived_benefits_are_the_share_of_damage_that_a_measure_cuts(make_workspace):
    workspace = make_workspace(settings("2022-12-31"), events=clockwork_log())
    folder = workspace.path / "studies" / "measures"
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in {
        "boilers": 'assets = ["u0", "U1"]\ncomponents = "Boiler"\nfailure_rate_cut = 0.5\ncosts = [9e5,0,0]',
        "crew": 'classes = ["coal"]\nrepair_time_cut = 0.3\ncosts = [1e5, 0, 0]',
    }.items():
        (folder / f"{name}.toml").write_text(f"discount_rate = 0.1\n{text}", encoding="utf-8")
    crew, boilers = workspace.invest().iter_rows(named=True)
    assert (crew["measure"], crew["rank"], boilers["rank"]) == ("crew", 1, 2)
    assert boilers["yearly_benefit"] == pytest.approx(20 * 0.4 * 0.5 * FAILURE_COST, rel=0.01)
    assert crew["yearly_benefit"] == pytest.approx(60 * 0.3 * (FAILURE_COST - 5000), rel=0.01)
    assert crew["npv"] == pytest.approx(crew["yearly_benefit"] * (1 / 1.1 + 1 / 1.21) - 1e5)
    assert crew["equivalent_capacity_mw"] == pytest.approx(60 * 0.3 * 2000 / (8560 * 0.95), rel=0.01)
    assert boilers["chance_pays"] < 0.001
    assert crew["chance_pays"] > 0.999

    misspelt = 'components = ["boyler"]'
    (folder / "crew.toml").write_text(
        f"discount_rate = 0\ncosts = [1, 0]\n{misspelt}\nrepair_time_cut = 1", encoding="utf-8"
    )
    with pytest.raises(GridrelError, match=r"crew\.toml: .*'boyler'.*nearest is 'boiler'"):
        workspace.invest()


def test_the_demo_is_fully_priced_and_has_measures_that_pay_and_that_do_not(demo_path):
    workspace = Workspace(demo_path)
    assert workspace.damage(by="fleet")["not_priced"].item() is None
    values = workspace.invest()["npv"]
    assert values.min() < 0 < values.max()
