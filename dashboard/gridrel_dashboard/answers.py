"""The sentences that more than one page opens with."""

from gridrel.model import formats
from gridrel.model.answer import Answer, Row
from gridrel.model.language import _
from gridrel.model.reading_units import spoken
from gridrel_dashboard.page import View


def period_of(view: View) -> str:
    period = view.workspace.select(view.filters.start, view.filters.end)
    return _("From {first} to {last}", first=formats.day(period.first_day), last=formats.day(period.last_day))


def availability_in_brief(view: View, whole: Row) -> str:
    when, sentences = period_of(view), []
    if index := next((name for name in ("eaf", "af") if whole[name] is not None), None):
        pattern = (
            _("{when}, equivalent availability was {share}.")
            if index == "eaf"
            else _("{when}, availability was {share}.")
        )
        sentences.append(pattern.format(when=when, share=whole.text(index)))
    else:
        sentences.append(_("{when}, the log cannot give availability.", when=when))
    if whole["lost_mwh"] and whole["forced_mwh"] is not None and whole["failures"] is not None:
        lost, forced = spoken(whole, "lost_mwh"), spoken(whole, "forced_mwh")
        sentences.append(
            _("Outages took {lost}, and forced ones {forced} of that.", lost=lost, forced=forced)
        )
    return " ".join(sentences)


def month_in_brief(month: Answer) -> str:
    """`month` is the summary's rows for one month."""
    rows = {row["figure"]: row for row in month.known("value").rows()}
    patterns = {
        "eaf": _("Equivalent availability was {value}."),
        "af": _("Availability was {value}."),
        "saidi_min": _("The average customer was without supply for {value}."),
    }
    order = ["eaf", "af", "saidi_min"] if "lost_mwh" in rows else ["saidi_min", "eaf", "af"]
    leading = [name for name in order if name in rows][:1]
    sentences = [patterns[name].format(value=spoken(rows[name], "value")) for name in leading]
    if judged := month.known("is_on_target"):
        met, count = judged["is_on_target"].sum(), len(judged)
        sentences.append(_("Targets met: {met} of {count}.", met=met, count=count))
    return " ".join(sentences)
