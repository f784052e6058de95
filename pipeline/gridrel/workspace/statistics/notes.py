"""Row-level caveats."""

import polars as pl


def note_of(*caveats: tuple[pl.Expr, str]) -> pl.Expr:
    """The sentences whose condition holds, joined; null if none does."""
    sentences = [pl.when(applies).then(pl.lit(text)) for applies, text in caveats]
    return pl.concat_str(sentences, separator=" ", ignore_nulls=True).replace("", None).alias("note")
