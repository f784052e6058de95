"""Every code in the source has one sentence in data/messages, and is given what that sentence needs."""

import ast
import re
import tomllib
from string import Formatter

from gridrel.analysis.records.load_tables import FINDINGS
from gridrel.model.controls import CONTROLS
from gridrel.model.language import use_language
from gridrel.model.messages import Message, read_sentences, sentences, templates
from tests.places import ROOT
from tests.wording import for_experts_only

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


# Faults in files that are written by hand must name those files' keys. The others come only of a flag.
OF_FILES = ("schemes.toml", "stability.toml")
OF_FLAGS = {
    "lifetimes_as_years", "no_weeks_in_file", "plan_from_january", "empty_plan", "rates_at_odds",
    "id_not_unique", "no_workspace", "strict", "no_period_column",
}  # fmt: skip


def test_no_sentence_of_a_page_or_report_names_a_flag_or_a_key():
    files = [file for file in (ROOT / "data" / "messages").iterdir() if file.name not in OF_FILES]
    every = dict(each for file in files for each in read_sentences(file.read_text("utf-8")))
    for language in ("en", "uk"):
        with use_language(language, "page"):
            found = {
                code: for_experts_only(re.sub(r"\{.*?\}", "", each.template)) for code, each in every.items()
            }
        assert {code for code, keys in found.items() if keys} <= OF_FLAGS


def test_each_outlet_gets_its_own_remedy():
    worded = {}
    for outlet in ("terminal", "page", "report"):
        with use_language("en", outlet):
            worded[outlet] = str(Message("no_prices")).removeprefix(
                "No prices are set, so damage is shown as energy."
            )
    assert "[costs] in gridrel.toml" in worded["terminal"]
    assert (worded["page"], worded["report"]) == (" See “Settings › Prices”.", "")


def test_a_pages_sentence_asks_for_no_other_argument_and_leads_somewhere():
    for code, each in sentences().items():
        assert {name for _text, name, _style, _how in Formatter().parse(each.page) if name} <= fields(code), (
            code
        )
        assert each.text or (each.terminal and each.page), code
        assert each.control in ("", *CONTROLS), code
