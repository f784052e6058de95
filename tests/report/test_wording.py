import polars as pl
import pytest

from gridrel.report import page_tables
from gridrel.report.document import Table
from gridrel.report.wording import share_with_interval


@pytest.mark.parametrize(
    ("share", "low", "high", "text"),
    [
        (0.973, 0.961, 0.982, "97.3% (96.1%–98.2%)"),
        (0.99908, 0.958, 0.9999991, ">99.9% (95.8% – >99.9%)"),
        (0.99967, 0.99951, 0.99978, "99.97% (99.95%–99.98%)"),
        (0.0002, 0.0, 0.031, "<0.1% (0.0%–3.1%)"),
        (0.5, None, None, "50.0%"),
    ],
)
def test_a_share_has_the_digits_that_its_interval_earns(share, low, high, text):
    assert share_with_interval({"p": share, "p_low": low, "p_high": high}, "p") == text


def test_billions_side_by_side_are_given_in_millions():
    frame = pl.DataFrame(
        {"figure": ["total_cost", "failures"], "month": [2.5e8, 16.0], "year": [4.25e9, 241.0]}
    )
    frame = frame.rename({"month": "month_value", "year": "rolling_12_value"})
    rows = page_tables.rows(Table("", "", frame, frame.columns, groups=[("", 3)]), "UAH")
    assert [[cell.text for cell in row] for row in rows] == [
        ["Damage, UAH (millions)", "250.0", "4,250.0"],
        ["Failures", "16", "241"],
    ]
