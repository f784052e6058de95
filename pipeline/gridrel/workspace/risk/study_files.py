"""A study and the files that it names, and the studies of a workspace."""

import os
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gridrel.model.errors import GridrelError, suggestion
from gridrel.model.study import Study
from gridrel.model.toml_file import parse_toml, read_toml
from gridrel.workspace.context import Context
from gridrel.workspace.kept import digest


@dataclass(frozen=True)
class StudyFile:
    path: Path
    study: Study

    @property
    def name(self) -> str:
        return self.study.name or self.path.stem

    @property
    def asset_ids(self) -> list[str]:
        return [element.asset_id for element in self.study.elements.values() if element.asset_id is not None]

    @property
    def has_dates(self) -> bool:
        return any(device.tested_on for device in self.study.automation.values())

    def beside(self, name: str) -> Path:
        """A path in a study is counted from the study's folder, and may have been typed on Windows."""
        return self.path.parent / name.replace("\\", "/")

    def fingerprint(self) -> str:
        network, contents = self.study.network, []
        for name in (network.case, network.machines) if network else ():
            with suppress(OSError, ValueError):  # its reader will say what is wrong
                contents.append(self.beside(name).read_bytes())
        return digest(self.path.name, self.study, contents)


def open_study(workspace: Context, study: str | os.PathLike[str], **overrides: Any) -> StudyFile:
    """A path, or the name of a file in studies/. Overrides that are not None replace the file's values."""
    path = Path(study).expanduser()
    if not path.is_file():
        known = {name: file for file in study_paths(workspace) for name in (file.name, file.stem)}
        if str(study) not in known:
            raise GridrelError(
                f"{path}: there is no such study. Check the path.{suggestion(path.name, known)}"
            )
        path = known[str(study)]
    changes = {key: value for key, value in overrides.items() if value is not None}
    return StudyFile(path, read_toml(path, Study).model_copy(update=changes))


def study_paths(workspace: Context) -> list[Path]:
    return [path for path in sorted((workspace.path / "studies").glob("*.toml")) if _may_be_study(path)]


def _may_be_study(path: Path) -> bool:
    """A scheme or a measure kept in the same folder is not a broken study; an unreadable file may be."""
    try:
        return bool({"scenarios", "automation"} & parse_toml(path.read_bytes(), path.name).keys())
    except (GridrelError, OSError):
        return True


def studies_key(workspace: Context) -> list[str]:
    """For results that must not outlive an edit to any of the workspace's studies."""
    keys = []
    for path in study_paths(workspace):
        try:
            keys.append(open_study(workspace, path).fingerprint())
        except GridrelError as error:
            keys.append(str(error))
    return keys
