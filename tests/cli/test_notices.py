"""Notices are few, ranked, and never pull against each other."""

import pytest

LOG = (
    "asset_id,asset_class,capacity_mw,type,start,end\nG1,Steam,100,forced,2024-01-05 00:00,2024-01-06 00:00\n"
)
REGISTER = "asset_id,asset_class\nG1,Steam\n"
NO_ENDS = "asset_id,type,start\nG1,forced,2024-01-20 00:00\n"


@pytest.mark.parametrize(
    ("tables", "said", "unsaid"),
    [
        ({"assets": REGISTER}, "is overstated", "too high or too low"),
        ({}, "too high or too low", "overstated"),
        ({"assets": REGISTER, "more": NO_ENDS}, "Availability is understated", "is overstated"),
    ],
)
def test_a_direction_is_given_only_if_all_that_is_lacking_agrees(make_workspace, tables, said, unsaid):
    limits = " ".join(make_workspace(events=LOG, **tables).limits())
    assert said in limits and unsaid not in limits and "run high" not in limits


def test_on_ercot_few_lines_come_before_an_answer_and_none_is_lost(cli, ercot_path):
    def notices(*arguments):
        lines = cli(*arguments, "-w", ercot_path).stderr.splitlines()
        return [
            line
            for line in lines
            if not line.endswith("...") and not line.startswith(("--format", "In brackets"))
        ]

    assert len(notices("availability")) == 2
    assert (
        "began before the observed period: 1329"
        in cli("quality", "--show", "limits", "-w", ercot_path).stdout
    )
    few, every = notices("reserve"), notices("reserve", "--notes")
    assert few[0].startswith("No reserve was given") and few[:-1] == every[: len(few) - 1]
    assert few[-1] == f"Notes on the method: {len(every) - len(few) + 1} more. Add --notes to read them."
    assert notices("reserve", "--format", "json") == every


@pytest.mark.parametrize("language", ["en", "uk"])
def test_writing_a_report_says_each_notice_once(cli, make_workspace, language):
    said = cli("report", "--lang", language, "-w", make_workspace(events=LOG).path).stderr
    assert said.count("The observed period") == 1 and "Період" not in said
