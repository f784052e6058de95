"""What the dashboard's forms store, and taking it back."""

from datetime import date

import pytest

from gridrel import GridrelError
from gridrel.model.settings.workspace import Settings
from gridrel.workspace.own_files import new_file
from gridrel.workspace.register_edits import edited_rows, register_rows, save_register
from gridrel.workspace.settings_file import settings_file

QUARTER = 'timezone = "UTC"\nobserved_from = 2024-01-01\nobserved_to = 2024-03-31'
LOG = """asset_id,asset_class,capacity_mw,type,start,duration_h
G1,Steam,100,forced,2024-01-05 00:00,10
G1,Steam,100,forced,2024-03-05 00:00,10
G2,Steam,200,forced,2024-02-05 00:00,5
"""


def test_savings_are_undone_one_by_one_to_the_very_bytes(tmp_path):
    original = "# з Блокнота\r\nname = 'A'\r\n".encode("utf-16")
    (tmp_path / "gridrel.toml").write_bytes(original)
    file = settings_file(tmp_path)
    for name in "BCB":
        file.save_changes({("name",): name}, Settings)
    assert "# з Блокнота" in file.text
    names = []
    while file.can_undo:
        file.undo()
        names.append(file.values["name"])
    assert names == ["C", "B", "A"] and file.path.read_bytes() == original


def test_an_edit_by_hand_is_kept_by_a_saving_and_never_undone(tmp_path):
    file = settings_file(tmp_path)
    file.save_changes({("name",): "A"}, Settings)
    file.path.write_text(f"language = 'uk'\n{file.text}", encoding="utf-8")
    with pytest.raises(GridrelError, match="has changed since"):
        file.undo()
    file.save_changes({("name",): "B"}, Settings)
    file.undo()
    assert file.values == {"language": "uk", "name": "A"} and not file.can_undo


def test_a_value_that_the_settings_refuse_is_not_written(tmp_path):
    with pytest.raises(GridrelError, match="eaf"):
        settings_file(tmp_path).save_changes({("targets", "eaf"): 85}, Settings)
    assert not (tmp_path / "gridrel.toml").exists()


@pytest.mark.parametrize(
    ("title", "stem"), [("../../x", "x"), ("=", "new"), ("CON", "CON-2"), ("taken", "taken-2")]
)
def test_a_new_file_stays_in_its_folder_and_replaces_none(tmp_path, title, stem):
    (tmp_path / "studies").mkdir()
    (tmp_path / "studies" / "Taken.toml").touch()
    assert new_file(tmp_path, "studies", title).path == tmp_path / "studies" / f"{stem}.toml"


def edit(workspace, edits, added=(), valid_from=None):
    with workspace.session() as session:
        return save_register(session, edited_rows(register_rows(session), edits, added), valid_from)


def lost_by_month(workspace):
    return workspace.availability(by="fleet", monthly=True)["lost_mwh"].to_list()


def test_a_dated_capacity_leaves_earlier_months_alone_and_outlasts_other_edits(make_workspace):
    workspace = make_workspace(QUARTER, events=LOG)
    load = edit(workspace, {0: {"capacity_mw": 150}}, valid_from=date(2024, 3, 1))
    assert lost_by_month(workspace) == [1000, 1000, 1500]
    edit(workspace, {0: {"plant": "North", "commissioned": "1990-05-01"}})
    assert lost_by_month(workspace) == [1000, 1000, 1500]
    assert (
        workspace.assets().row(0, named=True).items()
        >= {"plant": "North", "commissioned": date(1990, 5, 1)}.items()
    )
    workspace.undo(load)
    assert lost_by_month(workspace) == [1000, 1000, 1000]


def test_a_value_can_be_changed_back_and_forth(make_workspace):
    workspace = make_workspace(QUARTER, events=LOG)
    for capacity in (120, 130, 120, 130):
        edit(workspace, {0: {"capacity_mw": capacity}})
        assert lost_by_month(workspace)[0] == 10 * capacity


@pytest.mark.parametrize("name", ["G3", "=1+1", "0012"])
def test_an_asset_that_never_failed_adds_its_hours(make_workspace, name):
    workspace = make_workspace(QUARTER, events=LOG)
    edit(
        workspace,
        {},
        [{"asset_id": name, "asset_class": "Steam", "capacity_mw": 1.234, "customers_served": 7}, {}],
    )
    assets = workspace.assets()
    assert assets["is_registered"].all()
    assert assets.filter(asset_id=name)["capacity_mw", "customers_served"].row(0) == (1.234, 7)
    assert workspace.rates()["exposure_h"].item() == 3 * 91 * 24 - 25


def test_a_retirement_outlasts_other_edits_and_can_be_removed(make_workspace):
    workspace = make_workspace(QUARTER, events=LOG)
    for cells, retired in (
        ({"retired": "2024-03-20"}, date(2024, 3, 20)),
        ({"plant": "N"}, date(2024, 3, 20)),
        ({"retired": None}, None),
    ):
        edit(workspace, {1: cells})
        assert workspace.assets()["retired"][1] == retired


@pytest.mark.parametrize(
    ("edits", "added", "problem"),
    [
        ({0: {"asset_id": "G9"}}, [], "cannot be renamed"),
        ({0: {"asset_class": ""}}, [], "not emptied"),
        ({}, [{"asset_id": "Разом", "asset_class": "Steam"}], "'Разом' is read as a total"),
        ({}, [{"asset_id": "G3"}], "needs a name and a class"),
        ({}, [{"asset_id": " g1", "asset_class": "Steam"}], "in the table already"),
    ],
)
def test_an_edit_that_would_not_do_what_it_shows_is_refused(make_workspace, edits, added, problem):
    with pytest.raises(GridrelError, match=problem):
        edit(make_workspace(QUARTER, events=LOG), edits, added)
