"""The places in the dashboard where something can be set or mended, as messages name them."""

from typing import NamedTuple

from gridrel.model.language import N_, _, current_language

_QUOTED = {"en": "“{}”", "uk": "«{}»"}
SETTINGS_PARTS = {
    "company": N_("Company and period"),
    "targets": N_("Targets"),
    "prices": N_("Prices"),
    "reserve": N_("Reserve"),
    "customers": N_("Customers"),
    "register": N_("Register"),
    "measures": N_("Measures"),
    "schemes": N_("Schemes"),
    "replacement": N_("Replacement"),
    "rates": N_("Rates"),
    "reading": N_("Reading files"),
}


class Control(NamedTuple):
    page: str
    title: str
    part: str | None = None

    @property
    def name(self) -> str:
        """In quotation marks, by which a page finds it in a sentence and makes it a link."""
        path = [_(self.title), *([_(SETTINGS_PARTS[self.part])] if self.part else [])]
        return _QUOTED[current_language()].format(" › ".join(path))

    @property
    def pointer(self) -> str:
        return _("See {place}.", place=self.name)


CONTROLS = {
    "load": Control("load", N_("Load data")),
    "quality": Control("quality", N_("Data quality")),
    **{part: Control("settings", N_("Settings"), part) for part in SETTINGS_PARTS},
}
