"""What a page or a report must not show."""

import re

from gridrel.model.settings.labels import LABELS

_KEYS = "|".join(
    key for key in (*LABELS, "allow_writes", "capacity_mw", "valid_from", "load_mw") if "_" in key
)
_SECTIONS = "costs|targets|reserve|input|continuity|statistics|risk|replacement|plan|dashboard|columns|types"
_PATTERN = re.compile(
    rf"(?<!\S)--[a-z]+|gridrel\.toml|`gridrel \w+|\[(?:{_SECTIONS})\b|\b(?:{_KEYS})\b"
    r"|\b0[.,]0000\d*[1-9]|>99[.,]999"
)


def for_experts_only(text):
    """Flags, commands, keys of the settings, and rows of zeros or nines."""
    return sorted(set(_PATTERN.findall(text)))
