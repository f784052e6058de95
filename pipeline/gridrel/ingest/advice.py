"""Lines of a profile that would mend a reading, ready to paste."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import tomlkit

from gridrel.ingest.profiles import Profile
from gridrel.model.errors import GridrelError
from gridrel.model.messages import Message
from gridrel.model.toml_file import check_model


@dataclass(frozen=True)
class Line:
    section: str  # "" for the top of the profile, or such as "columns" and "rename.end"
    key: str
    value: Any

    @property
    def text(self) -> str:
        return tomlkit.dumps({self.key: self.value}).strip()

    @property
    def label(self) -> str:
        return f"[{self.section}] {self.text}" if self.section else self.text

    @property
    def advice(self) -> Message:
        if self.section:
            return Message("line_under", section=self.section, line=self.text)
        return Message("line_at_top", line=self.text)


class NeedsProfileError(GridrelError):
    """The table cannot be read safely until a profile says more. `lines` are the likeliest answer."""

    def __init__(self, message: Message, *lines: Line) -> None:
        super().__init__(message)
        self.lines = lines

    @classmethod
    def advising(cls, cause: Message, *lines: Line) -> "NeedsProfileError":
        return cls(with_advice(cause, lines), *lines)


def with_advice(cause: Message, lines: Iterable[Line]) -> Message:
    """Each line of the profile ends a line of text, so that it can be copied whole."""
    return Message("reading", lines=[cause, *(line.advice for line in lines)])


def with_lines(profile: Profile, lines: Iterable[Line]) -> Profile:
    """A list of words is added to; any other value is replaced."""
    values = profile.model_dump(mode="json", exclude_defaults=True)
    for line in lines:
        table = values
        for name in filter(None, line.section.split(".")):
            table = table.setdefault(name, {})
        is_added = line.section == "types" or line.key == "fill_down"
        table[line.key] = (
            [*dict.fromkeys([*table.get(line.key, ()), *line.value])] if is_added else line.value
        )
    return check_model(values, Profile, "profile")
