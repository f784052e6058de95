import pytest

from gridrel import GridrelError

EVENTS = "asset_id,type,start,end\nG,forced,2024-01-10 00:00,2024-01-11 00:00\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('timezon = "UTC"', "unknown key 'timezon'. The nearest is 'timezone'"),
        ("[targets.plant.North]\neafs = 0.9", "'targets.plant.North.eafs'. The nearest is 'eaf'"),
        ("[targets]\neaf = 85", "targets.eaf = 85"),
        ('timezone = "Europe/Kyev"', "not a time zone. The nearest is 'Europe/K"),
        ("observed_from = 2024-02-01\nobserved_to = 2024-01-01", "observed_to is before observed_from"),
        ("timezone = UTC", "line 1"),
    ],
)
def test_a_bad_setting_is_named(make_workspace, text, message):
    with pytest.raises(GridrelError, match=rf"gridrel\.toml.*{message}"):
        make_workspace(text, events=EVENTS)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_settings_as_notepad_saves_them(make_workspace, encoding):
    workspace = make_workspace()
    (workspace.path / "gridrel.toml").write_bytes('name = "Енерго"\r\n'.encode(encoding))
    assert workspace.settings.name == "Енерго"
