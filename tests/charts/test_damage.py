from gridrel.analysis.damage.invest_tables import SENSITIVITY
from gridrel.analysis.damage.tables import DAMAGE
from gridrel.charts import damage as charts
from gridrel.charts import traces
from tests.charts.answers import answer_of


def test_the_trend_stacks_the_priced_parts_and_falls_back_to_energy():
    months = {"month": ["2024-01", "2024-02"], "lost_mwh": [5.0, 7.0], "is_partial": [False, True]}
    priced = charts.damage_by_month(
        answer_of(DAMAGE, **months, repair_cost=[1.0, 2.0], fuel_cost=[0.0, 0.0], total_cost=[1.0, 2.0])
    )
    assert [(bar.name, bar.y) for bar in priced.data] == [("Repair cost, UAH", (1, 2))]
    assert priced.data[0].marker.pattern.shape == ("", "/")
    assert [(bar.name, bar.y) for bar in charts.damage_by_month(answer_of(DAMAGE, **months)).data] == [
        ("Lost to forced outages, MWh", (5, 7))
    ]


def test_the_pareto_gives_shares_of_the_whole_and_keeps_names_as_text():
    causes = answer_of(
        DAMAGE, cause=["a", "<b>x</b>", None], total_cost=[10.0, 60.0, 30.0], lost_mwh=[1.0, 1.0, 1.0]
    )
    figure = traces.pareto(causes, "cause", charts.damage_measure(causes), top=2)
    assert figure.data[0].text == ("60 (60%)", "30 (30%)")
    assert figure.layout.yaxis.ticktext == ("&lt;b&gt;x&lt;/b&gt;", "(not given)")


def test_the_tornados_bars_run_from_the_npv_to_each_moved_value():
    rows = answer_of(
        SENSITIVITY, input=["benefits"], swing=[0.2], npv=[100.0], npv_if_lower=[-20.0], npv_if_higher=[220.0]
    )
    assert [bar.base[0] + bar.x[0] for bar in charts.tornado(rows).data] == [-20, 220]
