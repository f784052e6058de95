"""The indices and their monthly course, shown alike for the fleet and for one asset."""

import polars as pl
import streamlit as st

from gridrel.charts import fleet
from gridrel.model.language import _
from gridrel_dashboard import blocks, tables

FIGURES = ("eaf", "af", "forced_outage_rate", "efor", "eford", "failures", "lost_mwh")


def show_indices(whole: pl.DataFrame) -> None:
    row = whole.row(0, named=True)
    blocks.figures(row, *(column for column in FIGURES if row[column] is not None))
    if row["note"]:
        blocks.caption(row["note"])


def show_months(monthly: pl.DataFrame) -> None:
    left, right = st.columns(2)
    with left:
        blocks.heading(_("Availability by month"))
        blocks.chart(fleet.index_trend(monthly, height=280), "availability-trend")
    with right:
        blocks.heading(_("Losses by month and type of outage"))
        blocks.chart(fleet.losses_by_month(monthly, height=280), "losses-by-month")
    with st.expander(_("The figures by month")):
        tables.table(monthly.reverse(), "availability-by-month", ["month", *FIGURES, "note"], top=12)
