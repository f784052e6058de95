from datetime import date, datetime

from gridrel.calculators.damage.slices import price_windows
from gridrel.model.selection import Period


def test_a_period_is_cut_at_local_month_ends_and_changes_of_price():
    period = Period(datetime(2024, 1, 9, 22), datetime(2024, 2, 29, 22), "Europe/Kyiv")
    windows = price_windows(period, [date(2024, 2, 15), date(2025, 1, 1)])
    assert windows.select("month", "period", "window_to_utc").rows() == [
        (date(2024, 1, 1), 0, datetime(2024, 1, 31, 22)),
        (date(2024, 2, 1), 0, datetime(2024, 2, 14, 22)),
        (date(2024, 2, 1), 1, datetime(2024, 2, 29, 22)),
    ]
