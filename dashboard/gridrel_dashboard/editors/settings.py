"""The parts of the Settings page that edit gridrel.toml."""

from collections.abc import Callable
from dataclasses import replace
from zoneinfo import available_timezones

import streamlit as st

from gridrel.model.event_types import TYPE_WORDS
from gridrel.model.language import _
from gridrel.model.settings.fields import Field, field_at
from gridrel.model.settings.labels import LABELS
from gridrel.model.settings.workspace import Settings
from gridrel.model.toml_edit import Entry, KeyPath
from gridrel_dashboard import blocks
from gridrel_dashboard.editors import scopes
from gridrel_dashboard.editors.form import Form

_CUSTOMER_TARGETS = (
    "saidi_min_per_year saifi_per_year caidi_min forced_saidi_min_per_year planned_saidi_min_per_year asai "
    "normal_saidi_min_per_year normal_saifi_per_year maifi_per_year unserved_mwh_per_year"
)


def company(form: Form) -> None:
    form.ask_fields([_field("name"), _field("report", "prepared_by"), _field("report", "approved_by")])
    zones = replace(_field("timezone"), words={zone: zone for zone in sorted(available_timezones())})
    form.ask_fields([zones, _field("observed_from"), _field("observed_to")])
    form.ask_fields([_field("language"), _field("report", "top")])


def targets(form: Form) -> None:
    blocks.caption(_("A plant or a class has only the targets that are set for it."))
    table = scopes.ask_level(form, "targets", "plant", "class")
    form.ask(table, "eaf af efor forced_outage_rate eford failures_per_year")
    form.ask(
        table,
        "forced_mwh_per_year lost_mwh_per_year undersupplied_mwh_per_year total_cost_per_year peer_group",
    )
    workspace = form.view.workspace
    with st.expander(
        _("Continuity of supply"), workspace.has_data and bool(workspace.build.facts["interruptions"])
    ):
        form.ask(table, _CUSTOMER_TARGETS)


def prices(form: Form) -> None:
    blocks.caption(
        _(
            "A class's price takes the place of the fleet's, a plant's of both, and an asset's of all. An "
            "empty price leaves its part of the damage out, and 0 says that there is no such cost."
        )
    )
    with st.container(horizontal=True):
        level = scopes.ask_level(form, "costs", "class", "plant", "asset")
        table = scopes.ask_date(form, level)
    is_fleet = table == ("costs",)

    def ask(keys: str) -> None:
        form.ask(table, keys, wider=[level, ("costs",)])

    ask("currency " * is_fleet + "tariff_per_mwh network_loss replaced_share repair_per_mw_day")
    ask("fuel_price_per_t start_fuel_t value_of_lost_load_per_mwh")
    with st.expander(_("Repairs, fuel and auxiliary power")):
        ask("repair_per_day dismantling_cost transport_cost replacement_extra_fuel_g_per_kwh")
        ask("derated_extra_fuel_g_per_kwh normal_fuel_g_per_kwh saved_fuel_g_per_kwh fuel_heat_kj_per_kg")
        ask("auxiliary_share derated_auxiliary_share")
        ask("boiler_efficiency pipework_efficiency turbine_efficiency generator_efficiency")
    with st.expander(_("Heat, the network and consumers")):
        ask("heat_gcal_per_mwh heat_tariff_per_gcal heat_network_loss")
        ask("extra_network_loss network_loss_price_per_mwh wheeling_tariff_per_mwh")
        ask("cost_per_customer_interruption cost_per_customer_h ageing_factor use_market_price")
        _entry(form, (*table, "consumers"), "interruptions_per_failure cost_per_interruption cost_per_h")
    with st.expander(_("Emissions")):
        _emissions(form, level, table)
    with st.expander(_("Parameters off their norms")):
        if name := scopes.ask_name(form, (*level, "parameter"), _("Parameter")):
            form.ask(
                (*level, "parameter", name),
                "unit lost_mw lost_power_share extra_fuel_g_per_kwh extra_fuel_share",
            )


def reserve(form: Form) -> None:
    form.ask(
        ("reserve",), "reserve_mw target_reliability target_lole_days utilisation load_uncertainty unit_model"
    )
    form.ask(("reserve",), "value_of_lost_load_per_mwh cost_per_mw_year", wider=[("costs",)])
    form.ask(("costs",), "reserve_upkeep_per_mw_year")
    with st.expander(_("Wind, solar and other classes that are not ordinary units")):
        names = [name for level in ("class", "asset") for name in scopes.known_names(form.view, level)]
        stated = form.values.get("reserve", {}).get("credit", {})
        if name := scopes.ask_name(
            form, ("reserve", "roles"), _("Class or asset"), scopes.with_stated(stated, names)
        ):
            form.ask_fields([_field("reserve", key, name) for key in ("roles", "credit")])
    with st.expander(_("Storage and interruptible consumers")):
        _entry(form, ("reserve", "storage"), "power_mw energy_mwh efficiency")
        keys = "mw hours_per_year cost_per_mwh take_back_share take_back_mw take_back_cost_per_mwh"
        _entry(form, ("reserve", "interruptible"), keys)


def customers(form: Form) -> None:
    with st.container(horizontal=True):
        table = scopes.ask_date(form, scopes.ask_level(form, "continuity", "plant"))
    form.ask(table, "customers_served")
    blocks.heading(_("For the whole network"))
    form.ask(("continuity",), "sustained_minutes major_event_threshold_min excluded_causes")
    if name := scopes.ask_name(form, ("continuity", "cause_groups"), _("Group of causes")):
        form.ask_fields([_field("continuity", "cause_groups", name)])


def replacement(form: Form) -> None:
    table = scopes.ask_level(form, "replacement", "class")
    form.ask(table, "planned_cost emergency_cost failure_cost lead_time_months", wider=[("replacement",)])
    if table == ("replacement",):
        form.ask(table, "discount_rate yearly_cap spares_chance")
    blocks.heading(_("Overhaul plan"))
    table = scopes.ask_level(form, "plan", "class", "plant", "asset")
    form.ask(table, "is_fixed" + " most_away" * (len(table) == 1 or table[1] == "plant"), wider=[("plan",)])


def rates(form: Form) -> None:
    form.ask(("statistics",), "min_failures alert_level register_from")
    form.ask(("risk",), "horizon_months clock inspection_valid_years")
    for level in ("class", "asset"):
        table, known = ("statistics", f"{level}_overrides"), scopes.known_names(form.view, level)
        costed = [name for name in form.values.get("risk", {}).get("consequence", {}) if level == "class"]
        if name := scopes.ask_name(form, table, _(LABELS[table[1]].name), scopes.with_stated(costed, known)):
            given = [_field(*table, name, key) for key in ("mtbf_h", "mttr_h")]
            form.ask_fields([*given, _field("risk", "consequence", name)])


def reading(form: Form) -> None:
    blocks.caption(
        _("A change here applies to the files that you load from now on. Load a file again to read it anew.")
    )
    form.ask(("input",), "date_order decimal encoding prefix_ids_with_plant ignore_event_ids")
    blocks.heading(_("Your words for each type of event"))
    kinds = ("forced", "maintenance", "planned", "reserve", "inactive")
    words = [_field("input", "types", kind) for kind in kinds]
    form.ask_fields(
        [replace(each, label=each.label._replace(name=TYPE_WORDS[str(each.path[-1])])) for each in words]
    )
    blocks.heading(_("For all loaded events"))
    form.ask((), "overlap failure_gap_minutes")
    with st.expander(_("Limits on a file")):
        form.ask(("input",), "max_file_mb max_unpacked_mb max_columns max_cell_characters")


def _emissions(form: Form, level: KeyPath, table: KeyPath) -> None:
    has_limits = len(level) == 1 or level[1] == "plant"
    blocks.caption(
        _("Charges and limits are set for the fleet or a plant. Masses are for one plant in a year.")
    )
    if name := scopes.ask_name(form, (*(level if has_limits else ("costs",)), "pollutant"), _("Pollutant")):
        form.ask_fields([field_at(Settings, (*table, "emission_kg_per_t", name))])
        if has_limits:
            keys = "rate_per_t coefficient normal_t permanent_limit_t temporary_limit_t"
            form.ask((*table, "pollutant", name), keys, wider=[("costs", "pollutant", name)])


def _entry(form: Form, table: KeyPath, keys: str) -> None:
    """One of a list of named tables. It goes when all its fields are emptied."""
    if name := scopes.ask_name(form, table, _(LABELS[str(table[-1])].name)):
        form.ask((*table, Entry("name", name)), keys)


def _field(*path: str) -> Field:
    return field_at(Settings, path)


PARTS: dict[str, Callable[[Form], None]] = {
    part.__name__: part
    for part in (company, targets, prices, reserve, customers, replacement, rates, reading)
}
