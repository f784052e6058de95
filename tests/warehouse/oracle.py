"""The timeline's rules applied hour by hour, with no cleverness, to hold the SQL against."""

from collections import Counter
from dataclasses import dataclass

TYPE_ORDER = ["forced", "maintenance", "planned"]
NEVER = 10**9


@dataclass(frozen=True)
class Event:
    number: int
    type: str
    start: int
    end: int | None
    mw: int | None = None  # lost under `add`; left under `deepest` and `gads`
    is_dominant: bool = False

    def runs_at(self, hour):
        return self.start <= hour < (NEVER if self.end is None else self.end)

    @property
    def turn(self):
        rank = TYPE_ORDER.index(self.type) if self.type in TYPE_ORDER else 9
        return self.start, rank, -(NEVER if self.end is None else self.end), self.number


def stated_loss(event, rule, capacity):
    if event.mw is None:
        return capacity
    return min(event.mw, capacity) if rule == "add" else max(capacity - event.mw, 0)


def derating_losses(outages, rule, capacity):
    losses = {
        e: stated_loss(e, rule, capacity) for e in outages if 0 < stated_loss(e, rule, capacity) < capacity
    }
    if rule == "gads":
        fixed = []
        for event in sorted(
            (e for e in losses if not e.is_dominant), key=lambda e: (e.start, losses[e], e.turn)
        ):
            running = sum(losses[earlier] for earlier in fixed if earlier.runs_at(event.start))
            losses[event] = max(capacity - running - event.mw, 0)
            fixed.append(event)
    return losses


def shares_at(hour, losses, rule, capacity):
    running = sorted((e for e in losses if e.runs_at(hour)), key=lambda e: e.turn)
    dominant = [e for e in running if e.is_dominant]
    if dominant or (running and rule == "deepest"):
        holder = max(dominant or running, key=losses.get)
        return {holder: losses[holder]}
    shares, left = {}, capacity
    for event in running:
        shares[event] = min(losses[event], left)
        left -= shares[event]
    return shares


def walk(events, rule, capacity, first_hour, last_hour):
    """Totals of one asset over [first_hour, last_hour), and the MWh that each event lost."""
    outages = [e for e in events if e.type in TYPE_ORDER]
    full = sorted((e for e in outages if stated_loss(e, rule, capacity) == capacity), key=lambda e: e.turn)
    losses = derating_losses(outages, rule, capacity)

    def holder_at(hour):
        return next((e for e in full if e.runs_at(hour)), None)

    def state_at(hour):
        types = {e.type for e in events if e.runs_at(hour)}
        if "inactive" in types:
            return "inactive"
        return holder_at(hour).type if holder_at(hour) else "reserve" if "reserve" in types else "service"

    totals, energy = Counter(), Counter()
    for hour in range(first_hour, last_hour):
        state = state_at(hour)
        if state == "inactive":
            continue
        totals["period_h"] += 1
        totals[f"{state}_h"] += 1
        if state in TYPE_ORDER:
            energy[holder_at(hour).number] += capacity
        else:
            for event, mw in shares_at(hour, losses, rule, capacity).items():
                energy[event.number] += mw
                totals[f"{event.type}_derated_h"] += mw / capacity
        if state == "forced":
            was_out = any(e.type == "forced" and e.runs_at(hour - 1) for e in full)
            totals["failures"] += not (was_out if hour == 0 else state_at(hour - 1) == "forced")
    totals["lost_mwh"] = sum(energy.values())
    return totals, +energy
