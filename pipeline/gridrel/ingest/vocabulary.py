"""The words that need no profile: headers, types of event, and cells with a meaning of their own."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib import resources
from typing import Any

_LOOK_ALIKES = str.maketrans("авсенікмортху", "abcehikmoptxy")


@dataclass(frozen=True)
class TypeWord:
    type: str
    is_derating: bool = False
    is_assumed: bool = False
    is_full: bool = False


@cache
def vocabulary(name: str) -> dict[str, Any]:
    file = resources.files("gridrel_data") / "vocabulary" / f"{name}.toml"
    return tomllib.loads(file.read_text(encoding="utf-8"))


def words(name: str) -> list[str]:
    return list(vocabulary("words")[name])


def split_words(text: str) -> list[str]:
    plain = unicodedata.normalize("NFKC", text).casefold().replace("ё", "е").replace("ʼ", "'")
    return re.findall(r"[^\W_]+|%", plain)


@lru_cache(maxsize=20_000)
def fold(text: str) -> str:
    """What is left to compare once case, spacing, punctuation and the keyboard layout are put aside."""
    return "".join(split_words(text)).translate(_LOOK_ALIKES) or text.strip()


@cache
def folded_words(name: str) -> frozenset[str]:
    return frozenset(map(fold, words(name)))


def type_words(*own: Mapping[Any, Iterable[str]]) -> dict[str, TypeWord]:
    """Types by folded word. Each of `own` overrides the vocabulary and those before it."""
    known = dict(_usual_type_words())
    for types in own:
        for event_type, spellings in types.items():
            for word in map(fold, spellings):
                known[word] = TypeWord(event_type, is_derating=word in known and known[word].is_derating)
    return known


@cache
def _usual_type_words() -> dict[str, TypeWord]:
    return {
        fold(word): TypeWord(event_type, group == "derating", group == "assumed", group == "full")
        for group, types in vocabulary("types").items()
        for event_type, spellings in types.items()
        for word in spellings
    }


def is_cancelled(status: str) -> bool:
    said = set(split_words(status))
    return not said.isdisjoint(words("cancelled")) and said.isdisjoint(words("negation"))


def month_number(word: str) -> int | None:
    for number, names in enumerate(vocabulary("words")["months"], start=1):
        if len(word) >= 3 and any(name.startswith(word) for name in names):
            return number
    return None
