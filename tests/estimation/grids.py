from datetime import date

import numpy as np
import polars as pl

from gridrel.estimation.class_grid import REPAIR_SUMS, class_grids
from gridrel.model.selection import add_months

NOTHING = dict.fromkeys(("failures", "repairs", "reserve_h", "forced_h", "open_repairs", *REPAIR_SUMS), 0.0)


def months_of(count):
    return [add_months(date(2020, 1, 1), step) for step in range(count)]


def monthly_counts(months, **assets):
    """One class. Each asset has figures for every month, or one for all; a month has 700 hours."""
    return pl.concat(
        pl.DataFrame(
            {"month": months_of(months)}
            | {
                name: np.broadcast_to(values, months).astype(float)
                for name, values in (NOTHING | {"period_h": 700, "exposure_h": 700} | figures).items()
            }
        ).with_columns(
            asset_id=pl.lit(asset), asset_class=pl.lit("Coal"), plant=pl.lit("P"), capacity_mw=100.0, size=1.0
        )
        for asset, figures in assets.items()
    )


def grid_of(months, **assets):
    return next(class_grids(monthly_counts(months, **assets), months_of(months)))
