from dataclasses import replace

import polars as pl

from gridrel.analysis.summary.tables import SUMMARY
from gridrel.model.answer import Answer
from gridrel.report import page
from gridrel.report.document import Table


def test_billions_side_by_side_are_given_in_millions():
    frame = pl.DataFrame(
        {"figure": ["total_cost", "failures"], "month": [2.5e8, 16.0], "year": [4.25e9, 241.0]}
    )
    columns = {span: replace(SUMMARY.columns["value"], name=span) for span in ("month", "year")}
    answer = Answer(frame, {"figure": SUMMARY.columns["figure"].priced_in("UAH"), **columns})
    rows = page.cells(Table("", "", answer, frame.columns, groups=[("", 3)]))
    assert [[cell.text for cell in row] for row in rows] == [
        ["Damage, UAH (millions)", "250.0", "4,250.0"],
        ["Failures", "16", "241"],
    ]
