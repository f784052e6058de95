"""The plain forecast and the scores, on a log that can be worked by hand."""

import pytest

SETTINGS = 'timezone = "UTC"\nobserved_from = 2023-01-01\nobserved_to = {}\n[costs]\ntariff_per_mwh = 10'
# Each of four units fails on one day of each month, for 12 h.
EVENTS = "asset_id,asset_class,capacity_mw,type,start,duration_h\n" + "".join(
    f"U{unit},coal,100,forced,{year}-{month:02}-{5 * unit:02} 00:00,12\n"
    for unit in (1, 2, 3, 4)
    for year in (2023, 2024)
    for month in range(1, 13)
    if (year, month) <= (2024, 3)
)


@pytest.fixture(scope="module")
def steady(make_workspace):
    return make_workspace(SETTINGS.format("2024-03-31"), events=EVENTS)


def by_quantity(table):
    return table.rows_by_key("quantity", named=True, unique=True)


def test_the_plain_forecast_repeats_the_last_twelve_months(steady):
    january = by_quantity(steady.backtest(show="outcomes", start="2024-01", end="2024-01"))
    for quantity, monthly in {"failures": 4, "forced_mwh": 4800, "damage": 48_000}.items():
        row = january[quantity]
        assert (row["observed"], row["plain"]) == pytest.approx((monthly, 12 * monthly * 31 / 365))
        assert row["plain_loss"] == pytest.approx(row["plain"] - monthly)
        assert row["loss"] == pytest.approx(abs(row["forecast"] - monthly))
    # One is out in 6.6% of hours, so the levels are 0, 0, 0, 100 and 100 MW. January has 48 such hours.
    loss = (100 * 48 * (0.1 + 0.5 + 0.9) + 100 * (744 - 48) * (0.05 + 0.01)) / 744
    assert january["mw_out"]["plain_loss"] == pytest.approx(loss)
    assert (january["failure_chance"]["observed"], january["failure_chance"]["plain_loss"]) == (4, 0)


def test_what_is_scored_is_what_forecast_gave_at_the_time(steady):
    scored = by_quantity(steady.backtest(show="outcomes", start="2024-02", end="2024-02"))
    then = steady.forecast(by="fleet", months=1, end="2024-01").row(0, named=True)
    for end in ("", "_low", "_high"):
        assert scored["failures"][f"forecast{end}"] == pytest.approx(then[f"expected_failures{end}"])
        assert scored["forced_mwh"][f"forecast{end}"] == pytest.approx(then[f"expected_forced_mwh{end}"])


def test_the_plain_forecast_is_named_where_it_did_best(steady):
    scores = by_quantity(steady.backtest(show="forecasts"))
    assert {row["months"] for row in scores.values()} == {12}
    # Every unit fails in every month, which no model of chance expects.
    assert scores["failure_chance"]["best"] == "plain" and "did better" in scores["failure_chance"]["note"]


def test_a_log_too_short_to_score_says_so(make_workspace):
    workspace = make_workspace(SETTINGS.format("2023-03-31"), events=EVENTS)
    assert workspace.backtest(show="forecasts").is_empty()
    ahead = workspace.forecast(show="next_month")
    assert ahead["loss"].count() == 0 and all("no record" in note for note in ahead["note"])
