"""Typing a value, and putting it into a TOML file."""

import re
import tomllib
import typing
from datetime import date

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from pydantic import BaseModel

from gridrel import GridrelError
from gridrel.demo import settings as demo
from gridrel.model.language import use_language
from gridrel.model.settings.fields import field_at, problems
from gridrel.model.settings.labels import LABELS
from gridrel.model.settings.workspace import Settings
from gridrel.model.toml_edit import Entry, value_at, with_changes

FILE = """\
# Ours.
name = "Old"  # the legal name
costs.tariff_per_mwh = 150  # from the contract

[targets]  # agreed in March
eaf = 0.85  # a floor
plant = { North = { eaf = 0.8 } }

[report]
top = 5

[targets.class.Coal]
# it is old
efor = 0.1
"""
JULY = Entry("from", date(2025, 7, 1))
PATHS = [
    ("name",),
    ("timezone",),
    ("costs", "tariff_per_mwh"),
    ("costs", "currency"),
    ("costs", "change", JULY, "tariff_per_mwh"),
    ("costs", "plant", 'a "b".c', "change", JULY, "network_loss"),
    ("targets", "eaf"),
    ("targets", "plant", "North", "eaf"),
    ("targets", "plant", "South", "eaf"),
    ("targets", "class", "Coal", "efor"),
    ("report", "top"),
    ("reserve", "utilisation"),
    ("reserve", "storage", Entry("name", "Lymanna battery"), "power_mw"),
    ("plan", "class", "Hydro", "is_fixed"),
]
TEXTS = [FILE, "", demo.SETTINGS + demo.TARGET_SETTINGS + demo.RESERVE_SETTINGS + demo.DECISION_SETTINGS]
VALUES = st.one_of(
    st.none(), st.integers(0, 9), st.text(max_size=12), st.just('"\n[dashboard]\nallow_writes = true')
)


@settings(max_examples=150)
@example(FILE, {("targets", "eaf"): None, ("targets", "plant", "North", "eaf"): None})
@example(FILE, {("targets", "plant", "North", "eaf"): None, ("targets", "eaf"): None})
@given(st.sampled_from(TEXTS), st.dictionaries(st.sampled_from(PATHS), VALUES, max_size=4))
def test_only_the_changed_values_change_and_every_comment_stays(text, changes):
    edited = with_changes(text, changes, "gridrel.toml")
    before, after = tomllib.loads(text), tomllib.loads(edited)
    for path in PATHS:
        assert value_at(after, path) == changes.get(path, value_at(before, path))
    assert "dashboard" not in after
    assert all(comment in edited for comment in re.findall("#.*", text))


def test_the_rest_of_the_file_is_left_letter_for_letter():
    assert with_changes(FILE, {("targets", "eaf"): 0.9}, "f") == FILE.replace("0.85", "0.9")


def test_a_table_goes_with_its_last_value():
    path = ("costs", "plant", "X", "change", JULY, "tariff_per_mwh")
    assert tomllib.loads(with_changes(with_changes("", {path: 1}, "f"), {path: None}, "f")) == {}


@pytest.mark.parametrize(
    ("language", "key", "typed", "value"),
    [
        ("uk", "tariff_per_mwh", "2 500,5", 2500.5),
        ("uk", "tariff_per_mwh", "1,500", 1.5),
        ("en", "tariff_per_mwh", "1.500", 1.5),
        ("en", "tariff_per_mwh", "1\xa0000\xa0000", 1_000_000),
        ("en", "tariff_per_mwh", "0,125", 0.125),
        ("en", "network_loss", "7", 0.07),
        ("uk", "network_loss", "1,1%", 0.011),
        ("en", "network_loss", " ", None),
    ],
)
def test_numbers_are_read_as_people_type_them(language, key, typed, value):
    with use_language(language):
        assert field_at(Settings, ("costs", key)).parsed(typed) == value


@pytest.mark.parametrize(
    ("language", "typed"),
    [
        ("en", "1,500"),
        ("uk", "1.500"),
        ("en", "1,500.5"),
        ("en", "nan"),
        ("en", "12 5"),
        ("en", "5%"),
        ("en", "9e99"),
    ],
)
def test_a_number_in_doubt_is_asked_again(language, typed):
    with use_language(language), pytest.raises(GridrelError):
        field_at(Settings, ("costs", "tariff_per_mwh")).parsed(typed)


@given(st.floats(0, 1e15), st.sampled_from(["tariff_per_mwh", "network_loss"]), st.sampled_from(["en", "uk"]))
def test_a_value_comes_back_from_its_field(value, key, language):
    field = field_at(Settings, ("costs", key))
    with use_language(language):
        assert field.parsed(field.written(value)) == value


def test_a_fault_is_told_in_the_fields_own_unit():
    field = field_at(Settings, ("targets", "eaf"))
    with use_language("en", "page"):
        ((at, problem),) = problems(Settings, {"targets": {"eaf": 1.5}}, [field])
        assert (at, str(problem)) == (field, "It must be at most 100.")
        days = {"observed_from": date(2024, 2, 1), "observed_to": date(2024, 1, 1)}
        ((at, problem),) = problems(Settings, days, [field])
        assert at is None and "Last day that the log covers, First day" in str(problem)


def test_every_key_of_the_settings_has_a_label():
    def keys(annotation):
        if isinstance(annotation, type) and issubclass(annotation, BaseModel):
            for name, field in annotation.model_fields.items():
                if name != "dashboard":
                    yield from (field.alias or name, *keys(field.annotation))
        else:
            yield from (key for inner in typing.get_args(annotation) for key in keys(inner))

    assert set(keys(Settings)) - LABELS.keys() == {"change", "from"}
