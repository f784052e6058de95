"""Short fingerprints of values, of files and of gridrel's own code."""

import hashlib
import os
from functools import cache
from importlib import resources
from pathlib import Path


def digest(*parts: object) -> str:
    """Of the parts' repr."""
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:20]


def file_sha256(file: Path) -> str:
    with file.open("rb") as content:
        return hashlib.file_digest(content, "sha256").hexdigest()


@cache
def code_digest(*packages: str) -> str:
    """Of every file of these packages. It changes with any edit, whatever the version number says."""
    whole = hashlib.sha256()
    for package in packages:
        top, *below = package.split(".")
        for folder, inside, names in os.walk(Path(str(resources.files(top)), *below)):
            inside[:] = sorted(set(inside) - {"__pycache__"})
            for name in sorted(names):
                whole.update(name.encode() + Path(folder, name).read_bytes())
    return whole.hexdigest()[:20]
