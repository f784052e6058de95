"""Hints at what a header or a type means, from parts of its words. Too weak to name a column alone."""

import re
import unicodedata
from functools import lru_cache

from gridrel.ingest.vocabulary import split_words, vocabulary


def suggests(meaning: str, header: str) -> bool:
    return _has_any(vocabulary("stems")["headers"][meaning], header)


def likely_type(word: str) -> str | None:
    return next((name for name, stems in vocabulary("stems")["types"].items() if _has_any(stems, word)), None)


def _has_any(stems: list[str], text: str) -> bool:
    return re.search("|".join(stems), _plain(text)) is not None


@lru_cache(maxsize=5000)
def _plain(text: str) -> str:
    spaced = " ".join(split_words(re.sub("(?<=[a-z])(?=[A-Z])", " ", text[:200])))
    return re.sub("(?<=[a-z])[\u0300-\u036f]+", "", unicodedata.normalize("NFD", spaced))
