import polars as pl

from gridrel.charts import damage as charts
from gridrel.charts.damage_labels import PART_TITLES


def table(**columns):
    unpriced = {f"{part}_cost": pl.lit(None, pl.Float64) for part in (*PART_TITLES, "total")}
    given = pl.DataFrame(columns).with_columns(currency=pl.lit("UAH"))
    return given.with_columns(**{name: value for name, value in unpriced.items() if name not in columns})


def test_the_trend_stacks_the_priced_parts_and_falls_back_to_energy():
    months = {"month": ["2024-01", "2024-02"], "lost_mwh": [5.0, 7.0], "is_partial": [False, True]}
    priced = charts.damage_trend(
        table(**months, repair_cost=[1.0, 2.0], fuel_cost=[0.0, 0.0], total_cost=[1.0, 2.0])
    )
    assert [(bar.name, bar.y) for bar in priced.data] == [("Repairs", (1, 2))]
    assert [(bar.name, bar.y) for bar in charts.damage_trend(table(**months)).data] == [
        ("Lost energy, MWh", (5, 7))
    ]


def test_the_pareto_gives_shares_of_the_whole_and_keeps_names_as_text():
    causes = table(cause=["a", "<b>x</b>", None], total_cost=[10.0, 60.0, 30.0], lost_mwh=[1.0, 1.0, 1.0])
    figure = charts.damage_pareto(causes, "cause", top=2)
    assert figure.data[0].text == ("60 (Σ 60%)", "30 (Σ 90%)")
    assert figure.layout.yaxis.ticktext == ("&lt;b&gt;x&lt;/b&gt;", "(not given)")


def test_the_tornados_bars_run_from_the_npv_to_each_moved_value():
    rows = table(input=["benefits"], swing=[0.2], npv=[100.0], npv_if_lower=[-20.0], npv_if_higher=[220.0])
    assert [bar.base[0] + bar.x[0] for bar in charts.measure_sensitivity(rows).data] == [-20, 220]
