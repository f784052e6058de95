"""The language of the text being written, held per thread so that browsers do not share one."""

import gettext
import io
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from importlib import resources

LANGUAGES = {"en": "English", "uk": "Українська"}

_language: ContextVar[str] = ContextVar("language", default="en")


def current_language() -> str:
    return _language.get()


@contextmanager
def use_language(language: str) -> Iterator[None]:
    token = _language.set(language)
    try:
        yield
    finally:
        _language.reset(token)


def _(message: str, /, **fields: object) -> str:
    """Translate a literal, and fill in its named fields if they are given: `_("Rows: {n}", n=3)`."""
    text = _catalogue(current_language()).gettext(message) if message else message
    return text.format(**fields) if fields else text


def N_(message: str) -> str:
    """Mark a literal for the catalogue where it is defined; pass it to `_` where it is shown."""
    return message


@cache
def _catalogue(language: str) -> gettext.NullTranslations:
    """Compile the language's .po files in memory, so that no binary copy can go stale."""
    translations = gettext.NullTranslations()
    if language == "en":
        return translations
    from babel.messages import mofile, pofile

    folder = resources.files("gridrel_data") / "locale" / language
    for file in sorted(folder.iterdir(), key=lambda file: file.name):
        compiled = io.BytesIO()
        mofile.write_mo(compiled, pofile.read_po(io.BytesIO(file.read_bytes()), locale=language))
        compiled.seek(0)
        translations.add_fallback(gettext.GNUTranslations(compiled))
    return translations
