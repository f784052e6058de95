"""The errors a user can mend. Their text names the place, the cause and the remedy."""

from collections.abc import Iterable
from difflib import get_close_matches
from typing import Self

from gridrel.model.messages import Message, verbatim


class GridrelError(Exception):
    """Bad input, or a workspace that cannot answer. The command line exits with 1."""

    def __init__(self, message: str | Message = "") -> None:
        super().__init__(str(message))
        self.message = verbatim(message) if isinstance(message, str) else message

    def at(self, place: str) -> Self:
        """The same error after the name of the file or thing that it is about."""
        return type(self)(self.message.at(place))


class UsageError(GridrelError):
    """An argument that can never be right. The command line exits with 2."""


class MissingDataError(GridrelError):
    """The question needs data that is not loaded; the message says what to load."""


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence naming the nearest known word, or nothing when none is known."""
    by_folded = {name.casefold(): name for name in known}
    nearest = get_close_matches(word.casefold(), by_folded, n=1, cutoff=0)
    return f" The nearest is '{by_folded[nearest[0]]}'." if nearest else ""


def check_choice(name: str, value: str, choices: Iterable[str]) -> None:
    """Refuse an argument that is not one of its choices."""
    allowed = list(choices)
    if value not in allowed:
        raise UsageError(f"{name} cannot be '{value}'. Choose from: {', '.join(allowed)}.")
