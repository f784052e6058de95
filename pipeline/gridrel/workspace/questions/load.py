"""Load outage logs, registers and other field data."""

import os
from pathlib import Path

import polars as pl

from gridrel.ingest.read import find_files
from gridrel.model.columns import STORED_KINDS
from gridrel.model.errors import UsageError, check_choice
from gridrel.workspace.context import Context
from gridrel.workspace.files import load_files, read_options


def load(
    workspace: Context,
    *paths: str | os.PathLike[str],
    profile: str | Path | None = None,
    tz: str | None = None,
    kind: str | None = None,
    dry_run: bool = False,
    strict: bool = False,
) -> pl.DataFrame:
    """Load files, folders and archives, all or nothing; a row a file, counting its rows by their fate.

    `strict` makes any rejected row an error. `dry_run` stores nothing and says how each file would be read.
    """
    if not paths:
        raise UsageError("Name at least one file or folder to load.")
    if kind is not None:
        check_choice("kind", kind, STORED_KINDS)
    options = read_options(workspace, profile, tz, kind)
    files = list(dict.fromkeys(find_files([Path(path) for path in paths])))
    if dry_run:
        from gridrel.workspace.dry_run import dry_run_files

        return dry_run_files(workspace, files, options)
    return load_files(workspace, files, options, strict=strict)
