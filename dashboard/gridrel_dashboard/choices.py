"""Controls whose choice is kept in the page's address, so that a link or a reload shows the same."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from gridrel.model.language import current_language
from gridrel_dashboard.blocks import literal


def bound_to_address(parameter: str, value: object) -> dict[str, Any]:
    """A widget's arguments that make it show `value` and write any change to the address."""
    # The browser keeps a choice by its wording, so each language has widgets of its own.
    key = f"{parameter}-{current_language()}"
    st.session_state[key] = value
    return {"key": key, "on_change": _store, "args": (parameter, key)}


def choose(parameter: str, label: str, options: Mapping[str, str], default: str) -> str:
    """A row of buttons, one for each code of `options`, worded by its value."""
    chosen = st.query_params.get(parameter, default)
    chosen = chosen if chosen in options else default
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


def pick(parameter: str, label: str, options: Mapping[str, str], default: str) -> str:
    """The same as `choose`, as a list that drops down."""
    chosen = st.query_params.get(parameter, default)
    chosen = chosen if chosen in options else default
    st.selectbox(label, list(options), format_func=options.__getitem__, **bound_to_address(parameter, chosen))
    return chosen


def _store(parameter: str, key: str) -> None:
    if chosen := st.session_state[key]:
        st.query_params[parameter] = chosen
    else:
        st.query_params.pop(parameter, None)
