"""Where a rate came from, in words."""

from gridrel.model.language import N_

SOURCES = {
    "shrunk": N_("own history, shrunk to the class"),
    "class": N_("the class's history"),
    "prior": N_("history and the prior in the settings"),
    "override": N_("set in the settings"),
    "no_events": N_("none seen: half an event over the hours"),
    "no_data": N_("no data"),
}
