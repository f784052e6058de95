import polars as pl

from gridrel.calculators.risk.asset_risk import telling_risk, total_risks, with_risks


def test_risk_is_chance_times_consequence_in_each_measure_that_is_known():
    assets = pl.DataFrame(
        {"posterior": [0.5, 0.25, 0], "posterior_low": [0.25, None, 0], "posterior_high": [0.75, None, 0]}
        | {"consequence_mwh": [100, 40, None], "consequence_h": [8.0, 4, 2]}
    ).with_columns(consequence=pl.lit(None, pl.Float64))
    risks = with_risks(assets)
    assert (risks["risk_mwh"].to_list(), telling_risk(risks)) == ([50, 10, 0], "risk_mwh")
    totals = risks.select(total_risks()).select("risk", "risk_mwh_low", "risk_mwh", "risk_mwh_high", "risk_h")
    assert totals.row(0) == (None, 35, 60, 85, 5)
