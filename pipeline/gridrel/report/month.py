"""Which month a report is of."""

import re
from datetime import date

from gridrel.model.errors import UsageError
from gridrel.workspace.context import Context


def report_months(workspace: Context) -> list[str]:
    """Every month that can be reported on, newest first."""
    return [f"{month:%Y-%m}" for month in reversed(workspace.observed.months)]


def default_month(workspace: Context) -> str:
    """The last complete month, or the last partial one when none is complete."""
    observed = workspace.observed
    return f"{(observed.whole_months or observed.months)[-1]:%Y-%m}"


def first_day(month: str) -> date:
    if not re.fullmatch(r"(19|20|21)[0-9]{2}-(0?[1-9]|1[0-2])", month.strip()):
        raise UsageError(f"'{month}' is not a month. Write it as 2024-03.")
    year, number = month.split("-")
    return date(int(year), int(number), 1)
