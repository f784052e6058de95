"""An open warehouse: runs the files under sql/ with bound parameters."""

from functools import cache
from importlib import resources
from typing import Any

import duckdb
import polars as pl

_parsed: dict[str, list[duckdb.Statement]] = {}


@cache
def sql_text(name: str) -> str:
    return (resources.files("gridrel_sql") / f"{name}.sql").read_text(encoding="utf-8")


class _ArrowStream:
    """Shows polars and DuckDB each other's rows as a plain stream. It spares pyarrow, and a binding."""

    def __init__(self, rows: pl.DataFrame | duckdb.DuckDBPyRelation) -> None:
        self._rows = rows

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return self._rows.__arrow_c_stream__(requested_schema)


class Store:
    def __init__(self, connection: duckdb.DuckDBPyConnection) -> None:
        self.connection = connection

    def run(self, name: str, **parameters: Any) -> None:
        """Run every statement of sql/<name>.sql. Each takes the parameters that it names."""
        for statement in self._statements(name):
            self.connection.execute(statement, _named_in(statement, parameters))

    def query(self, name: str, **parameters: Any) -> pl.DataFrame:
        """Run sql/<name>.sql and return its last statement's rows."""
        *earlier, last = self._statements(name)
        for statement in earlier:
            self.connection.execute(statement, _named_in(statement, parameters))
        return to_frame(self.connection.sql(last, params=_named_in(last, parameters)))

    def one(self, name: str, **parameters: Any) -> dict[str, Any]:
        return self.query(name, **parameters).row(0, named=True)

    def provide(self, name: str, frame: pl.DataFrame) -> None:
        """Make a frame a temporary table that the SQL files can read."""
        self._with_frame(f"create or replace temp table {name} as from incoming", frame)

    def append(self, table: str, frame: pl.DataFrame) -> None:
        """Add rows to a table, matching columns by name. An untyped column becomes nulls."""
        untyped = [name for name, dtype in frame.schema.items() if dtype in (pl.Null, pl.List(pl.Null))]
        self._with_frame(f"insert into {table} by name from incoming", frame.drop(untyped))

    def _statements(self, name: str) -> list[duckdb.Statement]:
        if name not in _parsed:
            _parsed[name] = self.connection.extract_statements(sql_text(name))
        return _parsed[name]

    def _with_frame(self, statement: str, frame: pl.DataFrame) -> None:
        self.connection.register("incoming", _ArrowStream(frame))
        self.connection.execute(statement)
        self.connection.unregister("incoming")


def to_frame(relation: duckdb.DuckDBPyRelation) -> pl.DataFrame:
    """DuckDB sums integers into decimals; callers expect plain numbers."""
    frame = pl.DataFrame(_ArrowStream(relation))
    return frame.with_columns(
        pl.col(name).cast(pl.Float64 if dtype.scale else pl.Int64)
        for name, dtype in frame.schema.items()
        if isinstance(dtype, pl.Decimal)
    )


def _named_in(statement: Any, parameters: dict[str, Any]) -> dict[str, Any] | None:
    return {name: parameters[name] for name in statement.named_parameters} or None
