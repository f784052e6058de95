"""Finds the rows and assets that look wrong, and how much of each figure rests on them."""

import polars as pl

from gridrel.warehouse.near_misses import near_misses
from gridrel.warehouse.observed import Observed, OwnSpan
from gridrel.warehouse.store import Store


def find_doubts(
    store: Store, timezone: str, observed: Observed, own: OwnSpan, *, has_groups: bool, are_areas: bool
) -> int:
    """Build core.doubts from the finished marts, and count those that have a size."""
    ids = store.query("doubts/ids")
    resembling = near_misses(ids["asset_id"].to_list(), set(ids.filter("is_registered")["asset_id"]))
    schema = {"asset_id": pl.String, "resembles": pl.String}
    store.provide("near_misses", pl.DataFrame(list(resembling.items()), schema, orient="row"))
    store.run(
        "doubts/events",
        timezone=timezone,
        from_utc=observed.start_utc,
        to_utc=observed.end_utc,
        own_from_utc=own.from_utc,
        own_to_utc=own.to_utc,
    )
    if has_groups:
        store.run("doubts/customers")
    store.run("doubts/assets")
    if not store.one("doubts/doubts", timezone=timezone)["doubts"]:
        return 0
    return int(store.one("doubts/amounts", are_areas=are_areas)["doubts"])
