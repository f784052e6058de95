"""The outlook's totals as losses: a row for each asset, kind (failure or derating) and origin.

The origin is "new" for events that have not begun, "under_way" for those whose end is unknown, and
"stated" for those whose dates the log gives.
"""

import polars as pl
from polars import col

IS_NEW = col("origin") == "new"
_KEPT = (
    "month", "asset_id", "asset_class", "plant", "capacity_mw", "horizon_h", "service_h", "reserve_h",
    "class_variance", "use_variance",
)  # fmt: skip


def expected_events(assets: pl.DataFrame, experience: pl.DataFrame) -> pl.DataFrame:
    """`count` is of the events that will begin, and `hours` are equivalent hours.

    `experience` has each class's finished events by kind: count, equivalent_h, logged_count and logged_cost.
    """
    own = {
        ("failure", "new"): {
            "count": col("expected_failures"),
            "failure_gamma_shape": col("failure_gamma_shape"),
            "repair_gamma_shape": col("repair_gamma_shape"),
        },
        ("derating", "new"): {
            "usual_hours": col("derated_share") * (col("service_h") + col("reserve_h")),
            "output_h": col("derated_left") * col("service_h"),
        },
    }
    rows = pl.concat(
        (
            assets.lazy().select(
                *_KEPT,
                kind=pl.lit(kind),
                origin=pl.lit(origin),
                hours=f"{origin}_{kind}_h",
                lost_mwh=f"{origin}_{kind}_mwh",
                **own.get((kind, origin), {"count": pl.lit(0.0)}),
                **({"remainder": col(f"{kind}_remainder")} if origin == "under_way" else {}),
            )
            for kind in ("failure", "derating")
            for origin in ("new", "under_way", "stated")
        ),
        how="diagonal",
    )
    seen = (
        experience.lazy()
        .group_by("asset_class", "kind")
        .agg(
            seen=col("count").sum(),
            usual_h=col("equivalent_h").sum() / col("count").sum(),
            logged_share=col("logged_count").sum() / col("count").sum(),
            logged_cost_each=col("logged_cost").sum() / col("count").sum(),
        )
    )
    return (
        rows.filter(col("hours") > 0)
        .join(seen.filter(col("seen") > 0), on=["asset_class", "kind"], how="left", maintain_order="left")
        .with_columns(
            col("seen", "logged_share", "logged_cost_each", "output_h").fill_null(0),
            # A class whose deratings are all still running has no usual length: count one.
            count=pl.coalesce("count", col("usual_hours") / col("usual_h"), 1),
        )
        .drop("usual_hours", "usual_h")
        .collect()
    )
