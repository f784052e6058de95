from itertools import combinations

import pytest

import gridrel
from gridrel.analysis.schemes import tables
from gridrel.charts import schemes
from gridrel.charts.schemes_diagram import scheme_diagram
from gridrel.charts.schemes_tree import fault_tree_diagram

DRAWINGS = {tables.STRUCTURE: scheme_diagram, tables.FAULT_TREE: fault_tree_diagram}


@pytest.fixture
def workspace(tmp_path):
    return gridrel.Workspace(tmp_path, on_notice=lambda text: None)


def boxes(figure):
    return list(zip(figure.data[-1].text, (s for s in figure.layout.shapes if s.type == "rect"), strict=True))


@pytest.mark.parametrize("table", DRAWINGS, ids=lambda table: table.show)
@pytest.mark.parametrize("name", ["two-unit-station", "thermal-unit", "station-320"])
def test_no_two_boxes_overlap(workspace, name, table):
    drawn = boxes(DRAWINGS[table](workspace.ask(table, files=[name])))
    assert len(drawn) > 10
    for (_, one), (_, other) in combinations(drawn, 2):
        assert one.x1 <= other.x0 or other.x1 <= one.x0 or one.y1 <= other.y0 or other.y1 <= one.y0


def test_the_most_important_element_has_the_deepest_colour(workspace):
    drawn = boxes(scheme_diagram(workspace.ask(tables.STRUCTURE, files=["power-unit"])))
    drawn.sort(key=lambda box: -float(box[1].fillcolor.rstrip(")").split(",")[-1]))
    assert [text for text, _ in drawn[:2]] == ["boiler", "generator"]


def test_a_networks_fault_tree_is_its_cut_sets(workspace, examples):
    tree = workspace.scheme(examples / "schemes" / "bridge.toml", show="tree")
    cuts = {frozenset(parts) for parts in tree.filter(form="element").group_by("block").agg("part")["part"]}
    assert cuts == set(map(frozenset, (["a", "b"], ["c", "d"], ["a", "tie", "d"], ["b", "tie", "c"])))


def test_the_power_curve_of_fitted_rates_has_its_band(demo_path):
    power = gridrel.Workspace(demo_path, on_notice=lambda text: None).ask(
        tables.POWER_LEVELS, files=["chornolis-station"]
    )
    low, high, line = schemes.power_curve(power).data
    assert low.y[-1] < line.y[-1] < high.y[-1]


def test_names_stay_text(workspace):
    path = workspace.path / "plant.toml"
    path.write_text('[elements]\n"<b>x</b>" = { probability = 0.1 }', encoding="utf-8")
    figures = [draw(workspace.ask(table, files=[path])) for table, draw in DRAWINGS.items()]
    for figure in [*figures, schemes.importance_bars(workspace.ask(tables.IMPORTANCE, files=[path]))]:
        text = str(figure.to_dict())
        assert "&lt;b&gt;x" in text and "<b>" not in text


@pytest.mark.parametrize(
    "name", ["SCHEME_METHODS", "IMPORTANCE", "POWER_LEVELS", "CUT_SETS", "BLOCKS", "ELEMENT_RATES"]
)
def test_every_column_has_a_label(workspace, name):
    answer = workspace.ask(getattr(tables, name), files=["power-unit"])
    assert [column for column in answer.frame.columns if "_" in answer.title(column)] == []
