"""What a refresh works out ahead and keeps, so that the dashboard's pages open at once."""

import logging
from collections.abc import Callable, Iterator
from functools import partial

from gridrel.model.columns import OUTAGE_TYPES
from gridrel.model.language import _, use_language
from gridrel.model.zones import add_months
from gridrel.workspace.context import Context
from gridrel.workspace.questions.attention import attention
from gridrel.workspace.questions.availability import availability
from gridrel.workspace.questions.damage import damage
from gridrel.workspace.questions.events import events
from gridrel.workspace.questions.forecast import forecast
from gridrel.workspace.questions.invest import invest
from gridrel.workspace.questions.quality import quality
from gridrel.workspace.questions.rates import rates
from gridrel.workspace.questions.reserve import reserve
from gridrel.workspace.questions.risk import risk
from gridrel.workspace.questions.summary import summary

_log = logging.getLogger(__name__)

TREND_MONTHS = 36  # what the page of trends opens with
# In events or asset-months, whichever are more. A smaller workspace answers about as fast unprepared.
PREPARED_FROM = 2_000

Question = Callable[[Context], object]


def prepare_pages(workspace: Context) -> None:
    """Every page's opening figures, in the workspace's own language."""
    with workspace.session():
        facts = workspace.build.facts
        size = max(facts["events"], facts["assets"] * len(workspace.observed.months))
        questions = [*_first_screen(workspace), *_other_pages(workspace)] if size >= PREPARED_FROM else []
        for number, question in enumerate(questions, 1):
            step = _("Preparing the dashboard: {number} of {all}")
            workspace.progress(step.format(number=number, all=len(questions)))
            try:
                with use_language(workspace.settings.language), workspace.collect_notices():
                    question(workspace)
            except Exception:
                # The data is loaded by now, and the page that asks this will say what is wrong.
                _log.debug("%s could not be prepared", question, exc_info=True)


def _first_screen(workspace: Context) -> Iterator[Question]:
    observed = workspace.observed
    last = (observed.whole_months or observed.months)[-1]
    start, end = f"{add_months(last, -12):%Y-%m}", f"{last:%Y-%m}"
    yield summary
    yield partial(availability, by="fleet", monthly=True, start=start, end=end)
    yield partial(damage, by="fleet", monthly=True, start=start, end=end)
    yield partial(reserve, show="trend", start=start, end=end)
    yield partial(events, show="open")
    yield attention


def _other_pages(workspace: Context) -> Iterator[Question]:
    months = workspace.observed.months
    start = f"{months[-TREND_MONTHS]:%Y-%m}" if len(months) > TREND_MONTHS else None
    yield from (partial(availability, by=by) for by in ("fleet", "plant", "class", "asset"))
    yield partial(availability, by="fleet", monthly=True)
    yield partial(events, show="causes", types="forced")
    yield partial(events, types="forced", order="largest", limit=200)
    yield partial(events, types=OUTAGE_TYPES, order="latest", limit=2000)
    yield from (partial(reserve, show=show) for show in ("units", None, "curve", "sizing", "reserve_units"))
    yield partial(reserve, show="trend", start=start)
    yield from (partial(damage, by=by) for by in ("fleet", "cause", "asset", "class"))
    yield partial(damage, by="fleet", monthly=True)
    yield partial(damage, by="event", limit=200)
    yield partial(damage, show="partial", by="class")
    yield partial(damage, show="trend", start=start)
    yield partial(damage, show="forecast")
    yield from (invest, partial(invest, show="sensitivity"))
    # Further back than the page opens with: a month of risk is the slowest thing to wait for.
    yield partial(risk, show="trend", start=start)
    yield from (partial(risk, show="trend"), risk)
    yield from (rates, partial(forecast, by="asset"), partial(quality, show="summary"))
