from datetime import date, timedelta

import numpy as np
import polars as pl
import pytest

from gridrel.model.strays import own_months

QUARTER = [f"2026-0{month}-{day}" for month in (1, 2, 3) for day in (10, 15)]
MAY = [f"2024-05-{day:02}" for day in range(2, 31, 3)]


def span(days):
    counted = (
        pl.DataFrame({"day": [date.fromisoformat(str(day)) for day in days]})
        .group_by("day")
        .agg(events=pl.len())
    )
    return tuple(f"{month:%Y-%m}" for month in own_months(counted))


@pytest.mark.parametrize(
    "strays",
    [
        ["1924-03-20"],
        ["2025-03-20"],
        ["2027-02-01"],
        ["2025-02-01", "2027-02-01"],
        ["2016-01-05", "2016-01-06"],
    ],
)
def test_mistyped_years_are_outside(strays):
    assert span(QUARTER + strays) == ("2026-01", "2026-04")


@pytest.mark.parametrize(
    ("day", "months"),
    [
        ("2024-04-30", ("2024-05", "2024-06")),
        ("2024-06-01", ("2024-05", "2024-06")),
        ("2024-06-30", ("2024-05", "2024-06")),
        ("2024-04-12", ("2024-04", "2024-06")),
        ("2024-06-12", ("2024-05", "2024-07")),
    ],
)
def test_a_row_in_the_next_month_is_a_stray_only_at_its_very_edge(day, months):
    assert span([*MAY, day]) == months


@pytest.mark.parametrize("per_year", [0.5, 3, 12, 100])
def test_a_steady_log_seldom_loses_a_month(per_year):
    rng, trimmed = np.random.default_rng(1), 0
    for _ in range(200):
        numbers = rng.integers(0, 3650, max(rng.poisson(10 * per_year), 1)).tolist()
        days = [date(2010, 1, 1) + timedelta(days=number) for number in numbers]
        first, after = span(days)
        trimmed += not all(first <= f"{day:%Y-%m}" < after for day in days)
    assert trimmed <= 8  # 1% at each edge gives 4 on average
