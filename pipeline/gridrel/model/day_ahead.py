"""What the outlook hands to the calculator of MW out."""

from dataclasses import dataclass

from gridrel.model.arrays import Floats


@dataclass(frozen=True)
class DayAhead:
    """Each asset's chances in one day. A row is an asset and a column a state, the full outage first."""

    out_mw: Floats
    begun: Floats  # by outages that are under way or stated
    new: Floats
    usual_mw: float  # what new outages come to in the long run
    error: float  # the relative variance of the estimate of the new ones
