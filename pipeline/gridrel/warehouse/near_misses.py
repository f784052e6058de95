"""Ids that probably mean the same asset. They are flagged, never joined: only an alias joins them."""

import re
from collections import defaultdict
from collections.abc import Collection
from difflib import get_close_matches

# Cyrillic letters that look like Latin ones in upper case, and the letters typed for 0 and 1.
_LOOK_ALIKES = str.maketrans("АВЕКМНОРСТХУІЇЈЅЁЗ", "ABEKMHOPCTXYIIJSE3")
_DIGIT_LIKE = re.compile(r"(?<=\d)O|O(?=\d)")
MOST_SPELLING_CHECKS = 500


def near_misses(ids: Collection[str], registered: Collection[str]) -> dict[str, str]:
    """Each doubtful id, with the one it resembles. Two registered ids are known to be different assets,
    unless nothing but the alphabet tells them apart."""
    by_skeleton = defaultdict(list)
    for name in sorted(ids, key=lambda name: (name not in registered, name)):
        by_skeleton[_skeleton(name)].append(name)
    found = {
        name: first
        for first, *others in by_skeleton.values()
        for name in others
        if name not in registered or _latin(name) == _latin(first)
    }
    # Unit 1 and Unit 2 are one keystroke apart, so a slip is looked for only among ids with the same numbers.
    by_numbers: dict[tuple[str, ...], dict[str, str]] = defaultdict(dict)
    for name in registered:
        by_numbers[_numbers(name)][_skeleton(name)] = name
    strangers = [name for name in ids if name not in registered and name not in found]
    for name in strangers[:MOST_SPELLING_CHECKS]:
        candidates = by_numbers[_numbers(name)]
        for nearest in get_close_matches(_skeleton(name), candidates, n=1, cutoff=0.8):
            found[name] = candidates[nearest]
    return found


def _latin(name: str) -> str:
    return name.upper().translate(_LOOK_ALIKES)


def _skeleton(name: str) -> str:
    """The id without punctuation, leading zeros or differences that the eye misses."""
    parts = re.findall(r"\d+|[^\W\d_]+", _DIGIT_LIKE.sub("0", _latin(name)))
    return "".join(f"{part.lstrip('0')}." if part.isdigit() else part for part in parts)


def _numbers(name: str) -> tuple[str, ...]:
    return tuple(re.findall(r"\d+", _skeleton(name)))
