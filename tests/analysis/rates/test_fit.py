import json

import polars as pl
import pytest

from gridrel.analysis.core.question import InPeriod
from gridrel.analysis.core.scope import selected
from gridrel.analysis.rates.spells import spells_of
from gridrel.estimation import comparison
from gridrel.model.errors import GridrelError, UsageError


def rows_of(workspace, clock, by="class", **filters):
    with workspace.session() as session:
        rows = spells_of(session, selected(session, InPeriod(**filters)), clock, by).rows
    return rows.select("asset_id", "entry", "time", "event").rows()


def test_uptimes_are_service_hours_from_a_known_start(small):
    assert rows_of(small, "uptime", classes="unit") == [
        ("A", 0, 21 * 24 - 10 - 240, True),
        ("A", 0, 28 * 24 + 12 - 20, True),
        ("A", 0, 306 * 24 - 18, False),
        ("B", 0, 8784 - 24 - 48, True),
        ("B", 0, 0, False),
        ("N", 0, 24, True),
        ("N", 0, 4416 - 29, False),
    ]
    first = small.fit(classes="unit").row(0, named=True)
    assert first["assets_left_out"] == 1 and "known start: 1" in first["note"]


def test_a_period_truncates_and_censors_spells(small):
    assert rows_of(small, "uptime", assets="A", start="2024-02-10", end="2024-02-20") == [
        ("A", 196, 460, False)
    ]
    assert rows_of(small, "repair", assets="A", start="2024-03") == [("A", 12, 30, True)]
    assert rows_of(small, "repair", assets="A", start="2024-02-02", end="2024-02") == [("A", 0, 12, False)]


def test_a_components_clock_runs_through_other_failures(small):
    assert rows_of(small, "uptime", "component", assets="A")[0] == ("A", 0, 254 + 664, True)


def test_reported_service_hours_set_the_pace_of_the_clock(small_copy):
    workspace = small_copy()
    report = workspace.path / "performance.csv"
    report.write_text("asset_id,month,service_h\nA,2024-02,332\nA,2024-06,20\n", encoding="utf-8")
    workspace.load(report)
    assert [row[2] for row in rows_of(workspace, "uptime", assets="A")] == [254, 332, 306 * 24 - 18 - 700]


def test_repairs_are_censored_while_open_and_dropped_when_carried_in(small):
    assert rows_of(small, "repair", assets="B") == [("B", 0, 48, False)]
    assert "began before observation: 1" in small.fit(clock="repair", classes="unit")["note"][0]


def test_lives_enter_at_their_age_when_observation_begins(small, small_copy):
    [(_, entry, age, has_failed)] = rows_of(small, "life", assets="T")
    assert (entry, age, has_failed) == (pytest.approx(40, abs=0.01), pytest.approx(40.5, abs=0.01), True)
    note = small.fit(clock="life", classes="unit")["note"][0]
    assert "commissioning date: 1" in note and "retired before observation" in note
    [(_, entry, age, _)] = rows_of(
        small_copy("[statistics]\nregister_from = 2000-01-01"), "life", assets="OLD"
    )
    assert (entry, age) == pytest.approx((20, 35), abs=0.01)


def test_thin_data_gives_a_bound_and_a_reason_but_no_curve(small):
    table = small.fit(at=100, classes="line")
    assert table["model"].to_list() == ["kaplan_meier", "exponential", "weibull", "lognormal", "loglogistic"]
    assert table.select(pl.col("shape", "scale", "aic", "f_at").count()).row(0) == (0, 0, 0, 0)
    assert table["note"].str.starts_with("No curve").all() and not table["is_chosen"].any()
    assert table["rate_high"][1] == pytest.approx(3.68888 / (306 * 24 - 2))


def test_one_class_failing_to_fit_stops_nothing(small_copy, monkeypatch):
    real = comparison.fits_best_first

    def fail_on_repairs(sample):
        if sample.censored == 1:
            raise RuntimeError("an optimiser's own trouble")
        return real(sample)

    monkeypatch.setattr(comparison, "fits_best_first", fail_on_repairs)
    workspace = small_copy("[statistics]\nmin_failures = 2")
    workspace.refresh()
    unit = workspace.rates(show="history", classes="unit").row(0, named=True)
    assert unit["repair_model"] is None and unit["uptime_model"] is not None
    assert workspace.fit(clock="repair", classes="unit")["note"].str.starts_with("No curve").all()


def test_a_lifetimes_file_needs_no_warehouse(cli, public_data, tmp_path):
    file = public_data / "lifetimes" / "power_transformer.csv"
    printed = cli("fit", "--lifetimes", file, "--at", 40, "--format", "json", "-w", tmp_path).stdout
    rows = {row["model"]: row for row in json.loads(printed)}
    assert round(rows["kaplan_meier"]["f_at"], 5) == 0.08935
    assert (rows["weibull"]["shape"], rows["weibull"]["is_chosen"]) == (
        pytest.approx(3.46597, rel=1e-5),
        True,
    )
    assert list(tmp_path.iterdir()) == []


def test_impossible_lifetimes_are_named_by_row(small, tmp_path):
    file = tmp_path / "lives.csv"
    file.write_text("time,event,entry\n5,1,0\n3,1,4\n", encoding="utf-8")
    with pytest.raises(GridrelError, match=r"lives\.csv, row 3: entry is after time"):
        small.fit(lifetimes=file)


@pytest.mark.parametrize(
    "options", [{"at": -1}, {"at": float("nan")}, {"clock": "life", "by": "cause"}, {"show": "x"}]
)
def test_senseless_options_are_refused(small, options):
    with pytest.raises(UsageError):
        small.fit(**options)
