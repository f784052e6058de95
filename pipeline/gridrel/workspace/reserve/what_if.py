"""Units taken out of the fleet, or added to it."""

from collections.abc import Iterable

import numpy as np

from gridrel.calculators.reserve.fleet import Fleet, Integers
from gridrel.model.errors import GridrelError, suggestion
from gridrel.model.language import _
from gridrel.workspace.context import Context
from gridrel.workspace.reserve.request import Request
from gridrel.workspace.reserve.wording import worded


def removed(fleet: Fleet, names: Iterable[str]) -> Integers:
    """How many units of each row go: one for a row's name, and all of them for its class."""
    counts = np.zeros(len(fleet), np.int64)
    for name in names:
        is_named, is_of_class = (
            np.array([(text or "").casefold() == name.strip().casefold() for text in texts])
            for texts in (fleet.names, fleet.classes)
        )
        if is_named.any():
            counts[is_named.argmax()] += 1
        elif is_of_class.any():
            counts += fleet.count * is_of_class
        else:
            known = [text for text in (*fleet.names, *fleet.classes) if text]
            problem = _("'{name}' is no unit or class among those that count toward the reserve.")
            raise GridrelError(problem.format(name=name) + suggestion(name, known))
    return np.minimum(counts, fleet.count)


def added(workspace: Context, fleet: Fleet, typical: Fleet, request: Request) -> Fleet:
    """New units fail as the `typical` fleet does on average, unless the request says otherwise."""
    rate = request.add_outage_rate
    if rate is None and request.add_mw:
        rate = typical.mean_out_mw / typical.capacity_mw
        workspace.notify(
            _("An added unit is out {share} of the time, the fleet's average.").format(
                share=worded(100 * rate, 2) + "%"
            )
        )
    out = typical.count * typical.probability[:, 0]
    repairs = float(np.sum(out * typical.repair_rate_per_h[:, 0], where=out > 0))
    repair_rate = repairs / out.sum() if out.any() else np.nan
    for capacity_mw in request.add_mw:
        fleet = fleet.with_unit(_("added unit"), capacity_mw, rate or 0.0, repair_rate)
    return fleet
