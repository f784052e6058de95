import json
from datetime import date

import polars as pl
import pytest
from scipy import stats

from gridrel.analysis.rates.fitted import bands_at_month_ends, fitted_rates, rates_at_month_ends
from gridrel.model.errors import GridrelError

UNIT_SERVICE_H = (8784 - 60 - 240) + (8784 - 24 - 48) + 8784 + (4416 - 5)


def one(table, **key):
    return table.filter(**key).row(0, named=True) if key else table.row(0, named=True)


def test_the_timeline_example(make_workspace, examples, cli):
    texts = {
        name: (examples / "timeline" / f"{name}.csv").read_text(encoding="utf-8")
        for name in ("assets", "events")
    }
    workspace = make_workspace((examples / "timeline" / "gridrel.toml").read_text(encoding="utf-8"), **texts)
    printed = cli("rates", "--by", "asset", "--format", "json", "-w", workspace.path).stdout
    g1, g2, g3, _ = json.loads(printed)
    assert (g1["failure_rate_per_h"], g1["repair_rate_per_h"]) == pytest.approx((1 / 1288, 2 / 32))
    assert (g1["mtbf_h"], g1["mttr_h"]) == pytest.approx((1288, 16))
    assert g1["failure_rate_per_h_high"] == pytest.approx(stats.chi2.ppf(0.975, 4) / 2 / 1288)
    assert (g2["failure_rate_per_h"], g2["mtbf_h"], g2["repair_rate_per_h"]) == (0, None, None)
    assert g2["failure_rate_per_h_high"] == pytest.approx(3.68888 / 1440) and "upper bound" in g2["note"]
    assert (g3["repair_rate_per_h"], g3["mttr_h"]) == (0, None)


def test_a_class_counts_assets_that_never_failed_and_repairs_carried_in(small):
    unit = one(small.rates(), asset_class="unit")
    assert (unit["failures"], unit["exposure_h"]) == (5, UNIT_SERVICE_H)
    assert unit["repair_rate_per_h"] == pytest.approx(5 / (60 + 24 + 48 + 5))


def test_lines_are_also_per_100_km_year_without_momentary_trips(small):
    line = one(small.rates(classes="line"))
    assert (line["failures"], line["momentary"]) == (1, 1)
    assert line["failures_per_100_km_year"] == pytest.approx(100 * 8760 / (50 * 8782 + 150 * 8784))


def test_components_share_the_class_exposure_and_add_up(small):
    boiler, turbine = small.rates(by="component", classes="unit").iter_rows(named=True)
    assert boiler["failure_rate_per_h"] == pytest.approx(3 / UNIT_SERVICE_H)
    assert boiler["repair_rate_per_h"] == pytest.approx(2 / (10 + 30 + 48))
    assert (turbine["failures"], turbine["repairs"], turbine["forced_h"]) == (2, 3, 49)


def test_a_repair_that_ends_after_the_period_is_not_yet_complete(small):
    a = one(small.rates(by="asset", assets="A", end="2024-02"))
    assert (a["failures"], a["repairs"], a["forced_h"]) == (3, 2, 42)


def test_partial_failures_by_depth(small):
    shallow, deep = small.rates(show="partial", by="asset", assets="A").iter_rows(named=True)
    assert (shallow["partial_failures"], shallow["mean_stay_h"]) == (2, 45)
    assert (deep["depth_from"], deep["mean_depth"], deep["mean_stay_h"]) == pytest.approx((0.5, 0.6, 10))
    assert deep["partial_rate_per_h"] == pytest.approx(1 / (8784 - 60))


def test_derating_bands_appear_once_seen_and_keep_the_class_total(small):
    fleet = small.observed
    with small.session() as session:
        bands = pl.concat(bands_at_month_ends(session, fleet.months, fleet))
    assert bands["month"].min() == date(2024, 5, 1)
    shallow = bands.filter(month=fleet.months[-1], band=1).sort("asset_id")
    available_h = pl.Series([8724, 8712, 8784, 4411])
    assert (shallow["probability"] * available_h).sum() == pytest.approx(90, rel=0.05)
    assert shallow["restore_rate_per_h"].to_list() == pytest.approx([2 / 90] * 4)


def test_each_months_rates_are_those_known_at_its_end(small):
    with small.session() as session:
        march = rates_at_month_ends(session, [date(2024, 3, 1)], session.observed)
        known = fitted_rates(session, small.select(end="2024-03"))
    assert "N" not in march["asset_id"]
    for column in known.columns:
        assert march[column].to_list() == pytest.approx(known[column].to_list()), column


def test_rates_say_where_they_came_from(small):
    used = small.rates(show="used", by="asset")
    assert (
        one(used, asset_id="C")["failure_rate_per_h"]
        < 5 / UNIT_SERVICE_H
        < one(used, asset_id="A")["failure_rate_per_h"]
    )
    transformer = one(used, asset_id="T")
    assert (transformer["source"], transformer["repair_source"]) == ("no_events", "no_data")
    assert transformer["repair_rate_per_h"] is None


def test_priors_and_overrides(small_copy):
    workspace = small_copy(
        "[statistics.priors.Transformer]\nmtbf_h = 100000\nmttr_h = 200\nweight = 3\n"
        "[statistics.class_overrides.unit]\nmtbf_h = 1000\n"
        "[statistics.asset_overrides]\na = {failure_rate_per_h = 0.5}\nL3 = {mttr_h = 1}\n"
    )
    with workspace.collect_notices() as notices:
        used = workspace.rates(show="used", by="asset")
    assert any("'L3'" in notice and "nearest" in notice for notice in notices)
    assert used.filter(source="override")["failure_rate_per_h"].to_list() == [0.5, 0.001, 0.001, 0.001]
    assert one(used, asset_id="A")["repair_source"] != "override"
    transformer = one(workspace.rates(show="used"), asset_class="transformer")
    assert transformer["failure_rate_per_h"] == pytest.approx(3 / (300_000 + 4368))
    assert (transformer["source"], transformer["repair_rate_per_h"]) == ("prior", pytest.approx(1 / 200))
    assert one(workspace.rates(), asset_class="unit")["failure_rate_per_h"] == 5 / UNIT_SERVICE_H


def test_a_rate_given_twice_is_refused(small_copy):
    with pytest.raises(GridrelError, match="Keep one"):
        small_copy("[statistics.priors.unit]\nmtbf_h = 10\nfailure_rate_per_h = 0.1").rates()


def test_a_refit_is_stored_only_when_something_changed(small_copy):
    workspace = small_copy()
    workspace.refresh()
    workspace.refresh()
    later = workspace.path / "later.csv"
    later.write_text(
        "asset_id,type,start,end\nC,forced,2024-08-01 00:00,2024-08-02 00:00\n", encoding="utf-8"
    )
    workspace.load(later)
    workspace.refresh()
    history = workspace.rates(show="history", classes="unit")
    assert history.select("refit", "failures").rows() == [(1, 5), (2, 6)]
    assert history["failure_rate_change"][1] == pytest.approx(
        6 / 5 * UNIT_SERVICE_H / (UNIT_SERVICE_H - 24) - 1
    )
    assert workspace.rates(show="history", by="asset", assets="C")["failures"].to_list() == [0, 1]
