"""A sample is charged once, for its worst accident: the chance that each failure is the one charged.

Whether a device had failed is summed over, not drawn, which gives the same mean with less noise. Think
of one uniform number u for each device and each stretch between its tests: it has failed at t if u < Q(t).
Every failure then rules out a range of u as unsafe, and a sample is safe if each u is in what is left.
"""

import polars as pl


def with_charges(failures: pl.DataFrame) -> pl.DataFrame:
    """Add `charge`. Needs sample, time, damage, device, tests_done, failed (Q), if_acts and if_fails."""
    col = pl.col
    same_state = ("sample", "device", "tests_done")
    safe_from = pl.when("if_fails").then("failed").otherwise(0.0).cum_max().over(same_state)
    safe_to = pl.when("if_acts").then("failed").otherwise(1.0).cum_min().over(same_state)
    return (
        failures.lazy()
        .filter(col("if_acts") | col("if_fails"))
        .sort("sample", -col("damage"), "time")
        .with_columns(unsafe=(safe_from + (1 - safe_to)).clip(0, 1))
        .with_columns(before=col("unsafe").shift(fill_value=0.0).over(same_state))
        .with_columns(strikes=((col("unsafe") - col("before")) / (1 - col("before"))).fill_nan(0))
        .with_columns(
            charge=col("strikes") * (1 - col("strikes")).shift(fill_value=1.0).cum_prod().over("sample")
        )
        .drop("unsafe", "before", "strikes")
        .collect()
    )
