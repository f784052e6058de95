"""Fields over a TOML file: each is checked as it is typed, and only what changed is saved."""

import tomllib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from html import escape
from typing import Any

import streamlit as st
from pydantic import BaseModel

from gridrel.model import formats
from gridrel.model.errors import GridrelError
from gridrel.model.language import _, current_language
from gridrel.model.settings.fields import Field, field_at, problems
from gridrel.model.toml_edit import Changes, KeyPath, value_at
from gridrel.workspace.edits import OwnFile
from gridrel_dashboard import blocks
from gridrel_dashboard.page import View

_ACROSS = 3
_DONE = "edit-done"


@dataclass
class Form:
    view: View
    file: OwnFile
    model: type[BaseModel]
    changes: dict[KeyPath, Any] = field(default_factory=dict)
    has_faults: bool = False
    _faults: dict[KeyPath, tuple[Field, Any]] = field(default_factory=dict)  # each with its empty place

    def __post_init__(self) -> None:
        self.values = self.file.values
        # After a saving, or in another language, the fields start again from the file.
        self.key = f"{self.file.name}-{self.file.version}-{current_language()}"

    def ask(self, table: KeyPath, keys: str, *, wider: Sequence[KeyPath] = ()) -> None:
        """These keys of one table. An empty field shows what holds instead, from the first `wider` table."""
        fields = []
        for key in keys.split():
            own = field_at(self.model, (*table, key))
            inherited = (value_at(self.values, (*path, key)) for path in wider)
            fields.append(
                replace(own, default=next((each for each in inherited if each is not None), own.default))
            )
        self.ask_fields(fields)

    def ask_fields(self, fields: Sequence[Field]) -> None:
        for each, place in zip(fields, blocks.places(len(fields), _ACROSS), strict=True):
            with place:
                old = value_at(self.values, each.path)
                new = self.typed(each, old)
                if new != old:
                    self.changes[each.path] = new

    def typed(self, each: Field, old: Any, key: str = "") -> Any:
        """The value of one field. While its text is wrong it is the old one, and nothing can be saved."""
        label = each.label.title(blocks.literal(self.view.workspace.settings.costs.currency or ""))
        shared: dict[str, Any] = {
            "key": f"field-{self.key}-{key or each.path}",
            "help": blocks.literal(_(each.label.help)) or None,
            "disabled": not self.view.can_write,
            "placeholder": each.written(each.default),
        }
        new, fault = old, None
        if each.words:
            codes = list(dict.fromkeys([*each.words, *([] if old is None else [old])]))
            wording = {code: each.written(code) for code in codes}
            new = st.selectbox(
                label, codes, None if old is None else codes.index(old), wording.__getitem__, **shared
            )
        elif (text := st.text_input(label, each.written(old), live="400ms", **shared)) != each.written(old):
            try:
                new = each.parsed(text)
            except GridrelError as error:
                fault = str(error)
        self._faults[each.path] = each, st.empty()
        if fault:
            self.fault(fault, each)
        return new

    def fault(self, text: str, at: Field | None = None) -> None:
        self.has_faults = True
        (self._faults[at.path][1] if at else st).html(f'<p class="gr-fault" role="alert">{escape(text)}</p>')

    def check(self) -> None:
        values = tomllib.loads(self.file.changed(self.changes))
        for at, problem in problems(self.model, values, [each for each, _place in self._faults.values()]):
            self.fault(str(problem), at)

    def finish(self) -> None:
        """Check the whole, list what would change, and offer to save it."""
        self.check()
        show_changes(self.view, self.model, self.values, self.changes)
        self.offer_saving()

    def offer_saving(self, after: Callable[[], None] = lambda: None) -> None:
        if not self.view.can_write:
            return
        with st.container(horizontal=True, vertical_alignment="center"):
            is_saving = st.button(_("Save"), "save", type="primary", disabled=self.has_faults)
            is_undoing = st.button(
                _("Undo the last saving"), f"undo-{self.key}", disabled=not self.file.can_undo
            )
        if is_saving and self.changes and not self.has_faults:
            self.file.save_changes(self.changes, self.model)
            after()
            done(_("Saved. Every page and report now uses it."))
        if is_undoing:
            self.file.undo()
            done(_("The last saving was undone."))
        show_done()


def show_changes(view: View, model: type[BaseModel], values: Mapping[str, Any], changes: Changes) -> None:
    if changes:
        blocks.caption(_("Not saved yet:"))
        blocks.bullets(_change_lines(view, model, values, changes))


def _change_lines(
    view: View, model: type[BaseModel], values: Mapping[str, Any], changes: Changes
) -> Iterable[str]:
    for path, new in changes.items():
        each = field_at(model, path)
        before, after = (
            each.written(value, is_grouped=True) or formats.MISSING for value in (value_at(values, path), new)
        )
        unit = each.label.unit_in(changes.get(("costs", "currency"), view.workspace.settings.costs.currency))
        yield f"{' › '.join(each.place)}: {before} → {after} {unit if new is not None else ''}"


def done(text: str) -> None:
    """Draw the page again from what is now stored, and say this."""
    st.session_state[_DONE] = text
    st.rerun()


def show_done() -> None:
    if text := st.session_state.pop(_DONE, None):
        blocks.notice(text, "success")
