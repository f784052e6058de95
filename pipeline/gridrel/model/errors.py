"""The errors a user can mend. Their text names the place, the cause and the remedy."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from pathlib import Path

from gridrel.model.messages import Message, verbatim


class GridrelError(Exception):
    """Bad input, or a workspace that cannot answer. The command line exits with 1."""

    def __init__(self, message: str | Message = "") -> None:
        super().__init__(str(message))
        self.message = verbatim(message) if isinstance(message, str) else message


class UsageError(GridrelError):
    """An argument that can never be right. The command line exits with 2."""


class MissingDataError(GridrelError):
    """The question needs data that is not loaded; the message says what to load."""


@contextmanager
def errors_at(place: str) -> Iterator[None]:
    """An error of the block comes after the name of the file or thing that it is about."""
    try:
        yield
    except GridrelError as error:
        raise type(error)(error.message.at(place)) from error


def unreadable(file: Path | str, error: OSError) -> GridrelError:
    return GridrelError(Message("unreadable_file", file=file, cause=error.strerror or str(error)))


def unwritable(file: Path | str, error: OSError) -> GridrelError:
    return GridrelError(Message("unwritable_file", path=file, cause=error.strerror))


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
