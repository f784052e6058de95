from itertools import combinations

import pytest

import gridrel
from gridrel.charts import labels, schemes
from gridrel.charts.schemes_diagram import scheme_diagram
from gridrel.charts.schemes_labels import for_display
from gridrel.charts.schemes_tree import fault_tree_diagram

DRAWINGS = {"structure": scheme_diagram, "tree": fault_tree_diagram}


@pytest.fixture
def workspace(tmp_path):
    return gridrel.Workspace(tmp_path, on_notice=lambda text: None)


def boxes(figure):
    return list(zip(figure.data[-1].text, (s for s in figure.layout.shapes if s.type == "rect"), strict=True))


@pytest.mark.parametrize("show", DRAWINGS)
@pytest.mark.parametrize("name", ["two-unit-station", "thermal-unit", "station-320"])
def test_no_two_boxes_overlap(workspace, name, show):
    drawn = boxes(DRAWINGS[show](workspace.scheme(name, show=show)))
    assert len(drawn) > 10
    for (_, one), (_, other) in combinations(drawn, 2):
        assert one.x1 <= other.x0 or other.x1 <= one.x0 or one.y1 <= other.y0 or other.y1 <= one.y0


def test_the_most_important_element_has_the_deepest_colour(workspace):
    drawn = boxes(scheme_diagram(workspace.scheme("power-unit", show="structure")))
    drawn.sort(key=lambda box: -float(box[1].fillcolor.rstrip(")").split(",")[-1]))
    assert [text for text, _ in drawn[:2]] == ["boiler", "generator"]


def test_a_networks_fault_tree_is_its_cut_sets(workspace, examples):
    tree = workspace.scheme(examples / "schemes" / "bridge.toml", show="tree")
    cuts = {frozenset(parts) for parts in tree.filter(form="element").group_by("block").agg("part")["part"]}
    assert cuts == set(map(frozenset, (["a", "b"], ["c", "d"], ["a", "tie", "d"], ["b", "tie", "c"])))


def test_the_power_curve_of_fitted_rates_has_its_band(demo_path):
    power = gridrel.Workspace(demo_path, on_notice=lambda text: None).scheme(
        "chornolis-station", show="power"
    )
    low, high, line = schemes.power_curve(power).data
    assert low.y[-1] < line.y[-1] < high.y[-1]


def test_names_stay_text(workspace):
    path = workspace.path / "plant.toml"
    path.write_text('[elements]\n"<b>x</b>" = { probability = 0.1 }', encoding="utf-8")
    figures = [draw(workspace.scheme(path, show=show)) for show, draw in DRAWINGS.items()]
    for figure in [*figures, schemes.importance_bars(workspace.scheme(path, show="importance"))]:
        text = str(figure.to_dict())
        assert "&lt;b&gt;x" in text and "<b>" not in text


@pytest.mark.parametrize("show", ["methods", "importance", "power", "cut_sets", "blocks", "elements"])
def test_every_column_has_a_label(workspace, show):
    columns = for_display(workspace.scheme("power-unit", show=show)).columns
    assert [column for column in columns if "_" in labels.label(column)] == []
