import shutil
import time

import pytest
from polars.testing import assert_frame_equal

from gridrel.workspace import prepared
from gridrel_dashboard import blocks
from tests.dashboard.driver import running_dashboard
from tests.dashboard.headless import draw

pytestmark = pytest.mark.slow

LOG = """asset_id,asset_class,capacity_mw,type,start,end
A,coal,200,forced,2024-01-01 00:00,2024-01-02 00:00
B,coal,300,forced,2024-02-10 00:00,2024-02-11 00:00
A,coal,200,forced,2024-03-30 00:00,2024-04-01 00:00
"""


def cached_files(workspace):
    return {file.name for file in (workspace.path / ".cache").iterdir()}


def test_only_a_workspace_of_many_events_or_asset_months_is_large(make_workspace):
    assets = "asset_id,asset_class\n" + "".join(f"U{number},coal\n" for number in range(700))
    assert not prepared.is_large(make_workspace()) and not prepared.is_large(make_workspace(events=LOG))
    assert prepared.is_large(make_workspace(assets=assets, events=LOG))


def test_a_prepared_answer_is_the_unprepared_one_with_its_notices(make_workspace):
    ready, plain = make_workspace(events=LOG), make_workspace(events=LOG)
    with ready.collect_notices() as of_preparing:
        prepared.prepare_pages(ready)
    before = cached_files(ready)
    for question, show in (("reserve", None), ("reserve", "trend"), ("damage", "trend"), ("risk", None)):
        with ready.collect_notices() as said, plain.collect_notices() as expected:
            answers = [getattr(workspace, question)(show=show) for workspace in (ready, plain)]
        assert_frame_equal(*answers)
        assert said == expected and not of_preparing
    assert cached_files(ready) == before


def test_a_question_that_fails_does_not_stop_the_others(make_workspace, monkeypatch):
    monkeypatch.setattr(prepared.SUMMARY, "compute", lambda context, asked: 1 / 0)
    # Without MW, there is no reserve to compute either.
    workspace = make_workspace(events=LOG.replace("capacity_mw", "remark"))
    prepared.prepare_pages(workspace)
    before = cached_files(workspace)
    assert workspace.risk().height == 2 and cached_files(workspace) == before


def test_the_pages_ask_exactly_what_was_prepared(make_workspace):
    long_log = LOG + "B,coal,300,forced,2020-06-01 00:00,2020-06-03 00:00\n"
    workspace = make_workspace("[costs]\ntariff_per_mwh = 60", events=long_log)
    prepared.prepare_pages(workspace)
    before = cached_files(workspace)
    for name in ("overview", "undersupply", "risk_trend", "events", "reserve", "damage", "risk_study"):
        draw(workspace.path, name)
        assert cached_files(workspace) == before, name


@pytest.mark.parametrize(
    "name", ["overview", "fleet", "undersupply", "forecast", "reserve", "risk_trend", "decisions"]
)
def test_a_page_drawn_in_parts_ends_as_one_drawn_at_once(name, make_workspace, monkeypatch):
    workspace, boxes, notice = make_workspace(events=LOG), [], blocks.notice
    monkeypatch.setattr(
        blocks, "notice", lambda text, level="info": (boxes.append(level), notice(text, level))
    )
    at_once = draw(workspace.path, name)
    assert "waiting" not in boxes
    shutil.rmtree(workspace.path / ".cache")
    monkeypatch.setattr(prepared, "LARGE_FROM", 0)
    monkeypatch.setattr(prepared, "HUGE_FROM", 0)
    in_parts = draw(workspace.path, name)
    assert "waiting" in boxes
    assert (in_parts.text, in_parts.charts) == (at_once.text, at_once.charts)


def test_a_running_dashboard_prepares_its_pages_with_nobody_looking(make_workspace):
    assets = "asset_id,asset_class\n" + "".join(f"U{number},line\n" for number in range(700))
    workspace = make_workspace(assets=assets, events=LOG)

    def is_prepared():
        with workspace.session() as session:
            return prepared.SUMMARY.is_cached(session, prepared.SUMMARY.question())

    assert not is_prepared()
    with running_dashboard(workspace.path, is_preparing=True):
        deadline = time.monotonic() + 600
        while not is_prepared():
            assert time.monotonic() < deadline
            time.sleep(0.5)
