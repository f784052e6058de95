"""Slow results kept on disk until the data or the settings change. The folder is safe to delete."""

import hashlib
import json
import shutil
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from uuid import uuid4

import polars as pl

from gridrel.model.language import LANGUAGES, current_language, language_uses

Result = tuple[pl.DataFrame, list[str]]


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:20]


def kept_result(generation: Path, name: str, compute: Callable[[], Result]) -> Result:
    """The frame and the notices that came with it, from the generation's folder if they are there.
    A result that holds no translated text serves every language."""
    neutral = generation / f"{name}.parquet"
    if result := _read(neutral) or _read_translated(neutral):
        return result
    uses = language_uses()
    frame, notices = compute()
    file = neutral if language_uses() == uses else _translated(neutral)
    # A folder that cannot be written to still answers, only more slowly.
    with suppress(OSError, pl.exceptions.PolarsError):
        _start_generation(generation)
        draft = generation / f"{uuid4().hex}.tmp"
        with draft.open("wb") as output:
            frame.write_parquet(output, compression="lz4", metadata={"notices": json.dumps(notices)})
        draft.replace(file)
    return frame, notices


def _translated(neutral: Path) -> Path:
    return neutral.with_suffix(f".{current_language()}.parquet")


def _read_translated(neutral: Path) -> Result | None:
    # The language is consulted only if this result has text, so that its callers stay neutral otherwise.
    has_text = any(neutral.with_suffix(f".{language}.parquet").exists() for language in LANGUAGES)
    return _read(_translated(neutral)) if has_text else None


def _read(file: Path) -> Result | None:
    try:
        content = file.read_bytes()
        return pl.read_parquet(content), json.loads(pl.read_parquet_metadata(content)["notices"])
    except (OSError, KeyError, pl.exceptions.PolarsError):
        return None


def _start_generation(generation: Path) -> None:
    if not generation.exists():
        for old in generation.parent.glob("*"):
            shutil.rmtree(old, ignore_errors=True)
        generation.mkdir(parents=True, exist_ok=True)
