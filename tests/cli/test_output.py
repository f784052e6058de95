import csv
import io
import json

import pytest

NAMES = ["<b>x</b>", "[a](b)", "[bold]x[/bold]", "$5 *x*", "=1+1", "O'Neil", "Блок №1"]


@pytest.fixture(scope="module")
def folder(make_workspace):
    rows = [f"{name},forced,2024-01-10 00:00,2024-01-11 00:00" for name in NAMES]
    return make_workspace(events="\n".join(["asset_id,type,start,end", *rows])).path


def test_names_come_out_as_typed_and_run_nowhere(cli, folder):
    table, as_csv, as_json = (
        cli("availability", "-w", folder, "--format", form).stdout for form in ("table", "csv", "json")
    )
    assert all(name in table for name in NAMES)
    assert {row["asset_id"] for row in json.loads(as_json)} == set(NAMES)
    assert {row["asset_id"] for row in csv.DictReader(io.StringIO(as_csv))} == set(NAMES) - {"=1+1"} | {
        "'=1+1"
    }


def test_json_is_flat_with_null_for_undefined_and_notices_stay_out_of_it(cli, folder):
    result = cli("availability", "--by", "fleet", "--format", "json", "-w", folder)
    [row] = json.loads(result.stdout)
    assert (row["lost_mwh"], row["af"]) == (None, pytest.approx(30 / 31))
    assert "inferred" in result.stderr


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        (["availability", "--from", "March"], 2, "2024-03"),
        (["availability", "--from", "2024-02", "--to", "2024-01"], 2, "after it ends"),
        (["availability", "--by", "colour"], 2, "colour"),
        (["availability", "--from", "2031"], 1, "the log covers 2024-01-01 to 2024-01-31"),
        (["availability", "--class", "unclasified"], 1, "The nearest is 'unclassified'"),
        (["load", "absent.csv"], 1, "absent.csv"),
        (["load", "absent.csv", "--tz", "Kyiv"], 2, "not a time zone"),
        (["quality", "--show", "everything"], 2, "summary"),
        (["undo", "7"], 1, "no load 7"),
        (["sql", "drop table raw.events"], 1, "read-only"),
    ],
)
def test_errors_have_exit_codes_and_remedies(cli, folder, arguments, code, message):
    result = cli(*arguments, "-w", folder)
    assert (result.exit_code, result.stdout) == (code, "")
    assert message in result.stderr


def test_a_question_in_an_empty_folder_says_what_to_do_and_creates_nothing(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("GRIDREL_WORKSPACE", str(tmp_path))
    result = cli("availability")
    assert (result.exit_code, list(tmp_path.iterdir())) == (1, [])
    assert "gridrel load" in result.stderr
