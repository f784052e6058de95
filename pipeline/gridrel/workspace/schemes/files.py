"""Finding and reading schemes: files, folders, the workspace's own, and the examples that ship."""

import os
from collections.abc import Sequence
from dataclasses import replace
from importlib import resources
from pathlib import Path

from gridrel.calculators.schemes.assembly import assemble
from gridrel.ingest.schemes.open_psa import read_open_psa
from gridrel.ingest.schemes.scheme_file import read_scheme_file
from gridrel.model.errors import GridrelError, MissingDataError, suggestion
from gridrel.model.language import _
from gridrel.model.scheme import Scheme
from gridrel.workspace.context import Context
from gridrel.workspace.schemes.fleet_rates import FleetRates

FOLDER = "studies/schemes"

_SUFFIXES = (".toml", ".xml")


def stored_schemes(workspace: Context) -> dict[str, Path]:
    """The workspace's schemes by name. A subfolder holds one fault tree in several files."""
    folder = workspace.path / FOLDER
    paths = sorted(folder.iterdir()) if folder.is_dir() else []
    found = [path for path in paths if _is_scheme(path) or (path.is_dir() and _inside(path))]
    stems = [path.stem for path in found]
    return {path.stem if stems.count(path.stem) == 1 else path.name: path for path in found}


def example_schemes() -> dict[str, Path]:
    return {path.stem: path for path in _inside(Path(str(resources.files("gridrel_data") / "schemes")))}


def scheme_paths(workspace: Context, files: Sequence[str | os.PathLike[str]]) -> list[list[Path]]:
    """Groups of files that are read together: the named files, and the contents of each folder."""
    if not files:
        stored = list(stored_schemes(workspace).values())
        if not stored:
            problem = _(
                "There are no schemes in {folder}. Put one there, or name a file or an example: {names}."
            )
            raise MissingDataError(problem.format(folder=FOLDER, names=", ".join(example_schemes())))
        files = stored
    paths = list(dict.fromkeys(_find(workspace, file) for file in files))
    groups = [[path for path in paths if not path.is_dir()]]
    for folder in filter(Path.is_dir, paths):
        groups.append(_inside(folder))
        if not groups[-1]:
            problem = _("There is no .toml or .xml file in {folder}. Check the path.")
            raise MissingDataError(problem.format(folder=folder))
    return groups


def read_schemes(
    workspace: Context, groups: list[list[Path]], time_h: float, top: str | None
) -> list[Scheme]:
    rates = FleetRates(workspace)
    schemes = []
    for paths in groups:
        trees = [path for path in paths if path.suffix.lower() == ".xml"]
        schemes += [_toml_scheme(workspace, path, rates, top) for path in paths if path not in trees]
        schemes += read_open_psa(trees, time_h, top, workspace.notify) if trees else []
    names = [scheme.name for scheme in schemes]
    return [
        replace(scheme, name=f"{scheme.name} ({place})") if names.count(scheme.name) > 1 else scheme
        for place, scheme in enumerate(schemes, 1)
    ]


def _toml_scheme(workspace: Context, path: Path, rates: FleetRates, top: str | None) -> Scheme:
    file = read_scheme_file(path)
    file = file.model_copy(update={"top": top}) if top else file
    scheme = assemble(file, path.stem, path.name, lambda name, entry: rates.element(name, entry, path.name))
    if file.is_illustrative and any(element.source == "file" for element in scheme.elements.values()):
        workspace.notify(_("Rates written in the example schemes are illustrative, not any real plant's."))
    used = set(scheme.templates.values())
    if not (top or file.include) and (unused := [name for name in file.elements if name not in used]):
        notice = _("{where}: no block of the scheme uses {names}.")
        workspace.notify(notice.format(where=path.name, names=", ".join(unused[:8])))
    return scheme


def _find(workspace: Context, file: str | os.PathLike[str]) -> Path:
    path = Path(file).expanduser()
    if path.exists():
        return path
    named = example_schemes() | stored_schemes(workspace)
    if str(file) in named:
        return named[str(file)]
    nearest = suggestion(str(file), named) if not path.suffix else ""
    raise GridrelError(
        _("{file}: there is no such file or scheme. Check the path.").format(file=file) + nearest
    )


def _inside(folder: Path) -> list[Path]:
    return sorted(filter(_is_scheme, folder.iterdir()))


def _is_scheme(path: Path) -> bool:
    return path.suffix.lower() in _SUFFIXES and not path.name.startswith(".") and path.is_file()
