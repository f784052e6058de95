"""The Ukrainian catalogues are complete, and keep the fields that the code fills in."""

from string import Formatter

from gridrel.model.language import _, use_language
from tests.dashboard.catalogues import FOLDER, ROOT, source_messages, translations


def fields(text):
    return {name for _text, name, _spec, _conversion in Formatter().parse(text) if name is not None}


def test_every_marked_message_is_translated():
    translated = translations()
    messages = source_messages()
    missing = {text: str(file.relative_to(ROOT)) for text, file in messages.items() if text not in translated}
    assert len(messages) > 300
    assert missing == {}, "see python -m tests.dashboard.catalogues"


def test_translations_keep_their_fields():
    for file in FOLDER.glob("*.po"):
        for message, forms in translations([file]).items():
            expected = fields(message[-1] if isinstance(message, tuple) else message)
            assert all(fields(form) == expected for form in forms), (file.name, message)


def test_each_catalogue_says_that_a_model_made_it():
    for file in FOLDER.glob("*.po"):
        assert "model-made" in file.read_text(encoding="utf-8").partition("msgid")[0].lower(), file.name


def test_the_program_reads_every_translation():
    with use_language("uk"):
        for message, forms in translations().items():
            if isinstance(message, str):
                assert _(message) == forms[0]
