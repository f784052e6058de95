from itertools import combinations

import numpy as np
import pytest

from gridrel.analysis.damage.tables import DAMAGE
from gridrel.analysis.exposure.tables import AVAILABILITY
from gridrel.analysis.records.event_tables import CAUSES, TIMELINE
from gridrel.charts import fleet, history, theme, traces
from gridrel.model.event_types import OUTAGE_TYPES
from tests.charts.answers import answer_of

SETTINGS = 'timezone = "UTC"\nobserved_from = 2024-01-01\nobserved_to = 2024-02-10'
LOG = """asset_id,type,start,end,capacity_mw,mw_lost
G1,forced,2024-01-05 00:00,2024-01-06 00:00,100,
G1,planned,2024-02-01 00:00,2024-02-03 00:00,100,
G1,forced,2024-01-10 00:00,2024-01-10 10:00,100,20
L1,forced,2024-01-07 00:00,2024-01-07 03:00,,
"""
# The usual simulations of complete red and green blindness, on linear RGB.
COLOUR_BLINDNESS = {
    "protanopia": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deuteranopia": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
}


def test_losses_are_stacked_in_each_types_own_colour(make_workspace):
    workspace = make_workspace(SETTINGS, events=LOG)
    figure = fleet.losses_by_month(workspace.ask(AVAILABILITY, by="fleet", monthly=True))
    assert [(bar.name, bar.y, bar.marker.color) for bar in figure.data] == [
        ("Forced", (2600, 0), theme.TYPE_COLOURS["forced"]),
        ("Planned", (0, 4800), theme.TYPE_COLOURS["planned"]),
    ]
    assert figure.data[0].marker.pattern.shape == ("", "/"), "February is only partly observed"
    undersupply = fleet.undersupply_by_month(workspace.ask(DAMAGE, by="fleet", monthly=True))
    assert (undersupply.data[0].y, undersupply.data[0].marker.pattern.shape) == ((2600, 0), ("", "/"))

    line = fleet.losses_by_month(workspace.ask(AVAILABILITY, by="fleet", monthly=True, assets="L1"))
    assert line.data[0].y == (3, 0) and line.layout.yaxis.title.text.endswith(", h")

    timeline = history.outage_timeline(workspace.ask(TIMELINE, assets="G1"), workspace.observed)
    assert timeline.layout.yaxis.ticktext == ("Forced", "Forced: derating", "Planned")
    assert [bar.x[0] / 3_600_000 for bar in timeline.data] == [24, 10, 48]


def test_a_pareto_cut_short_keeps_the_shares_of_the_whole():
    causes = answer_of(CAUSES, cause=["leak", None, "<b>x</b>", "ice"], lost_mwh=[30.0, 15.0, 50.0, 5.0])
    figure = traces.pareto(causes, "cause", "lost_mwh", top=3)
    assert figure.data[0].text == ("50 (50%)", "30 (30%)", "15 (15%)")
    assert figure.layout.xaxis.title.text.endswith("Together these make 95%")
    assert figure.layout.yaxis.ticktext == ("&lt;b&gt;x&lt;/b&gt;", "leak", "(not given)")


def test_the_heat_map_leaves_months_without_a_figure_blank():
    months = answer_of(
        AVAILABILITY, asset_id=["1", "2", "2"], month=["2024-02", "2024-01", "2024-02"], efor=[0.1, 0.2, 0.0]
    )
    assert fleet.heat_map(months, "efor", ["2", "1"]).data[0].z == ([0.2, 0.0], [None, 0.1])


def test_a_trend_line_breaks_at_a_gap_and_needs_two_points():
    assert history.spark_line([1.0, None]) == ""
    assert 'd="M3.0 27.0M157.0 3.0"' in history.spark_line([1.0, None, 2.0])


@pytest.mark.parametrize("eye", COLOUR_BLINDNESS.values(), ids=COLOUR_BLINDNESS)
def test_outage_colours_stay_apart_for_the_colour_blind(eye):
    def seen(kind):
        linear = (np.frombuffer(bytes.fromhex(theme.TYPE_COLOURS[kind][1:]), np.uint8) / 255) ** 2.2
        return np.clip(np.array(eye) @ linear, 0, 1) ** (1 / 2.2)

    assert min(np.linalg.norm(seen(a) - seen(b)) for a, b in combinations(OUTAGE_TYPES, 2)) > 0.15
