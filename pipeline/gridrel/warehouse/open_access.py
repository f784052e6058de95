"""The warehouse for other tools: a user's own read-only query, and an export of the tables."""

import re
from pathlib import Path

import duckdb
import polars as pl

from gridrel.model.errors import GridrelError
from gridrel.model.safe_csv import safe_csv
from gridrel.warehouse.store import Store, to_frame

_READING_STATEMENTS = (duckdb.StatementType.SELECT, duckdb.StatementType.EXPLAIN)
_WRITING_WORDS = (b"create", b"insert", b"update", b"delete", b"merge", b"copy", b"alter", b"set", b"prepare")
_CSV_CHUNK_ROWS = 200_000


def run_user_query(store: Store, query: str) -> pl.DataFrame:
    """Leaves the store unable to touch files, so give it one that is not used afterwards."""
    connection = store.connection
    try:
        statements = connection.extract_statements(query)
        if len(statements) != 1 or not (
            statements[0].type in _READING_STATEMENTS or _is_pivot(statements[0])
        ):
            raise GridrelError("sql is read-only and takes one SELECT. To change data, use load or undo.")
        connection.execute(
            "set search_path = 'mart,core,history,raw,main'; set timezone = 'UTC'; "
            "set enable_external_access = false; set lock_configuration = true"
        )
        relation = connection.sql(query)
        # polars has no type for these, so they come as text.
        odd = {
            name for name, kind in zip(relation.columns, relation.types, strict=True) if _is_odd(str(kind))
        }
        if odd:
            columns = (
                f'#{n}::varchar as "{name.replace(chr(34), chr(34) * 2)}"' if name in odd else f"#{n}"
                for n, name in enumerate(relation.columns, 1)
            )
            relation = relation.project(", ".join(columns))
        return to_frame(relation)
    except (duckdb.Error, pl.exceptions.PolarsError) as error:
        raise GridrelError(f"The query failed: {error}") from error


def export_tables(store: Store, folder: Path, file_format: str) -> pl.DataFrame:
    exported = []
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for (table,) in store.query("queries/exported_tables").iter_rows():
            file = folder / f"{table.replace('.', '_')}.{file_format}"
            relation = store.connection.sql(f"from {table}")
            if file_format == "parquet":
                relation.write_parquet(str(file))
            else:
                _write_csv(to_frame(relation), file)
            [(rows,)] = relation.count("*").fetchall()
            exported.append({"table": table, "rows": rows, "file": str(file)})
    except (OSError, duckdb.IOException) as error:
        raise GridrelError(
            f"{folder}: the export failed: {error}. Check the folder and the free space."
        ) from error
    return pl.DataFrame(exported)


def _is_pivot(statement: duckdb.Statement) -> bool:
    """DuckDB runs a PIVOT in several steps. A statement that writes may hold one too."""
    if statement.type != duckdb.StatementType.MULTI:
        return False
    content = statement.query.encode()  # tokens are placed by bytes
    words = {
        re.match(rb"\w*", content[start:])[0].lower()  # type: ignore[index]
        for start, kind in duckdb.tokenize(statement.query)
        if kind == duckdb.token_type.keyword
    }
    return bool(words & {b"pivot", b"pivot_wider"}) and words.isdisjoint(_WRITING_WORDS)


def _is_odd(type_name: str) -> bool:
    return any(word in type_name for word in ("INTERVAL", "BLOB", "UNION", "BIT", "TIME WITH"))


def _write_csv(frame: pl.DataFrame, file: Path) -> None:
    # The mark makes Excel read the file as UTF-8.
    with file.open("w", encoding="utf-8-sig", newline="") as output:
        output.write(safe_csv(frame.clear()))
        for chunk in frame.iter_slices(_CSV_CHUNK_ROWS):
            output.write(safe_csv(chunk, include_header=False))
