"""What an answer assumed, said beside it."""

from gridrel.calculators.reserve.fleet import HOURS_PER_YEAR
from gridrel.calculators.reserve.grid import is_exact
from gridrel.model.language import N_, _
from gridrel.workspace.reserve.membership import describe_members
from gridrel.workspace.reserve.study import Study
from gridrel.workspace.reserve.wording import worded

_BASES = {
    "rule_of_thumb": N_(
        "No reserve was given, so {mw} MW is assumed: a tenth of the capacity, and at "
        "least its largest unit. Give yours with --reserve-mw, or as reserve_mw under [reserve]."
    ),
    "demand": N_("The reserve is taken as {mw} MW: capacity less the peak of the demand."),
    "target": N_("The reserve is taken as {mw} MW, the least that meets the target."),
}


def say_reserve(study: Study) -> None:
    if study.reserve_basis in _BASES and not study.request.is_what_if:
        study.workspace.notify(_(_BASES[study.reserve_basis]).format(mw=worded(study.reserve_mw)))

    if study.reserve_mw >= study.capacity_mw:
        study.workspace.notify(_("That reserve is the whole capacity, which leaves no load to go unserved."))


def say_model(study: Study) -> None:
    notify = study.workspace.notify
    describe_members(study.workspace, study.members)
    # States fitted from a log are fractional anyway, and their rounding is far inside their interval.
    if study.log is None and not is_exact(study.fleet, study.step_mw):
        notify(
            _("MW are on a grid of {mw} MW; a state between two points is shared between them.").format(
                mw=worded(study.step_mw, 6)
            )
        )
    evidence = study.log.evidence() if study.log else None
    if evidence and evidence.is_thin:
        notify(
            _(
                "A few outages make up most of the lost energy, so the figures are rough: even their "
                "intervals may be too narrow, and common stress cannot be told from chance."
            )
        )
    if study.settings.storage and study.request.simulate is None:
        notify(_("The storage under [reserve] counts only in a simulation (--simulate)."))


def say_demand(study: Study) -> None:
    notify, demand = study.workspace.notify, study.demand
    if demand is None:
        return
    if demand.peak_mw > study.capacity_mw:
        notify(
            _(
                "The demand peaks at {peak} MW, above the {capacity} MW that is counted. Unless the system "
                "is "
                "truly short, units, imports or the output of wind and solar are missing, and loss of load "
                "is overstated."
            ).format(peak=worded(demand.peak_mw), capacity=worded(study.capacity_mw))
        )
    if demand.time is None and len(demand) % 24:
        notify(
            _("The demand has no times, and its rows are not whole days of 24. Check that none is missing.")
        )
    if len(demand) < HOURS_PER_YEAR - 24:
        notify(
            _("The demand covers {hours} hours: loss of load is for those hours, not for a year.").format(
                hours=len(demand)
            )
        )
    elif demand.years > 1:
        notify(
            _(
                "Loss of load is the yearly average over {years} years of demand. If load has grown, that "
                "understates the risk today; the outlook rests on the last year."
            ).format(years=worded(demand.years, 2))
        )
    if study.maintenance is None and study.log is not None:
        notify(_("Loss of load allows for forced outages only. The outlook adds the planned ones ahead."))
    if not study.independent.supply.is_maintenance_exact:
        notify(_("So many units have planned outages that each is deducted at its average output."))
