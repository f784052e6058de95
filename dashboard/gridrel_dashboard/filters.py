"""The period, plant and class filters. The address is their only store."""

from collections.abc import Sequence

import streamlit as st

from gridrel import Workspace
from gridrel.analysis.records.event_tables import ASSETS
from gridrel.model import formats
from gridrel.model.language import _
from gridrel_dashboard.choices import bound_to_address
from gridrel_dashboard.page import FilterName, Filters


def read_filters(used: Sequence[FilterName]) -> Filters:
    """What the address asks for. The workspace checks it, and words any objection."""
    query = st.query_params
    return Filters(
        start=query.get("from") if "period" in used else None,
        end=query.get("to") if {"period", "month", "end"} & set(used) else None,
        plants=tuple(query.get_all("plant")) if "plants" in used else (),
        classes=tuple(query.get_all("class")) if "classes" in used else (),
    )


def show_filters(workspace: Workspace, used: Sequence[FilterName]) -> None:
    months = [f"{month:%Y-%m}" for month in reversed(workspace.observed.months)]
    assets = workspace.ask(ASSETS)
    start, end, plant, asset_class = st.columns([4, 4, 5, 5], gap="xsmall")
    with start:
        if "month" not in used and "end" not in used:
            _month("from", _("From"), _("First month"), months, is_used="period" in used)
    with end:
        if "month" in used:
            _month("to", _("Month"), _("Last complete"), months, is_used=True)
        elif "end" in used:
            _month("to", _("From the data up to"), _("End of the log"), months, is_used=True)
        else:
            _month("to", _("To"), _("Last month"), months, is_used="period" in used)
    with plant:
        _names("plant", _("Plant"), _("All plants"), assets["plant"].to_list(), "plants" in used)
    with asset_class:
        _names("class", _("Class"), _("All classes"), assets["asset_class"].to_list(), "classes" in used)


def _month(parameter: str, label: str, placeholder: str, months: list[str], is_used: bool) -> None:
    chosen = st.query_params.get(parameter) if is_used else None
    # The address may name a year or a day; it stays on show, so that it can be cleared.
    wording = {} if chosen is None or chosen in months else {chosen: chosen}
    wording |= {month: formats.month(month, short=True) for month in months}
    st.selectbox(
        label,
        list(wording),
        index=None,
        format_func=wording.__getitem__,
        placeholder=placeholder if is_used else formats.MISSING,
        disabled=not is_used,
        **bound_to_address(parameter, chosen),
    )


def _names(parameter: str, label: str, placeholder: str, names: list[str | None], is_used: bool) -> None:
    chosen = list(dict.fromkeys(st.query_params.get_all(parameter))) if is_used else []
    options = sorted({name for name in [*names, *chosen] if name is not None}, key=str.casefold)
    st.multiselect(
        label,
        options,
        placeholder=placeholder if is_used and options else formats.MISSING,
        disabled=not (is_used and options),
        select_all=False,
        **bound_to_address(parameter, chosen),
    )
