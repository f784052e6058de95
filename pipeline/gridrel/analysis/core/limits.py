"""What the log as a whole cannot support, said beside every answer that rests on it."""

from collections.abc import Iterator
from typing import Any

from gridrel.analysis.core.context import Context
from gridrel.analysis.core.doubts import doubt_notices, has_grave_doubt
from gridrel.ingest.reasons import limit_messages
from gridrel.model.messages import Message
from gridrel.model.selection import Selection

SYNTHETIC = Message("synthetic")
# These limit the figures of equipment, and not those of customers.
OF_EQUIPMENT = frozenset({
    "areas", "load_cut_on_units", "no_planned", "no_planned_or_reserve", "no_register",
    "no_reserve_shutdowns", "proposals_doubled", "unknown_losses", "unregistered_assets", "unsized_losses",
    "unstated_types", "lacks_both_ways", "lacks_types",
})  # fmt: skip
_LACKS = {
    "no_planned": "planned_outages",
    "no_reserve_shutdowns": "reserve_shutdowns",
    "no_planned_or_reserve": "planned_or_reserve",
}


def log_limits(context: Context, selection: Selection) -> Iterator[Message]:
    """The weightiest first. Of the doubted rows, those that move this selection's figures."""
    facts = context.build.facts
    of_sources = limit_messages(facts["limits"])
    doubts = list(doubt_notices(context, selection))
    lacks = [*lacking_records(context), *_biases(facts, Message("log_without_ends") in of_sources)]
    yield from doubts + lacks if has_grave_doubt(context, selection) else lacks + doubts
    yield from _counted(facts, "proposals_passed", "proposals_doubled", "gaps", "load_cut_on_units")
    yield from of_sources
    if facts["are_areas"]:
        yield Message("areas")
    elif 0 < facts["registered_assets"] < facts["assets"]:
        yield Message("unregistered_assets", count=facts["assets"] - facts["registered_assets"])
    if _many_have_no_capacity(facts):
        yield from _counted(facts, "zero_capacity_assets")
    if context.settings.is_synthetic:
        yield SYNTHETIC
    if (basis := context.build.observed.basis) in ("inferred", "planned"):
        yield Message("period_inferred", first=context.observed.first_day, last=context.observed.last_day)
    if basis == "planned":
        yield Message("period_ends_on_plans")


def log_remarks(context: Context) -> Iterator[Message]:
    """How the log was taken. These put no figure in doubt, so they are not said beside every answer."""
    if context.build.observed.basis == "sources":
        yield Message("period_of_sources", first=context.observed.first_day, last=context.observed.last_day)
    facts = context.build.facts
    yield from _counted(
        facts, "began_earlier", *["zero_capacity_assets"] * (not _many_have_no_capacity(facts))
    )


def _many_have_no_capacity(facts: dict[str, Any]) -> bool:
    return bool(facts["zero_capacity_assets"] >= 0.01 * facts["assets"])


def lacking_records(context: Context) -> Iterator[Message]:
    return _counted(
        context.build.facts, "rejected_rows", "days_unreported", "unknown_losses", "unsized_losses"
    )


def _counted(facts: dict[str, Any], *codes: str) -> Iterator[Message]:
    """Each code is the name of a count in sql/core/facts.sql."""
    return (Message(code, count=facts[code]) for code in codes if facts[code])


def _biases(facts: dict[str, Any], has_no_ends: bool) -> Iterator[Message]:
    """Which way the figures err is said only when all that the log lacks pulls the same way."""
    if facts["are_areas"]:
        return
    if facts["unstated_events"]:
        yield Message("unstated_types")
    code, has_register = _missing_types(facts), bool(facts["registered_assets"])
    if code is None:
        yield from [] if has_register else [Message("no_register")]
    elif not has_register:
        yield Message("lacks_both_ways", lacks=Message(_LACKS[code]))
    else:
        yield Message("lacks_types", lacks=Message(_LACKS[code])) if has_no_ends else Message(code)


def _missing_types(facts: dict[str, Any]) -> str | None:
    lacks_planned = not facts["planned_events"] and not facts["unstated_events"]
    # Feeders do not stand idle.
    is_network = facts["interruptions"] and not facts["rated_assets"]
    if facts["reserve_events"] or facts["service_reports"] or is_network:
        return "no_planned" if lacks_planned else None
    return "no_planned_or_reserve" if lacks_planned else "no_reserve_shutdowns"
