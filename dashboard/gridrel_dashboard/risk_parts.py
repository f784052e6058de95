"""The trends of risk, which two pages show."""

from gridrel.charts import risk as charts
from gridrel.model.language import _
from gridrel_dashboard import blocks, tables
from gridrel_dashboard.page import View


def trends(view: View) -> None:
    explanation = _("Each asset's chance of failing times its consequence, as known at each month's end.")
    with blocks.section(_("Risk from age and condition"), explanation):
        trend = view.ask("risk", show="trend")
        blocks.chart(charts.risk_trend(trend), "asset-risk-trend")
        if trend["note"][-1]:
            blocks.caption(trend["note"][-1])
        if trend["yearly_accident_risk"].count():
            blocks.heading(_("Risk of a system accident"))
            if view.filters.plants or view.filters.classes:
                blocks.caption(_("A study that names any of these assets is counted whole."))
            blocks.chart(charts.accident_trend(trend), "accident-risk-trend")
        tables.download(trend, "asset-risk-trend")
