"""What was worked out for a closed month is used again, and never in place of a figure that has changed."""

import random
import shutil
from collections import Counter
from datetime import datetime, timedelta

import pytest
from polars.testing import assert_frame_equal

import gridrel
from gridrel.workspace.session import Session

pytestmark = pytest.mark.slow

SETTINGS = """timezone = "UTC"
is_synthetic = true
[costs]
tariff_per_mwh = 50
[reserve]
reserve_mw = 150
"""
ASSETS = "asset_id,asset_class,capacity_mw\n" + "".join(
    f"G{number},{'coal' if number % 2 else 'gas'},{100 + 50 * number}\n" for number in range(6)
)
HEADER = "event_id,asset_id,type,start,end,mw_lost\n"
QUESTIONS = [
    ("summary", {}),
    ("reserve", {"show": "trend"}),
    ("damage", {"show": "trend"}),
    ("risk", {"show": "trend"}),
    ("forecast", {"show": "next_month"}),
]
BY_CONTENT = ("_curves", "_levels", "_figures", "_year_ahead", "_energy_ranges")


def month_of_events(month):
    """Synthetic. Each month has an event on its first day and on its last, and none that outlasts it."""
    chance, rows = random.Random(month), []
    first, after = datetime(2024, month, 1), datetime(2024, month + 1, 1)
    starts = [first, after - timedelta(hours=20), *(first + timedelta(hours=60 * n) for n in range(1, 10))]
    for number, start in enumerate(starts):
        end, mw = start + timedelta(hours=chance.randint(2, 19)), chance.choice(["", "", 40])
        rows.append(f"{month}-{number},G{chance.randrange(6)},forced,{start},{end},{mw}\n")
    return "".join(rows)


def load(workspace, name, text):
    (workspace.path / name).write_text(HEADER + text, encoding="utf-8")
    workspace.load(workspace.path / name)


def answers(workspace):
    with workspace.collect_notices() as notices:
        return [getattr(workspace, name)(**options) for name, options in QUESTIONS], sorted(notices)


def edit(workspace, old, new):
    file = workspace.path / "gridrel.toml"
    file.write_text(file.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")


FIVE_MONTHS = "".join(map(month_of_events, range(1, 6)))
CHANGES = {
    "a new month": lambda w: load(w, "june.csv", month_of_events(6)),
    "a late row": lambda w: load(w, "late.csv", "x,G1,forced,2024-02-02 00:00,2024-02-06 00:00,\n"),
    "an edition": lambda w: load(w, "events.csv", FIVE_MONTHS.replace(",40\n", ",41\n", 1)),
    "a new asset": lambda w: load(w, "new.csv", "y,G9,forced,2024-06-02 00:00,2024-06-30 10:00,\n"),
    "a price": lambda w: edit(w, "tariff_per_mwh = 50", "tariff_per_mwh = 51"),
    "the reserve": lambda w: edit(w, "reserve_mw = 150", "reserve_mw = 149.999999"),
    "a rate": lambda w: edit(w, "[costs]", "[statistics.class_overrides.gas]\nmttr_h = 30\n[costs]"),
}


@pytest.fixture(scope="module")
def asked(make_workspace):
    workspace = make_workspace(SETTINGS, assets=ASSETS, events=HEADER + FIVE_MONTHS)
    return workspace.path, answers(workspace)


@pytest.fixture
def workspace(asked, tmp_path):
    return gridrel.Workspace(shutil.copytree(asked[0], tmp_path / "workspace"))


def assert_same(found, expected):
    for own, other in zip(found[0], expected[0], strict=True):
        assert_frame_equal(own, other, rel_tol=1e-9)
    assert found[1] == expected[1]


@pytest.mark.parametrize("change", CHANGES)
def test_cached_and_fresh_answers_are_equal_after(change, workspace, asked):
    CHANGES[change](workspace)
    cached = answers(workspace)
    shutil.rmtree(workspace.path / ".cache")
    assert_same(cached, answers(workspace))
    assert not all(own.equals(before) for own, before in zip(cached[0], asked[1][0], strict=True))


def test_an_undo_brings_the_first_answers_back_even_within_one_session(workspace, asked):
    with workspace.session():
        answers(workspace)
        CHANGES["a late row"](workspace)
        assert not answers(workspace)[0][1].equals(asked[1][0][1])
        workspace.undo(2)
        assert_same(answers(workspace), asked[1])


def test_a_new_month_costs_one_month_of_forecasts(workspace, monkeypatch):
    counts, cached = Counter(), Session.cached

    def counted(session, keys, compute):
        return cached(session, keys, lambda missing: (counts.update(keys[0][1:2]), compute(missing))[1])

    monkeypatch.setattr(Session, "cached", counted)
    CHANGES["a new month"](workspace)
    answers(workspace)
    with_cache = {name: counts[name] for name in BY_CONTENT}
    counts.clear()
    shutil.rmtree(workspace.path / ".cache")
    answers(workspace)
    assert all(0 < with_cache[name] <= 2 < counts[name] for name in BY_CONTENT), (with_cache, counts)
