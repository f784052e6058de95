"""The workspace's fuzzy rules: its own in rules/, and otherwise those shipped."""

import re
from pathlib import Path

import polars as pl

from gridrel.calculators.risk.bayes import with_posterior
from gridrel.ingest.studies.rules import read_relations, read_rule_books, shipped_files
from gridrel.model.errors import GridrelError, suggestion
from gridrel.model.fuzzy_rules import RuleBook
from gridrel.model.language import _
from gridrel.workspace.context import Context


def rule_books(workspace: Context) -> dict[str, RuleBook]:
    return read_rule_books(workspace.path / "rules")


def rules_key(workspace: Context) -> str:
    """For results that must not outlive an edit to the rules."""
    return repr((rule_books(workspace), read_relations(workspace.path / "rules")))


def corrected(workspace: Context, elements: pl.DataFrame) -> pl.DataFrame:
    """Add the likelihoods and the posterior, and say when the shipped matrices had a part in it."""
    relations = read_relations(workspace.path / "rules")
    given = elements.get_column("likelihood_failed", default=pl.Series([None] * elements.height))
    if relations.is_illustrative and (elements["condition"].is_not_null() & given.is_null()).any():
        workspace.notify(
            _(
                "Condition changes the chance of failing through illustrative matrices, not "
                "fitted to this fleet."
            )
        )
    return with_posterior(elements, relations)


def book_of_class(
    workspace: Context, books: dict[str, RuleBook], asset_class: str, has_mw: bool
) -> str | None:
    for typed, name in workspace.settings.risk.rules.items():
        if name.casefold() not in books:
            raise GridrelError(
                f"gridrel.toml: risk.rules names no rule file '{name}'.{suggestion(name, books)}"
            )
        if typed.strip().casefold() == asset_class.casefold():
            return name.casefold()
    # The last word names the thing: a generator breaker is a breaker.
    for word in reversed(re.findall(r"\w+", asset_class.casefold())):
        for name, book in books.items():
            if word.startswith(tuple(start.casefold() for start in book.class_words)):
                return name
    return next((name for name, book in books.items() if book.is_for_units and has_mw), None)


def copy_rules(workspace: Context) -> list[Path]:
    """Put the shipped files in rules/, to be edited. A file already there stays as it is."""
    folder, written = workspace.path / "rules", []
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for file in shipped_files().values():
            if not (target := folder / file.name).exists():
                target.write_bytes(file.read_bytes())
                written.append(target)
    except OSError as error:
        raise GridrelError(
            f"{folder}: cannot be written ({error.strerror}). Check its permissions."
        ) from error
    return written
