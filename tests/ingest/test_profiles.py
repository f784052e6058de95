import tomllib
from datetime import datetime

import pytest

from gridrel.ingest.draft import profile_toml
from gridrel.ingest.preview import preview
from gridrel.ingest.read import ReadOptions
from gridrel.model.errors import GridrelError

FOREIGN = "Anlage;Art;Beginn;Ende;Leistung\nG1;Störung;2024-03-04;2024-03-05;5000\n"
COLUMNS = {"asset_id": "Anlage", "type": "Art", "start": "Beginn", "end": "Ende"}


@pytest.fixture
def profiles(tmp_path):
    (tmp_path / "profiles").mkdir()

    def save(**texts):
        for name, text in texts.items():
            (tmp_path / "profiles" / f"{name}.toml").write_text(text, encoding="utf-8")
        return tmp_path / "profiles"

    return save


def test_the_journal_by_its_profile_named_or_found(read_paths, examples):
    journal, profile = examples / "field" / "journal_cp1251.csv", examples / "field" / "profile.toml"
    for options in ({"profile": str(profile)}, {"profiles_dir": profile.parent}):
        reading = read_paths(journal, **options)
        assert reading.outcomes == ["accepted"] * 3 + ["skipped"] * 2
        events = reading.records.filter(is_cancelled=False)
        hours = (events["end"] - events["start"]).dt.total_minutes() / 60
        assert hours.to_list() == [39.5, 10, 23]
        energy = hours * events["mw_lost"].fill_null(events["capacity_mw"])
        assert (energy[:2].sum(), energy[2]) == (12_225, 4_600)
        assert events["asset_id"].to_list() == ["Північна 1", "Північна 1", "Північна 2"]
        assert (reading.sources[0].overlap, reading.sources[0].workspace_timezone) == (
            "deepest",
            "Europe/Kyiv",
        )


def test_a_chosen_mapping_becomes_a_profile_that_is_recognised_unaided(read, profiles):
    text = profile_toml("events", COLUMNS, types={"forced": ["Störung"]}, timezone="Europe/Berlin")
    reading = read(FOREIGN, profiles_dir=profiles(german=text))
    assert (reading.sources[0].profile, reading["type"], reading["start"]) == (
        "german",
        ["forced"],
        ["2024-03-03 23:00"],
    )


def test_two_profiles_that_fit_alike_must_say_which_files_are_theirs(read, profiles):
    text = profile_toml("events", COLUMNS, types={"forced": ["Störung"]})
    with pytest.raises(GridrelError, match="north, south fit it equally"):
        read(FOREIGN, profiles_dir=profiles(north=text, south='timezone = "Asia/Tokyo"\n' + text))
    folder = profiles(south='files = "South*"\n' + text)
    assert read(FOREIGN, "south 1.csv", profiles_dir=folder).sources[0].profile == "south"


def test_a_renamed_column_does_not_drop_a_profile_silently(read_paths, examples, tmp_path):
    journal = (examples / "field" / "journal_cp1251.csv").read_bytes().decode("cp1251")
    (tmp_path / "april.csv").write_text(journal.replace("Причина", "Опис"), encoding="utf-8")
    with pytest.raises(GridrelError, match=r"'profile' nearly fits.*'Причина'"):
        read_paths(tmp_path / "april.csv", profiles_dir=examples / "field")


def test_units_defaults_renaming_and_filling_down(read):
    profile = profile_toml("events", COLUMNS | {"mw_lost": "Leistung"}, defaults={"type": "planned"})
    profile = f'fill_down = "asset_id"\n{profile}\n[units]\nmw_lost = "kW"\n[rename.type]\n"Störung" = "U1"'
    reading = read(FOREIGN + ";;2024-04-01;;\n", profile=profile)
    assert reading.records.select("asset_id", "type", "mw_lost").rows() == [
        ("G1", "forced", 5),
        ("G1", "planned", None),
    ]


def test_a_snapshot_is_dated_by_its_title(read):
    profile = 'timezone = "Europe/Kyiv"\n[snapshot]\nas_of = "Станом на"\ncovers_days = 2'
    table = "asset_id;type;start\nG1;U1;2024-03-01\n"
    source = read("Станом на;14.03.2024\n" + table, profile=profile).sources[0]
    assert (source.covers_from, source.as_of) == (datetime(2024, 3, 12, 22), datetime(2024, 3, 14, 22))
    with pytest.raises(GridrelError, match="no date follows"):
        read(table, profile=profile)


@pytest.mark.parametrize(
    ("profile", "cause"),
    [
        ('[columns]\nstrat = "Beginn"', "nearest is 'start'"),
        ('timezon = "UTC"', "nearest is 'timezone'"),
        ('[columns]\nstart = "Begin"', "names 'Begin'.*'Beginn'"),
        ('[units]\nmw_lost = "km"', "not a unit of mw_lost"),
        ('encoding = "hex"', "not an encoding"),
    ],
)
def test_a_faulty_profile_names_its_fault(read, profile, cause):
    with pytest.raises(GridrelError, match=cause):
        read(FOREIGN, profile=profile)


def test_an_unknown_profile_lists_the_known(read_paths, examples):
    with pytest.raises(GridrelError, match="bpa, entsoe, ercot"):
        read_paths(examples / "timeline" / "events.csv", profile="erkot")


def test_the_preview_of_an_unrecognised_file_drafts_a_profile_to_finish(read, tmp_path):
    text = "Report\nAnlage;Type;Beginn;End\nG1;Störung;2024-03-04;\n"
    (tmp_path / "new.csv").write_text(text, encoding="utf-8")
    (table,) = preview(tmp_path / "new.csv", ReadOptions())
    assert (table.is_readable, table.kind, table.header_row, table.missing) == (
        False,
        "events",
        2,
        ("asset_id", "start"),
    )
    assert (table.unknown_types, table.first_rows["Anlage"].to_list()) == (("Störung",), ["G1"])
    columns = {"asset_id": "Anlage", "type": "Type", "start": "Beginn", "end": "End"}
    assert tomllib.loads(table.draft)["columns"] == columns
    assert read(text, profile=table.draft.replace("# forced = []", 'forced = ["Störung"]'))["type"] == [
        "forced"
    ]


def test_the_preview_counts_as_a_load_would_and_its_draft_reads_the_same(read, read_paths, examples):
    journal = examples / "field" / "journal_cp1251.csv"
    (table,) = preview(journal, ReadOptions())
    assert (table.rows_read, table.rows_accepted, table.rows_skipped, table.rows_rejected) == (5, 3, 2, 0)
    assert table.format == "text, cp1251, semicolon"
    assert read(journal.read_bytes(), profile=table.draft).records.equals(read_paths(journal).records)


def test_the_preview_reports_an_open_date_order_and_does_not_raise(tmp_path):
    (tmp_path / "new.csv").write_text("asset_id,type,start\nG1,U1,03/04/2024\n", encoding="utf-8")
    assert "date_order" in str(preview(tmp_path / "new.csv", ReadOptions())[0].problem)
