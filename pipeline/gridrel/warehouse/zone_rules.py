"""Makes SQL's local times follow the zone rules that the reader uses.

DuckDB's own rules are quick, and nearly always the same. The years in which they differ are written out.
"""

from datetime import datetime, timedelta

import polars as pl

from gridrel.model.zones import offset_steps, wall_clock
from gridrel.warehouse.store import Store

_YEARS = range(1970, 2101)


def define_zone_macros(store: Store, timezone: str) -> None:
    """`local_time(t, zone)` and `utc_time(t, zone)`, for the workspace's zone and those of its files."""
    to_local, to_utc = [], []
    for zone in store.query("core/zones_in_use", timezone=timezone)["timezone"]:
        years = _differing_years(store, zone)
        if not years:
            continue
        steps = [step for year in years for step in offset_steps(zone, year)]
        name = zone.replace("'", "''")
        applies = f"when zone = '{name}' and year(t) between {years[0]} and {years[-1]}"
        to_local.append(f"{applies} then t + {_offset(steps, is_local=False)}")
        to_utc.append(f"{applies} then t - {_offset(steps, is_local=True)}")
    for macro, cases, usual in (
        ("local_time", to_local, "timezone(zone, timezone('UTC', t))"),
        ("utc_time", to_utc, "timezone('UTC', timezone(zone, t))"),
    ):
        body = f"case {' '.join(cases)} else {usual} end" if cases else usual
        store.connection.execute(f"create or replace macro {macro}(t, zone) as {body}")


def _differing_years(store: Store, zone: str) -> range:
    if zone == "UTC":
        return range(0)
    changes = pl.Series([moment for year in _YEARS for moment, _offset in offset_steps(zone, year)])
    weeks = pl.datetime_range(datetime(_YEARS[0], 1, 2), datetime(_YEARS[-1], 12, 31), "6d", eager=True)
    moments = pl.concat([changes, changes.slice(1) - timedelta(seconds=1), weeks])
    store.provide("zone_samples", pl.DataFrame({"moment_utc": moments, "local": wall_clock(moments, zone)}))
    first, last = store.query("core/zone_differences", zone=zone).row(0)
    return range(first - 1, last + 2) if first else range(0)


def _offset(steps: list[tuple[datetime, timedelta]], *, is_local: bool) -> str:
    """A local time that a change skips or repeats keeps the earlier offset, as in the reader."""
    last_moments, offsets = [], [steps[0][1]]
    for moment, offset in steps:
        if offset != offsets[-1]:
            edge = moment + max(offset, offsets[-1]) if is_local else moment
            last_moments.append(str(edge - timedelta(microseconds=1)))
            offsets.append(offset)
    seconds = [round(offset.total_seconds()) for offset in offsets]
    # A macro repeats its argument at each mention, so a CASE would grow beyond bounds when they nest.
    place = f"list_position(list_sort(list_append('[{', '.join(last_moments)}]'::timestamp[], t)), t)"
    return f"to_seconds(('{seconds}'::integer[])[{place}])"
