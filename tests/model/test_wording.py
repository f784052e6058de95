"""Every code in the source has one sentence in data/messages, and is given what that sentence needs."""

import ast
import re
import tomllib
from pathlib import Path
from string import Formatter

from gridrel.analysis.records.load_tables import FINDINGS
from gridrel.model.messages import templates

ROOT = Path(__file__).parents[2]
SOURCE = [file for folder in ("pipeline", "dashboard") for file in (ROOT / folder).rglob("*.py")]
# What makes a message, where its code stands among the arguments, and what it fills in by itself.
MAKERS = {
    "Message": (0, set()),
    "error": (0, {"tag"}),
    "reject": (1, set()),
    "skip": (1, set()),
    "skip_non_data": (1, set()),
    "doubt": (1, set()),
}


def fields(code):
    return {name for _text, name, _style, _conversion in Formatter().parse(templates()[code]) if name}


def written_out():
    """Each call that names its code, with the names of its arguments; None where it unpacks some."""
    for file in SOURCE:
        for call in ast.walk(ast.parse(file.read_bytes())):
            if not isinstance(call, ast.Call):
                continue
            name = getattr(call.func, "id", None) or getattr(call.func, "attr", None)
            if name == "note_of":
                yield from (
                    (file.name, keyword.arg, set(), set()) for keyword in call.keywords if keyword.arg
                )
            if name not in MAKERS or (name == "error" and "ingest" not in file.parts):
                continue
            place, own = MAKERS[name]
            if len(call.args) > place and isinstance(call.args[place], ast.Constant):
                yield file.name, call.args[place].value, {keyword.arg for keyword in call.keywords}, own


def test_no_code_is_in_two_files():
    files = (ROOT / "data" / "messages").iterdir()
    assert sum(len(tomllib.loads(file.read_text("utf-8"))) for file in files) == len(templates())


def test_a_message_is_given_exactly_what_its_sentence_names():
    calls = list(written_out())
    assert len(calls) > 350
    assert [(file, code) for file, code, _given, _own in calls if code not in templates()] == []
    wrong = [
        (file, code)
        for file, code, given, own in calls
        if not (given - {None} <= fields(code) and (None in given or fields(code) <= given | own))
    ]
    assert wrong == []


def test_every_sentence_is_used():
    text = "".join(file.read_text("utf-8") for file in (*SOURCE, *(ROOT / "sql").rglob("*.sql")))
    quoted = re.findall(r"""(?=["'](\w+)["'])""", text)
    assert templates().keys() - {*quoted, *(code for _file, code, _given, _own in written_out())} == set()


def test_every_check_of_the_data_has_a_sentence_and_a_name():
    checks = tomllib.loads((ROOT / "data" / "messages" / "suspicions.toml").read_text("utf-8"))
    words = FINDINGS.columns["finding"].words
    assert checks.keys() <= words.keys()
    assert all(fields(code) <= {"a", "b"} for code in checks)
