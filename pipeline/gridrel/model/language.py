"""The language and the outlet of the text being written, held per thread so that browsers share neither."""

import gettext
import io
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from importlib import resources
from typing import Literal

LANGUAGES = {"en": "English", "uk": "Українська"}

Outlet = Literal["terminal", "page", "report"]

_reader: ContextVar[tuple[str, Outlet]] = ContextVar("reader", default=("en", "terminal"))


def current_language() -> str:
    return _reader.get()[0]


def current_outlet() -> Outlet:
    return _reader.get()[1]


@contextmanager
def use_language(language: str, outlet: Outlet = "terminal") -> Iterator[None]:
    token = _reader.set((language, outlet))
    try:
        yield
    finally:
        _reader.reset(token)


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
