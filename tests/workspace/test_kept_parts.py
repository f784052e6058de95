from datetime import date

import polars as pl
import pytest

from gridrel.model.language import _, use_language
from gridrel.workspace.kept_parts import kept_by_year, kept_parts

LOG = """asset_id,type,start,end
A,forced,2023-11-01 00:00,2023-11-02 00:00
A,forced,2024-02-10 00:00,2024-02-11 00:00
"""


@pytest.fixture
def workspace(make_workspace):
    return make_workspace(events=LOG)


def test_only_new_parts_are_computed_and_each_keeps_the_notices(workspace):
    calls = []

    def squares(numbers):
        calls.append(numbers)
        workspace.notify("Rough.")
        return {number: pl.DataFrame({"square": [number**2]}) for number in numbers}

    kept_parts(workspace, "squares", None, [2, 3], squares)
    found = kept_parts(workspace, "squares", None, [1, 2, 3, 4], squares)
    with workspace.collect_notices() as notices:
        kept_parts(workspace, "squares", None, [3], squares)
    assert [frame.item() for frame in found] == [1, 4, 9, 16]
    assert calls == [[2, 3], [1, 4]]
    assert notices == ["Rough."]


def test_every_part_with_text_is_of_its_own_language(workspace):
    def notes(numbers):
        return {number: pl.DataFrame({"note": [_("Part of a month.")]}) for number in numbers}

    kept_parts(workspace, "notes", None, [1, 2], notes)
    with use_language("uk"):
        found = [frame.item() for frame in kept_parts(workspace, "notes", None, [1, 2], notes)]
        assert found == [_("Part of a month.")] * 2 != ["Part of a month."] * 2


def test_a_month_brings_its_year_with_it(workspace):
    calls = []

    def table(months):
        calls.append(months)
        return pl.DataFrame({"month": months})

    november, december = date(2023, 11, 1), date(2023, 12, 1)
    assert kept_by_year(workspace, "months", None, [december], table).item() == december
    assert kept_by_year(workspace, "months", None, [november], table).item() == november
    assert calls == [[november, december]]
