"""The warehouse's format version: the number of the last file of sql/migrations applied to it."""

from functools import cache
from importlib import resources

import duckdb

from gridrel.model.errors import GridrelError
from gridrel.warehouse.store import Store


@cache
def known_migrations() -> tuple[tuple[int, str], ...]:
    files = (resources.files("gridrel_sql") / "migrations").iterdir()
    names = sorted(file.name.removesuffix(".sql") for file in files if file.name.endswith(".sql"))
    return tuple((int(name.partition("_")[0]), name) for name in names)


def current_format() -> int:
    return known_migrations()[-1][0]


def stored_format(store: Store, file_name: str) -> int:
    """The file's format version; one that this release does not know is refused."""
    try:
        [(version,)] = store.connection.execute(
            "select coalesce(max(version), 0) from meta.migrations"
        ).fetchall()
    except duckdb.CatalogException as error:
        raise GridrelError(
            f"{file_name} is not a gridrel warehouse. Move it away, or choose another workspace."
        ) from error
    if version > current_format():
        raise GridrelError(
            f"{file_name} has format version {version}, written by a newer gridrel; this one reads up to "
            f"version {current_format()}. Upgrade gridrel. The file was not changed."
        )
    return int(version)


def start_format(store: Store) -> None:
    store.connection.execute(
        "create schema meta; create table meta.migrations (version integer, name varchar, applied_utc "
        "timestamp)"
    )


def migrate(store: Store, file_name: str) -> None:
    applied = stored_format(store, file_name)
    for version, name in known_migrations():
        if version > applied:
            store.run(f"migrations/{name}")
            store.connection.execute(
                "insert into meta.migrations values (?, ?, timezone('UTC', now()))", [version, name]
            )
