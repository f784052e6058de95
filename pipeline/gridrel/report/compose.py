"""Put the sections together into a month's report."""

import re
from collections.abc import Callable, Iterator
from datetime import date

from gridrel.analysis.exposure.tables import AVAILABILITY
from gridrel.model import formats
from gridrel.model.errors import GridrelError, MissingDataError, UsageError
from gridrel.model.language import N_, _, current_language
from gridrel.model.selection import day_span
from gridrel.report.document import Block, Report, Section, Text
from gridrel.report.scope import Scope
from gridrel.report.sections.continuity import continuity
from gridrel.report.sections.damage import damage
from gridrel.report.sections.decisions import decisions
from gridrel.report.sections.events import major_events
from gridrel.report.sections.figures import key_figures, plants_and_classes
from gridrel.report.sections.hindsight import hindsight
from gridrel.report.sections.methods import methods
from gridrel.report.sections.outlook import outlook
from gridrel.report.sections.quality import data_quality, restatements
from gridrel.report.sections.rates import rates
from gridrel.report.sections.reserve import reserve
from gridrel.report.sections.risk import risk
from gridrel.report.sections.sources import sources
from gridrel.report.sections.summary import standing, summary
from gridrel.workspace.api import Workspace
from gridrel.workspace.base import Notice, ranked

Part = Callable[[Scope], Iterator[Block]]

_SECTIONS: tuple[tuple[str, Part], ...] = (
    (N_("The year so far, and ahead"), standing),
    (N_("Key figures"), key_figures),
    (N_("Continuity of supply"), continuity),
    (N_("Plants and classes"), plants_and_classes),
    (N_("Undersupply and damage"), damage),
    (N_("Major events"), major_events),
    (N_("Failure and repair rates"), rates),
    (N_("Reserve"), reserve),
    (N_("Risk"), risk),
    (N_("Last month's forecast"), hindsight),
    (N_("Next month"), outlook),
    (N_("Decisions"), decisions),
    (N_("Data quality"), data_quality),
    (N_("Restatements"), restatements),
    (N_("Methods"), methods),
    (N_("Sources and settings"), sources),
)
_NOT_OF_AREAS = (plants_and_classes, major_events, rates, risk, hindsight, outlook, decisions)
# With no generating units, these are left out unless they have figures to show.
_MAY_BE_EMPTY = (major_events, rates, risk, hindsight, outlook, restatements)


def scope_of(workspace: Workspace, month: str | None, plant: str | None) -> Scope:
    first = workspace.observed.last_complete_month if month is None else _first_day(month)
    period = workspace.select(f"{first:%Y-%m}", f"{first:%Y-%m}", plants=() if plant is None else [plant])
    scope = Scope(workspace, first, period)
    if not scope.ask(AVAILABILITY, by="fleet").has_any("period_h"):
        problem = _(
            "No asset was active in {month}, so there is nothing to report. Choose another month or plant."
        )
        raise MissingDataError(problem.format(month=scope.month))
    return scope


def _first_day(month: str) -> date:
    if not re.fullmatch(r"(19|20|21)[0-9]{2}-(0?[1-9]|1[0-2])", month.strip()):
        raise UsageError(f"'{month}' is not a month. Write it as 2024-03.")
    return day_span(month)[0]


def compose(scope: Scope) -> Report:
    workspace, settings = scope.workspace, scope.workspace.settings
    # The summary sets out the log's limits itself, and leaves all other notices to their sections.
    said = set(scope.limits())
    on_method: list[Text] = []
    sections = [
        _section(scope, _(title), part, said, on_method) for title, part in _SECTIONS if _applies(scope, part)
    ]
    sections = [section for section in sections if section.blocks]
    with workspace.collect_notices():
        sections.insert(0, Section("summary", _("Summary"), list(summary(scope))))
    names = {_("Prepared by"): settings.report.prepared_by, _("Approved by"): settings.report.approved_by}
    return Report(
        title=_("Reliability report"),
        subject=" · ".join(name for name in (settings.name, scope.plant) if name),
        period=formats.month(scope.month),
        marks=tuple(_marks(scope)),
        language=current_language(),
        signatures=tuple((role, name) for role, name in names.items() if name is not None),
        sections=sections,
    )


def _applies(scope: Scope, part: Part) -> bool:
    if scope.has_units:
        return True
    if part is damage:
        return scope.headline("total_cost", "rolling_12")["value"] is not None
    return part is not reserve and not (scope.are_areas and part in _NOT_OF_AREAS)


def _section(scope: Scope, title: str, part: Part, said: set[Notice], on_method: list[Text]) -> Section:
    """A section ends with the notices that its questions raised. Those on the method wait for Methods.

    One that lacks data, or meets a faulty file, says so and does not cost the reader the others.
    """
    scope.workspace.progress(title)
    blocks: list[Block] = []
    notices: list[Notice] = []
    may_go = not scope.has_units and part in _MAY_BE_EMPTY
    try:
        with scope.workspace.collect_notices() as notices:
            blocks.extend(part(scope))
    except GridrelError as error:
        blocks.append(Text(str(error), "caveat"))
        if not isinstance(error, MissingDataError):
            may_go = False
            warning = _("The report's section '{title}' is incomplete: {problem}")
            scope.workspace.notify(warning.format(title=title, problem=error))
    if may_go and all(isinstance(block, Text) for block in blocks):
        return Section(part.__name__, title, [])
    # A section may have said a notice in its own place.
    texts = [block.text for block in blocks if isinstance(block, Text)]
    new = [each for each in ranked(notices) if each not in said and not any(each in text for text in texts)]
    blocks += [Text(notice, "note") for notice in new if not notice.is_minor]
    if minor := [notice for notice in new if notice.is_minor]:
        on_method.append(Text(" ".join(minor), "note", title))
    if part is methods:
        blocks += on_method
    said.update(notices)
    return Section(part.__name__, title, blocks)


def _marks(scope: Scope) -> Iterator[str]:
    if scope.workspace.settings.is_synthetic:
        yield _("Synthetic data")
    if scope.is_partial:
        days = {"first": formats.day(scope.period.first_day), "last": formats.day(scope.period.last_day)}
        yield _("Partial month: {first} to {last}", **days)
