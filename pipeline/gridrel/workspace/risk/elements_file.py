"""Bayes' correction for a table of elements, with no workspace."""

from pathlib import Path

import polars as pl

from gridrel.calculators.risk.bayes import PRIOR
from gridrel.ingest.studies.elements import read_elements
from gridrel.workspace.context import Context
from gridrel.workspace.risk.rule_files import corrected


def elements_table(workspace: Context, path: Path) -> pl.DataFrame:
    """`f_t2_adjusted` is the classical method's sampling bound. It can pass 1, and nothing here uses it."""
    elements = read_elements(path, workspace.notify).drop("row_number").with_columns(prior=PRIOR)
    return corrected(workspace, elements).with_columns(f_t2_adjusted=pl.col("f_t1") + pl.col("posterior"))
