import polars as pl

from gridrel.model.answer import Answer


def answer_of(table, **values):
    """Rows written by hand under a declared table's columns. The columns left out are null."""
    assert values.keys() <= table.columns.keys()
    empty = {name: pl.lit(None, pl.Float64) for name in table.columns if name not in values}
    columns = {name: column.priced_in("UAH") for name, column in table.columns.items()}
    return Answer(pl.DataFrame(values).with_columns(**empty), columns)
