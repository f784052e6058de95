import pytest

TEXT = (
    "asset_id,type,start,end\n"
    "G,forced,2026-03-01 00:00,2026-03-01 10:00\n"
    "G,forced,2026-03-02 00:00,2026-03-02 10:00\n"
)
LAST = "G,forced,2026-03-01 12:00,2026-03-20 10:30"


@pytest.mark.parametrize("length", range(1, len(LAST)))
def test_a_last_row_that_is_cut_anywhere_never_passes_unseen(read, length):
    last = read(TEXT + LAST[:length]).rows.row(-1, named=True)
    is_at_the_empty_end = length == LAST.rindex(",") + 1
    expected = ("accepted", "may_be_cut_short") if is_at_the_empty_end else ("rejected", "cut_short")
    assert (last["outcome"], last["reason_code"]) == expected


@pytest.mark.parametrize("ending", [LAST, "G,forced,2026-03-21 00:00,\n", "Total: 2"])
def test_a_whole_file_needs_no_last_line_end(read, ending):
    rows = read(TEXT + ending).rows
    assert "rejected" not in rows["outcome"]
    assert "may_be_cut_short" not in rows["reason_code"]
