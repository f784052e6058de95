from datetime import date, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gridrel.model.language import use_language
from gridrel.model.messages import (
    Message,
    Sentence,
    decode,
    encode,
    listed,
    percentage,
    sentences,
    verbatim,
    worded,
)


@pytest.fixture(autouse=True)
def own_sentences(monkeypatch):
    own = {"days": "Out on {days}", "loss": "{parts}; {count:count} rows.", "x": "{date} {code} {arguments}"}
    for code, template in own.items():
        monkeypatch.setitem(sentences(), code, Sentence(template))


def test_nested_messages_dates_and_lists_come_back_from_a_cell():
    days = Message("days", days=[date(2024, 3, 5), date(2024, 3, 7)])
    nested = Message("loss", parts=[days, percentage(0.25)], count=1200)
    messages = [nested.at("march.xlsx"), verbatim("Done.")]
    cell = encode(messages[0], None, messages[1])
    assert decode(cell) == messages
    assert worded(cell) == "march.xlsx: Out on 2024-03-05, 2024-03-07, 25%; 1,200 rows. Done."


def test_no_message_is_an_empty_cell():
    assert (encode(), encode(None), decode(None), worded(None)) == (None, None, [], None)


def test_an_argument_may_have_a_name_that_the_encoding_uses():
    message = Message("x", date="today", code="U1", arguments="mine")
    assert worded(encode(message)) == "today U1 mine"


@pytest.mark.parametrize(
    "text", ["{gaps}", "{0} {", "}{{x}}", 'two\nlines "quoted"', '{"date": "2024-03-05"}']
)
def test_users_text_stays_text(text):
    message = Message("coverage_gaps", gaps=text).at(text) + text
    assert worded(encode(message)) == f"{text}: Gaps in the log's coverage: {text}{text}"


@given(st.text(min_size=1))
def test_any_text_comes_back_from_a_cell(text):
    assert worded(encode(verbatim(text))) == text


def test_one_cell_is_worded_in_each_readers_language():
    cell = encode(Message("coverage_gaps", gaps=[date(2024, 3, 5), 1.5]))
    assert worded(cell) == "Gaps in the log's coverage: 2024-03-05, 1.5"
    with use_language("uk"):
        assert worded(cell) == "Прогалин у журналі: 05.03.2024, 1,5"
        assert encode(*decode(cell)) == cell


def test_a_long_list_names_only_its_first_few():
    assert str(Message("verbatim", text=listed(range(6)))) == "0, 1, 2, 3, 4, 5"
    assert str(Message("verbatim", text=listed(range(7)))) == "0, 1, 2, 3, 4, 5, …"


def test_a_time_is_refused_rather_than_cut_to_its_day():
    with pytest.raises(TypeError, match="cannot carry"):
        encode(Message("coverage_gaps", gaps=datetime(2024, 3, 5, 7)))
