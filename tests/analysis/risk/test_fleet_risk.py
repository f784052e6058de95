"""The ranking, the trend and studies tied to a fleet."""

import math
import shutil
from datetime import datetime, timedelta

import numpy as np
import polars as pl
import pytest

import gridrel
from gridrel.analysis.risk.tables import RISK_RANKING
from gridrel.charts import risk as charts
from gridrel.charts import traces

pytestmark = pytest.mark.slow

SETTINGS = """timezone = "UTC"
observed_from = 2023-01-01
observed_to = {last_day}
[risk]
consequence = {{ Transformer = 1000, t2 = 5000 }}
trend_months = 3
"""
ASSETS = "asset_id,asset_class,plant,capacity_mw,condition\nU1,Coal,A,200,\nU2,Coal,A,100,\n" + "".join(
    f"T{number},Transformer,B,,{0.1 if number == 4 else ''}\n" for number in range(1, 6)
)
INSPECTIONS = [
    "T1,2023-05-10,1,,,", "T1,2023-11-20,0,,,", "T2,2023-03-01,,2000,,7", "T2,2023-04-01,,,40,",
    "T3,2023-06-01,,-5,,", "T5,2024-02-01,0,,,",
]  # fmt: skip
STUDY = """horizon_years = 0.5
elements.t = { asset_id = "t1", scenario = "s" }
scenarios.s = { damage = 1e6, automation = "d", accident_probability = { acts = 0, fails = 1 } }
automation.d = { series_rates_per_year = [0.1], tested_on = [2013-01-01, 2023-12-01] }
"""


def build(folder, last_day):
    """The same history, as it would have been loaded on its last day."""
    random, log = np.random.default_rng(3), ["T1,forced,2023-02-01 00:00,2023-02-03 00:00"]
    for unit in ("U1", "U2"):
        moment = datetime(2023, 1, 1)
        while (
            moment := moment + timedelta(hours=round(500 * random.weibull(2.5)))
        ).date().isoformat() <= last_day:
            end = moment + timedelta(hours=20)
            log.append(f"{unit},forced,{moment},{end if end.date().isoformat() <= last_day else ''}")
            moment = end
        random = np.random.default_rng(4)
    known = [row for row in INSPECTIONS if last_day == "2023-12-31" or row.split(",")[1] <= last_day]
    files = {
        "gridrel.toml": SETTINGS.format(last_day=last_day),
        "inbox/assets.csv": ASSETS if last_day == "2023-12-31" else ASSETS.replace("0.1", ""),
        "inbox/log.csv": "\n".join(["asset_id,type,start,end", *log]),
        "inbox/tests.csv": "\n".join(["asset_id,time,condition,H2 ppm,acetylene_ppm,colour", *known]),
        "studies/yard.toml": STUDY,
    }
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    workspace = gridrel.Workspace(folder)
    workspace.load(folder / "inbox")
    return workspace


@pytest.fixture(scope="module")
def fleet(tmp_path_factory):
    return build(tmp_path_factory.mktemp("fleet"), "2023-12-31")


@pytest.fixture
def copy(fleet, tmp_path):
    shutil.copytree(fleet.path, tmp_path, dirs_exist_ok=True)
    return gridrel.Workspace(tmp_path)


def by_asset(table):
    return table.rows_by_key("asset_id", named=True, unique=True)


def test_the_chance_is_the_fitted_curve_at_the_assets_age(fleet):
    unit = by_asset(fleet.risk())["U1"]
    assert unit["basis"] == "weibull"
    assert (
        unit["probability"]
        == unit["prior"]
        == pytest.approx((unit["f_t2"] - unit["f_t1"]) / (1 - unit["f_t1"]))
    )
    now, then = ((age / 500) ** 2.5 for age in (unit["age_h"], unit["age_h"] + 31 * 24))
    assert unit["probability_low"] < 1 - math.exp(now - then) < unit["probability_high"]
    # Every failure counts: one in 464 h, from the mean of that Weibull law and 20 h of repair.
    assert unit["risk"] is None and unit["risk_mwh"] == pytest.approx(744 / 464 * 200 * 20, rel=0.15)


def test_condition_from_inspections_rules_and_the_register(fleet):
    with fleet.collect_notices() as notices:
        assets = by_asset(fleet.risk(classes="Transformer"))
    found = {name: (row["condition"], row["condition_source"]) for name, row in assets.items()}
    assert found == {
        "T1": (0, "inspection"), "T2": (0.05, "rules"), "T3": (None, None), "T4": (0.1, "register"),
        "T5": (0, "inspection"),
    }  # fmt: skip
    odds = {name: row["probability"] / (1 - row["probability"]) for name, row in assets.items()}
    assert assets["T5"]["prior"] == assets["T3"]["prior"] and odds["T5"] == pytest.approx(9 * odds["T3"])
    totals = [sum(row[name] for row in assets.values()) for name in ("prior", "probability")]
    assert totals[0] == pytest.approx(totals[1])
    assert next(iter(assets)) == "T2"
    assert assets["T2"]["risk"] == pytest.approx(5000 * assets["T2"]["probability"], rel=0.03)
    for words in (
        "colour (Transformer)",
        "= -5.0 (tests.csv:6)",
        "illustrative rules",
        "after the log's end: 1",
    ):
        assert words in " ".join(notices)
    evidence = fleet.risk(show="conditions", assets="T2").select("measurement", "file", "row")
    assert evidence.rows() == [("acetylene_ppm", "tests.csv", 5), ("hydrogen_ppm", "tests.csv", 4)]


def test_a_month_knows_nothing_of_what_came_later(fleet, tmp_path):
    earlier = build(tmp_path, "2023-10-31")
    then, now = (
        workspace.risk(show="trend", start="2023-10", end="2023-10").drop("month", "currency", "note")
        for workspace in (earlier, fleet)
    )
    assert now.row(0) == pytest.approx(then.row(0), rel=1e-3)


def test_the_trend_is_the_ranking_and_the_studies_at_each_months_end(fleet):
    trend = fleet.risk(show="trend")
    assert trend["month"].to_list() == ["2023-10", "2023-11", "2023-12"]
    for row in trend.iter_rows(named=True):
        assert row["risk"] == pytest.approx(fleet.risk(end=row["month"])["risk"].sum())
        assert row["yearly_accident_risk"] == pytest.approx(
            2 * fleet.risk("yard", end=row["month"])["risk"][0]
        )
    assert fleet.risk(show="trend", start="2023-01", end="2023-02").height == 2
    assert fleet.risk(show="trend", plants="A")["yearly_accident_risk"].count() == 0


def test_a_device_is_as_old_as_its_last_test_before_the_month(fleet):
    failed = [
        fleet.risk("yard", end=month, show="devices")["failed_now"][0] for month in ("2023-10", "2023-12")
    ]
    assert failed == pytest.approx([1 - math.exp(-0.1 * 10.83), 1 - math.exp(-0.1 * 31 / 365.25)], rel=1e-3)


def test_edited_rules_and_studies_show_in_the_next_answer(copy, cli):
    copy.risk(), (before := copy.risk(show="trend")["yearly_accident_risk"])
    assert cli("risk", "--copy-rules", "-w", copy.path).exit_code == 0
    rules, study = copy.path / "rules" / "transformer.toml", copy.path / "studies" / "yard.toml"
    rules.write_text(
        rules.read_text(encoding="utf-8").replace("very_poor = 0.05", "very_poor = 0.2"), encoding="utf-8"
    )
    cli("risk", "--copy-rules", "-w", copy.path)
    assert by_asset(copy.risk())["T2"]["condition"] == pytest.approx(0.2)
    # T2 is now less likely to fail, so T1 takes more of the class's failures.
    between = copy.risk(show="trend")["yearly_accident_risk"]
    assert (between > before).all()
    study.write_text(STUDY.replace("1e6", "2e6"), encoding="utf-8")
    assert copy.risk(show="trend")["yearly_accident_risk"].to_list() == pytest.approx((2 * between).to_list())


def test_a_broken_study_leaves_a_gap_and_not_a_fall(copy):
    (copy.path / "studies" / "other.toml").write_text(STUDY.replace('"t1"', '"t9"'), encoding="utf-8")
    with copy.collect_notices() as notices:
        trend = copy.risk(show="trend")
    assert trend["yearly_accident_risk"].count() == 0 and trend["risk"].count() == 3
    assert any("other.toml: No asset has asset_id 't9'" in notice for notice in notices)


def test_the_demo_study_is_tied_to_its_assets(demo_path):
    demo = gridrel.Workspace(demo_path)
    elements = demo.risk("nine-bus", show="elements")
    assert elements["inspected"].null_count() == 0 and elements["share"].sum() == pytest.approx(1)
    real, perfect, absent = demo.risk("nine-bus")["risk"]
    assert 0 < perfect < real < absent


def test_a_real_log_with_no_prices_is_ranked_by_energy(ercot_path):
    ranking = gridrel.Workspace(ercot_path).risk()
    assert ranking["risk"].count() == 0 and ranking["risk_mwh"].drop_nulls().is_sorted(descending=True)
    assert ranking["risk_mwh"].count() > 1000 and ranking["probability"].equals(
        ranking["prior"], check_names=False
    )


def test_charts_keep_users_text_as_text(fleet):
    ranking = fleet.ask(RISK_RANKING)
    ranking = ranking.with_frame(
        ranking.frame.with_columns(asset_id=pl.lit("<b>%{x}"), asset_class=pl.lit("<i>"))
    )
    for figure in (
        charts.risk_matrix(ranking),
        traces.bars(ranking, ranking["asset_id"].to_list(), "risk"),
    ):
        written = str(figure.to_dict())
        assert "&lt;b&gt;" in written and "<b>" not in written and "<i>" not in written
