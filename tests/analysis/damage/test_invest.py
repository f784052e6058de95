import json

import pytest

from gridrel import GridrelError, Workspace

PLAIN = "discount_rate = 0.1\ncosts = [100, 10]\nbenefits = [0, 230]\n"


@pytest.fixture
def invest(tmp_path):
    def appraise(text, **options):
        (tmp_path / "m.toml").write_text(text, encoding="utf-8")
        return Workspace(tmp_path).invest(tmp_path / "m.toml", **options)

    return appraise


def test_the_worked_measure_needs_no_warehouse(cli, examples, tmp_path):
    result = cli("invest", examples / "damage" / "measure.toml", "--format", "json", "-w", tmp_path)
    (row,) = json.loads(result.stdout)
    expected = {"npv": 326.775, "irr": 0.221063, "payback_years": 3.542, "profitability_index": 1.2747}
    assert {name: row[name] for name in expected} == pytest.approx(expected, rel=1e-4)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("flows", "said"),
    [
        ("costs = [100, 0, 132]\nbenefits = [0, 230, 0]", "Several IRRs (10.0%, 20.0%)"),
        ("costs = [100, 5]\nbenefits = [0, 0]", "No IRR"),
    ],
)
def test_flows_with_no_irr_or_several_say_so(invest, flows, said):
    row = invest(f"discount_rate = 0.15\n{flows}").row(0, named=True)
    assert row["irr"] is None
    assert said in row["note"]


def test_equivalent_capacity_from_the_measures_own_figures(invest):
    figures = "regained_mwh = 40800\nhours_of_use = 5000\nnetwork_loss = 0.15\n"
    assert invest(PLAIN + figures + "auxiliary_share = 0.04")[
        "equivalent_capacity_mw"
    ].item() == pytest.approx(10)
    assert "needs auxiliary_share" in invest(PLAIN + figures)["note"].item()


def test_reserve_upkeep_is_a_yearly_cost(invest, tmp_path):
    with pytest.raises(GridrelError, match="reserve_upkeep_per_mw_year"):
        invest(PLAIN + "reserve_mw = 5")
    (tmp_path / "gridrel.toml").write_text("costs.reserve_upkeep_per_mw_year = 4", encoding="utf-8")
    assert invest(PLAIN + "reserve_mw = 5", show="flows")["cost"].to_list() == [100, 30]


def test_sensitivity_moves_one_input_at_a_time(invest):
    table = invest(PLAIN, show="sensitivity")
    assert table["input"].to_list() == ["benefits", "investment", "discount_rate", "running_costs"]
    assert table["npv_if_lower"].to_list() == pytest.approx(
        [174 / 1.1 - 100, 120, 220 / 1.08 - 100, 222 / 1.1 - 100]
    )


@pytest.mark.parametrize(
    ("text", "named"),
    [
        (PLAIN.replace("[100, 10]", "[-100, 10]"), "costs.0 = -100"),
        (PLAIN.replace("0.1", "10"), "discount_rate"),
        (PLAIN.replace("0.1", "[0.1, 0.1, 0.1]"), "discount_rate has 3 values"),
        (PLAIN.replace("[0, 230]", "[230]"), "benefits has 1"),
        (PLAIN + "failure_rate_cut = 0.5", "both given and derived"),
        ("discount_rate = 0.1\ncosts = [1, 0]\nrepair_time_cut = 30", "repair_time_cut = 30"),
        ("discount_rate = 0.1\ncosts = [1, 0]", "brings nothing"),
        ("discount_rate = 0.1\ncosts = [1]\nrepair_time_cut = 0.3", "ends before year 1"),
        ("discount_rate = 0.1\ncosts = [1, 0]\nrepair_time_cut = 0.3", "No data is loaded"),
    ],
)
def test_bad_measures_are_refused_by_name(invest, text, named):
    with pytest.raises(GridrelError, match=rf"m\.toml: .*{named}"):
        invest(text)
