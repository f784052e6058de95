"""Controls whose choice is kept in the page's address, so that a link or a reload shows the same."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

import streamlit as st

from gridrel.model.language import current_language
from gridrel_dashboard.blocks import literal

Code = TypeVar("Code", bound=str)


def bound_to_address(parameter: str, value: object) -> dict[str, Any]:
    """A widget's arguments that make it show `value` and write any change to the address."""
    # The browser keeps a choice by its wording, so each language has widgets of its own.
    key = f"{parameter}-{current_language()}"
    st.session_state[key] = value
    return {"key": key, "on_change": _store, "args": (parameter, key)}


def choose(parameter: str, label: str, options: Mapping[Code, str], default: Code) -> Code:
    """A row of buttons, one for each code of `options`, worded by its value."""
    chosen = _chosen(parameter, options, default)
    # Streamlit words the options again outside the page's language, so they are worded here.
    wording = {code: literal(text) for code, text in options.items()}
    st.segmented_control(
        label,
        list(options),
        format_func=wording.__getitem__,
        required=True,
        label_visibility="collapsed",
        **bound_to_address(parameter, chosen),
    )
    return chosen


def pick(parameter: str, label: str, options: Mapping[Code, str], default: Code) -> Code:
    """The same as `choose`, as a list that drops down."""
    chosen = _chosen(parameter, options, default)
    st.selectbox(label, list(options), format_func=options.__getitem__, **bound_to_address(parameter, chosen))
    return chosen


def pick_name(parameter: str, label: str, names: Iterable[str]) -> str:
    """Among names that stand for themselves; by default the first."""
    options = {name: name for name in names}
    return pick(parameter, label, options, next(iter(options)))


def _chosen(parameter: str, options: Mapping[Code, str], default: Code) -> Code:
    return next((code for code in options if code == st.query_params.get(parameter)), default)


def _store(parameter: str, key: str) -> None:
    if chosen := st.session_state[key]:
        st.query_params[parameter] = chosen
    else:
        st.query_params.pop(parameter, None)
