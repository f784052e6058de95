"""Finding schemes: files, folders, the workspace's own, and the examples that ship."""

from collections.abc import Callable, Sequence
from importlib import resources
from pathlib import Path

from gridrel.model.errors import GridrelError, MissingDataError, suggestion
from gridrel.model.messages import Message

SCHEMES_FOLDER = "studies/schemes"

# Is told of each path before it is looked at, and returns it.
OnRead = Callable[[Path], Path]


def stored_schemes(workspace: Path, on_read: OnRead = Path) -> dict[str, Path]:
    """The workspace's schemes by name. A subfolder holds one fault tree in several files."""
    folder = on_read(workspace / SCHEMES_FOLDER)
    paths = sorted(folder.iterdir()) if folder.is_dir() else []
    found = [path for path in paths if _is_scheme(path) or (path.is_dir() and _inside(on_read(path)))]
    stems = [path.stem for path in found]
    return {path.stem if stems.count(path.stem) == 1 else path.name: path for path in found}


def example_schemes() -> dict[str, Path]:
    return {path.stem: path for path in _inside(Path(str(resources.files("gridrel_data") / "schemes")))}


def scheme_groups(workspace: Path, given: Sequence[Path], on_read: OnRead) -> list[list[Path]]:
    """Groups of files that are read together: the named files, and the contents of each folder."""
    stored = stored_schemes(workspace, on_read)
    if not (given or stored):
        raise MissingDataError(Message("no_schemes", folder=SCHEMES_FOLDER, names=list(example_schemes())))
    named = example_schemes() | stored
    paths = list(dict.fromkeys(_find(on_read(path), named) for path in given or stored.values()))
    groups = [[path for path in paths if not path.is_dir()]]
    for folder in filter(Path.is_dir, paths):
        groups.append(_inside(on_read(folder)))
        if not groups[-1]:
            raise MissingDataError(Message("empty_folder", folder=folder))
    return groups


def _find(path: Path, named: dict[str, Path]) -> Path:
    if path.exists():
        return path
    if str(path) in named:
        return named[str(path)]
    problem = Message("no_such_scheme", file=path)
    raise GridrelError(problem + ("" if path.suffix else suggestion(str(path), named)))


def _inside(folder: Path) -> list[Path]:
    return sorted(filter(_is_scheme, folder.iterdir()))


def _is_scheme(path: Path) -> bool:
    return path.suffix.lower() in (".toml", ".xml") and not path.name.startswith(".") and path.is_file()
