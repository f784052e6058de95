from datetime import datetime

import polars as pl
import pytest

from gridrel.calculators.availability.comparisons import loss_changes, restated, target_for
from gridrel.model.selection import Period
from gridrel.model.settings.targets import Targets


def test_a_yearly_target_is_shared_out_by_days_and_a_share_is_not():
    targets = Targets(eaf=0.9, failures_per_year=732)
    february = Period(datetime(2024, 2, 1), datetime(2024, 3, 1), "UTC")
    found = [target_for(figure, targets, february) for figure in ("failures", "eaf", "lost_mwh")]
    assert found == [pytest.approx(58), 0.9, None]
    assert target_for("failures", targets, Period(datetime(2023, 2, 1), datetime(2024, 2, 1), "UTC")) == 732


def test_losses_against_the_month_before():
    now = pl.DataFrame({"name": ["Leak", "Ice"], "loss": [75.0, 25]})
    before = pl.DataFrame({"name": ["leak", "Fire"], "loss": [50.0, 10]})
    assert loss_changes(now, before).rows() == [
        ("Leak", 75, 0.75, 25, 40),
        ("Ice", 25, 0.25, 25, 40),
        ("Fire", 0, 0, -10, 40),
    ]


def test_rounding_noise_is_no_restatement_but_a_new_figure_is():
    figures = pl.DataFrame({"reported_value": [0.3, None, 5, None], "current_value": [0.1 + 0.2, None, 7, 1]})
    assert restated(figures).rows() == [(5, 7, 2), (None, 1, None)]
