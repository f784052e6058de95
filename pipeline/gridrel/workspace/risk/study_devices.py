"""A study's automation as it stood on a day."""

from datetime import date

import numpy as np

from gridrel.calculators.risk.hidden_failures import ABSENT, Device, Wear, series_and_parallel
from gridrel.calculators.schemes.structure import Structure
from gridrel.model.language import _
from gridrel.model.study import Automation
from gridrel.workspace.context import Context
from gridrel.workspace.risk.month_ends import MonthEnd
from gridrel.workspace.risk.study_files import StudyFile

_YEAR_DAYS = 365.25


def study_devices(workspace: Context, file: StudyFile, when: MonthEnd | None) -> tuple[Device, ...]:
    day, devices = when.next_day if when else date.today(), []
    for name, automation in file.study.automation.items():
        device = _device(automation, _wear(automation, f"{file.path.name}, automation.{name}"), day)
        if device is ABSENT:
            text = _("{study}, {device}: before the first date of its tests it counts as absent.")
            workspace.notify(text.format(study=file.name, device=name))
        elif device.is_overdue:
            text = _("{study}, {device}: where its test is overdue, none is counted on within the horizon.")
            workspace.notify(text.format(study=file.name, device=name))
        if (when is None or when.is_present) and max(automation.tested_on or [day]) > day:
            text = _("{study}, {device}: tests dated after {day}, where the horizon starts, are not counted.")
            workspace.notify(text.format(study=file.name, device=name, day=day.isoformat()))
        devices.append(device)
    return tuple(devices)


def _device(automation: Automation, wear: Wear, day: date) -> Device:
    since, age = automation.years_since_test, automation.age_years
    if since is None:
        done = [test for test in automation.tested_on or () if test <= day]
        if not done:
            return ABSENT
        since, age = ((day - test).days / _YEAR_DAYS for test in (max(done), min(done)))
    return Device(
        wear, since, since if age is None else age, automation.test_interval_years, automation.test_coverage
    )


def _wear(automation: Automation, where: str) -> Wear:
    scheme = automation.scheme
    if scheme is None:
        return series_and_parallel(
            automation.series_rates_per_year or (), automation.parallel_rates_per_year or ()
        )
    structure = Structure(scheme, list(scheme.rates_per_year), where=where)
    rates = scheme.rates_per_year
    return lambda years: structure.failure_probability(
        {part: -np.expm1(-rates[part] * years) for part in rates}
    )
