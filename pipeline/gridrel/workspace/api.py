"""The public Workspace."""

import functools
import importlib
import pkgutil
from collections.abc import Callable
from typing import Any

from gridrel.workspace import questions
from gridrel.workspace.context import Context


class _Question:
    """A method that lives in questions/<its name>.py, imported on first use so that one question
    does not wait for the libraries of the others."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __get__(self, workspace: Context | None, owner: type) -> Callable[..., Any]:
        function = getattr(importlib.import_module(f"{questions.__name__}.{self._name}"), self._name)

        @functools.wraps(function)
        def in_one_session(workspace: Context, *arguments: Any, **options: Any) -> Any:
            with workspace.session():
                return function(workspace, *arguments, **options)

        return in_one_session if workspace is None else in_one_session.__get__(workspace, owner)


class Workspace(Context):
    """A folder of settings, loaded data and reports. Each question returns a polars frame."""

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(name)


for _module in pkgutil.iter_modules(questions.__path__):
    setattr(Workspace, _module.name, _Question(_module.name))
