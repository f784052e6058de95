import pytest
from polars.testing import assert_frame_equal

import gridrel
from gridrel.workspace import prepared
from tests.dashboard.headless import draw

pytestmark = pytest.mark.slow

LOG = """asset_id,asset_class,capacity_mw,type,start,end
A,coal,200,forced,2024-01-01 00:00,2024-01-02 00:00
B,coal,300,forced,2024-02-10 00:00,2024-02-11 00:00
A,coal,200,forced,2024-03-30 00:00,2024-04-01 00:00
"""


@pytest.fixture
def as_if_large(monkeypatch):
    monkeypatch.setattr(prepared, "PREPARED_FROM", 0)


def cached_files(workspace):
    return {file.name for file in (workspace.path / ".cache").iterdir()}


def test_a_small_workspace_is_not_prepared(make_workspace):
    steps = []
    gridrel.Workspace(make_workspace(events=LOG).path, on_progress=steps.append).refresh()
    assert steps and not [step for step in steps if "dashboard" in step]


@pytest.mark.usefixtures("as_if_large")
def test_a_prepared_answer_is_the_unprepared_one_with_its_notices(make_workspace):
    ready, plain = make_workspace(events=LOG), make_workspace(events=LOG)
    with ready.collect_notices() as of_refresh:
        ready.refresh()
    before = cached_files(ready)
    for question, show in (("reserve", None), ("reserve", "trend"), ("damage", "trend"), ("risk", None)):
        with ready.collect_notices() as said, plain.collect_notices() as expected:
            answers = [getattr(workspace, question)(show=show) for workspace in (ready, plain)]
        assert_frame_equal(*answers)
        assert said == expected and not set(said) & set(of_refresh)
    assert cached_files(ready) == before


@pytest.mark.usefixtures("as_if_large")
def test_a_question_that_fails_stops_neither_the_refresh_nor_the_others(make_workspace, monkeypatch):
    monkeypatch.setattr(prepared.SUMMARY, "compute", lambda context, asked: 1 / 0)
    # Without MW, there is no reserve to compute either.
    workspace = make_workspace(events=LOG.replace("capacity_mw", "remark"))
    assert workspace.refresh().is_empty()
    before = cached_files(workspace)
    assert workspace.risk().height == 2 and cached_files(workspace) == before


@pytest.mark.usefixtures("as_if_large")
def test_the_pages_ask_exactly_what_was_prepared(make_workspace):
    long_log = LOG + "B,coal,300,forced,2020-06-01 00:00,2020-06-03 00:00\n"
    workspace = make_workspace("[costs]\ntariff_per_mwh = 60", events=long_log)
    workspace.refresh()
    before = cached_files(workspace)
    for name in ("overview", "undersupply", "risk_trend", "events", "reserve", "damage", "risk_study"):
        draw(workspace.path, name)
        assert cached_files(workspace) == before, name
