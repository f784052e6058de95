"""The fuzzy models: those shipped, each replaced by a file of the same name in the user's folder."""

from importlib import resources
from importlib.resources.abc import Traversable
from pathlib import Path

from gridrel.model.errors import GridrelError
from gridrel.model.fuzzy_rules import Relations, RuleBook
from gridrel.model.toml_file import check_model, parse_toml, read_toml

_RELATIONS = "likelihoods"


def shipped_files() -> dict[str, Traversable]:
    files = sorted((resources.files("gridrel_data") / "rules").iterdir(), key=lambda file: file.name)
    return {file.name.removesuffix(".toml"): file for file in files if file.name.endswith(".toml")}


def read_rule_books(folder: Path) -> dict[str, RuleBook]:
    """By name, the user's own first."""
    own = {path.stem.casefold(): path for path in sorted(folder.glob("*.toml"))}
    books = {name: read_toml(path, RuleBook) for name, path in own.items() if name != _RELATIONS}
    for name, file in shipped_files().items():
        if name != _RELATIONS and name not in books:
            books[name] = check_model(parse_toml(file.read_bytes(), file.name), RuleBook, file.name)
    return books


def read_relations(folder: Path) -> Relations:
    own = folder / f"{_RELATIONS}.toml"
    if own.exists():
        return read_toml(own, Relations)
    return check_model(parse_toml(shipped_files()[_RELATIONS].read_bytes(), own.name), Relations, own.name)


def copy_shipped_rules(folder: Path) -> list[Path]:
    """Put the shipped files in the folder, to be edited. A file already there stays as it is."""
    missing = {
        folder / file.name: file for file in shipped_files().values() if not (folder / file.name).exists()
    }
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for target, file in missing.items():
            target.write_bytes(file.read_bytes())
    except OSError as error:
        raise GridrelError(
            f"{folder}: cannot be written ({error.strerror}). Check its permissions."
        ) from error
    return list(missing)
