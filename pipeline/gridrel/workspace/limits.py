"""What the log as a whole cannot support, said beside every answer that rests on it."""

from collections.abc import Iterator

from gridrel.model.formats import day_in_notice
from gridrel.model.language import _
from gridrel.model.selection import Period
from gridrel.warehouse.build import Build


def log_limits(build: Build, period: Period, is_synthetic: bool) -> Iterator[str]:
    """The weightiest first."""
    facts = build.facts
    days = {"first": day_in_notice(period.first_day), "last": day_in_notice(period.last_day)}
    yield from lost_rows(build)
    yield from _missing_types(build)
    if facts["gaps"]:
        yield _(
            "Gaps in the log's coverage: {count}. Time with no record counts as in service. See `gridrel "
            "quality`."
        ).format(count=facts["gaps"])
    yield from (_(limit) for limit in facts["limits"])
    if not facts["registered_assets"]:
        yield _(
            "No asset register is loaded, so assets with no events are missing and failure rates run high."
        )
    elif strangers := facts["assets"] - facts["registered_assets"]:
        yield _(
            "Assets in the log that the register lacks: {count}. Those with no capacity add nothing to "
            "lost energy. See `gridrel quality`."
        ).format(count=strangers)
    if facts["zero_capacity_assets"]:
        yield _("Assets left out because the log gives them 0 MW of capacity: {count}.").format(
            count=facts["zero_capacity_assets"]
        )
    if is_synthetic:
        yield _("This workspace holds synthetic data.")
    if build.observed.basis in ("inferred", "planned"):
        yield _(
            "The observed period, {first} to {last}, is inferred from the events. "
            "If the log covers other days, set observed_from and observed_to in gridrel.toml."
        ).format(**days)
    elif build.observed.basis == "sources":
        yield _("The observed period, {first} to {last}, is what the loaded files cover.").format(**days)
    if build.observed.basis == "planned":
        yield _(
            "Only planned work starts in the period's last month. If that is a plan and not a record, set "
            "observed_to: "
            "open outages and service hours run to the period's end."
        )
    if facts["began_earlier"]:
        yield _(
            "Events that began before the observed period: {count}. Only their hours inside it count."
        ).format(count=facts["began_earlier"])


def lost_rows(build: Build) -> Iterator[str]:
    faults = {
        "ids_at_two_plants": _(
            "Asset ids that stand at two plants and count as one asset: {count}. See `gridrel quality`."
        ),
        "ids_reused": _(
            "Events that replaced a much earlier one with the same id: {count}. See `gridrel quality`."
        ),
        "open_but_followed": _(
            "Outages with no end that hide later events and count as still out: {count}. See `gridrel "
            "quality`."
        ),
        "rejected_rows": _("Rejected rows, which no figure includes: {count}. See `gridrel quality`."),
    }
    return (text.format(count=build.facts[fact]) for fact, text in faults.items() if build.facts[fact])


def _missing_types(build: Build) -> Iterator[str]:
    facts = build.facts
    if facts["unstated_events"]:
        yield _(
            "The log does not say whether some outages were forced or planned. They count in AF and EAF; "
            "failures and forced outage rates leave them out."
        )
    lacks_planned = not facts["planned_events"] and not facts["unstated_events"]
    lacks_reserve = not facts["reserve_events"] and not facts["service_reports"]
    if lacks_planned and lacks_reserve:
        yield _(
            "This log has no planned outages or reserve shutdowns. All other time counts as service, so "
            "availability (AF, EAF) is overstated, and failure rates, FOR, EFOR and EFORd are understated."
        )
    elif lacks_planned:
        yield _("This log has no planned outages, so availability (AF, EAF) may be overstated.")
    elif lacks_reserve:
        yield _(
            "This log has no reserve shutdowns. Idle time counts as service, so failure rates, FOR, EFOR "
            "and EFORd are understated for units that do not run all the time."
        )
