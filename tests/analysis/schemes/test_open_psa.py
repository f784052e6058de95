import csv
import math

import pytest
from polars.testing import assert_frame_equal

import gridrel
from gridrel.calculators.schemes import boolean, solution
from gridrel.calculators.schemes.solution import Solution
from gridrel.model.errors import GridrelError

TREES = (
    "theatre",
    "ne574",
    "BSCU",
    "chinese",
    "baobab1",
    "das9201",
    "das9209",
    "edf9201",
    "das9601",
    "CEA9601",
)
A = '<basic-event name="a"/>'


def number(value):
    return f'<float value="{value}"/>'


def tree(formula=f"<or>{A}</or>", law='<float value="0.1"/>', more=""):
    return f"""<opsa-mef><define-fault-tree name="t">
        <define-gate name="top"><label>The <b>top</b></label>{formula}</define-gate>
        <define-basic-event name="a">{law}</define-basic-event>
        <define-basic-event name="b">{number(0.5)}</define-basic-event>{more}
        </define-fault-tree></opsa-mef>"""


@pytest.fixture
def solve(tmp_path):
    def unavailabilities(*texts, **options):
        paths = [tmp_path / f"tree{place}.xml" for place in range(len(texts))]
        for path, text in zip(paths, texts, strict=True):
            path.write_text(text, encoding="utf-8")
        table = gridrel.Workspace(tmp_path).scheme(*paths, **options)
        return table.filter(method="fault_tree")["unavailability"].to_list()

    return unavailabilities


@pytest.mark.parametrize("name", TREES)
def test_the_public_trees(name, public_data, tmp_path):
    folder = public_data / "open-psa"
    rows = list(csv.DictReader((folder / "expected.csv").read_text(encoding="utf-8").splitlines()))
    assert len(rows) == len(TREES)
    (expected,) = (row for row in rows if row["files"].startswith(f"{name}.xml"))
    table = gridrel.Workspace(tmp_path).scheme(*(folder / file for file in expected["files"].split()))
    (probability,) = table.filter(method="fault_tree")["unavailability"]
    assert probability == pytest.approx(float(expected["probability"]), rel=1e-9, abs=0)
    assert table.filter(method="cut_sets")["cut_sets"].item() == int(expected["cut_sets"])


@pytest.mark.parametrize(
    ("name", "probability", "count"), [("edf9204", 0.525374, 32_580_630), ("edfpa14b", 0.29562, 105_955_422)]
)
def test_trees_that_need_modules_and_a_good_order(name, probability, count, public_data, tmp_path):
    """The figures are those of SCRAM 0.16."""
    table = gridrel.Workspace(tmp_path).scheme(public_data / "open-psa" / f"{name}.xml")
    row = table.filter(method="fault_tree").row(0, named=True)
    assert (row["unavailability"], row["cut_sets"]) == (pytest.approx(probability, abs=5e-7), count)


def test_blocks_that_are_solved_alone_are_those_of_one_diagram(public_data, tmp_path, monkeypatch):
    def too_large(logic, *_roots):
        raise boolean.too_large(logic)

    scheme, tree_file = gridrel.Workspace(tmp_path).scheme, public_data / "open-psa" / "das9601.xml"
    together = scheme(tree_file, show="blocks")
    monkeypatch.setattr(solution, "build_diagram", too_large)
    assert together.height > 100
    assert_frame_equal(scheme(tree_file, show="blocks"), together, rel_tol=1e-9, abs_tol=0)


def test_the_comparison_looks_for_no_cut_sets(tmp_path, monkeypatch):
    monkeypatch.delattr(Solution, "cut_sets")
    (tmp_path / "tree.xml").write_text(tree(), encoding="utf-8")
    assert gridrel.Workspace(tmp_path).scheme(tmp_path / "tree.xml", show="compare")["unavailability"].count()


@pytest.mark.parametrize(
    ("law", "expected"),
    [
        (f"<exponential>{number(1e-3)}<system-mission-time/></exponential>", 1 - math.exp(-0.1)),
        (f"<exponential>{number(1e-3)}{number(24)}</exponential>", 1 - math.exp(-0.024)),
        (f"<div><sub>{number(9)}{number(2)}{number(1)}</sub><system-mission-time/></div>", 0.06),
        (f"<pow>{number(0.5)}<add>{number(1)}<int value='2'/></add></pow>", 0.125),
        (f"<uniform-deviate>{number(0.1)}{number(0.3)}</uniform-deviate>", 0.2),
        (f"<lognormal-deviate>{number(-5)}{number(2)}</lognormal-deviate>", math.exp(-3)),
        (f"<gamma-deviate>{number(2)}{number(0.01)}</gamma-deviate>", 0.02),
        (f"<beta-deviate>{number(1)}{number(3)}</beta-deviate>", 0.25),
        (
            f"<histogram>{number(0)}<bin>{number(0.2)}{number(3)}</bin><bin>{number(1)}{number(1)}</bin></histogram>",
            0.225,
        ),
    ],
)
def test_expressions(solve, law, expected):
    assert solve(tree(law=law), mission_time_h=100) == pytest.approx([expected])


def test_nested_formulas_and_house_events(solve):
    house = '<define-house-event name="h"><constant value="true"/></define-house-event>'
    formula = f'<and><house-event name="h"/><not>{A}</not><or>{A}<event name="b"/></or></and>'
    assert solve(tree(formula, more=house)) == pytest.approx([0.9 * 0.5])
    assert solve(tree('<house-event name="h"/>', more=house)) == [1]


def test_complete_files_are_compared_and_several_tops_need_a_choice(solve):
    assert solve(tree(), tree(law=number(0.3))) == pytest.approx([0.1, 0.3])
    two = tree(more='<define-gate name="other"><basic-event name="b"/></define-gate>')
    assert solve(two, top="other") == [0.5]
    with pytest.raises(GridrelError, match="any of top, other"):
        solve(two)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            tree('<gate name="g"/>', more='<define-gate name="g"><gate name="top"/></define-gate>'),
            "a cycle: .*g → top",
        ),
        (tree(more='<define-parameter name="p"><parameter name="p"/></define-parameter>'), "a cycle: p → p"),
        (tree('<event name="aa"/>'), "line 2: unknown name 'aa'.*nearest is 'a'"),
        (tree(law='<parameter name="p"/>'), "line 3: unknown name 'p'"),
        (tree(f"<imply>{A}{A}</imply>"), "line 2: <imply> is not supported"),
        (tree(law=f"<Weibull>{number(1)}</Weibull>"), "<Weibull> is not supported"),
        (tree(more='<define-CCF-group name="c"/>'), "<define-CCF-group> is not supported"),
        (tree(f'<atleast min="2">{A}</atleast>'), "min is 2"),
        (tree(law=number(1.5)), "1.5 is not between 0 and 1"),
        (tree(law=number("0,1")), "'0,1' is not a number"),
        (tree(law=f"<div>{number(1)}{number(0)}</div>"), "<div> is undefined for 1, 0"),
        (tree(law=""), "'a' has no probability"),
        (tree(more='<define-basic-event name="a"/>'), "'a' is already defined in tree0.xml, line 3"),
        (tree("<not>" * 200 + A + "</not>" * 200), "nested past the limit"),
        ('<!DOCTYPE x [<!ENTITY e "0.1">]>' + tree(law=number("&e;")), "entities"),
        (tree()[:-5], "not valid XML"),
        ("", "not valid XML"),
        ("<html/>", "not an Open-PSA model"),
    ],
)
def test_a_bad_tree_is_refused_by_name(solve, text, message):
    with pytest.raises(GridrelError, match=f"tree0.xml.*{message}"):
        solve(text)
