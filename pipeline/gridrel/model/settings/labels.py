"""What each key of the settings and of a measure is called, in forms, reports and messages.

The texts are English, and are translated when shown. In a unit, ¤ stands for the currency.
"""

import re
from typing import NamedTuple

from gridrel.model.language import _


class Label(NamedTuple):
    name: str
    unit: str = ""
    help: str = ""

    def unit_in(self, currency: str | None) -> str:
        return _(self.unit).replace("¤", currency or _("money"))

    def title(self, currency: str | None = None) -> str:
        return ", ".join(filter(None, (_(self.name), self.unit_in(currency))))


_L = Label
_FROM_LOG = "If it is empty, it is found from the events."
_SIGNS = "It adds a line to sign in the report."
_FLOOR, _CEILING = "The least that is acceptable.", "The most that is acceptable."
_YEARLY = "The most that is acceptable in a year. A month gets its share by days."
_IN_DOUBT = "It is used only where a file leaves this in doubt."
_WORDS = "Your own words for this type of event. Put a semicolon between them."

LABELS = {
    # Tables
    "input": _L("Reading files"),
    "statistics": _L("Rates"),
    "continuity": _L("Customers"),
    "reserve": _L("Reserve"),
    "costs": _L("Prices"),
    "risk": _L("Risk"),
    "replacement": _L("Replacement"),
    "plan": _L("Overhaul plan"),
    "targets": _L("Targets"),
    "report": _L("Monthly report"),
    "class": _L("Class"),
    "plant": _L("Plant"),
    "asset": _L("Asset"),
    "pollutant": _L("Pollutant"),
    "parameter": _L("Parameter"),
    "consumers": _L("Consumer"),
    "storage": _L("Storage"),
    "interruptible": _L("Interruptible consumer"),
    "warned": _L("Full cut with warning"),
    "partial": _L("Partial cut"),
    "warned_partial": _L("Partial cut with warning"),
    "ageing_excess": _L("Excess over new equipment"),
    "priors": _L("Prior belief"),
    "class_overrides": _L("Given rates of a class"),
    "asset_overrides": _L("Given rates of an asset"),
    # The company and its log
    "name": _L("Company", "", "It stands at the head of the dashboard and the report."),
    "entry_name": _L("Name"),
    "language": _L("Language", "", "The dashboard opens in it, and reports are written in it."),
    "is_synthetic": _L("Synthetic data"),
    "timezone": _L("Time zone", "", "Days and months are counted in it."),
    "observed_from": _L("First day that the log covers", "", _FROM_LOG),
    "observed_to": _L("Last day that the log covers", "", "Move it each month, or leave it empty."),
    "prepared_by": _L("Prepared by", "", _SIGNS),
    "approved_by": _L("Approved by", "", _SIGNS),
    "top": _L("Rows in the report's long lists"),
    # Reading files
    "overlap": _L("Deratings that overlap", "", "If it is empty, the log's column of MW decides."),
    "failure_gap_minutes": _L("Longest gap inside one failure", "min"),
    "date_order": _L("Order in dates", "", _IN_DOUBT),
    "decimal": _L("Decimal mark", "", _IN_DOUBT),
    "encoding": _L("Encoding of text files", "", "Such as cp1251, koi8-u or utf-8."),
    "types": _L("Words for a type", "", _WORDS),
    "prefix_ids_with_plant": _L(
        "Join the plant to each asset's id", "", "For ids that repeat across plants."
    ),
    "ignore_event_ids": _L("Ignore event numbers", "", "For numbers that restart each month or year."),
    "max_file_mb": _L("Largest file", "MB"),
    "max_unpacked_mb": _L("Largest archive when unpacked", "MB"),
    "max_columns": _L("Most columns in a table"),
    "max_cell_characters": _L("Most letters in a cell"),
    # Targets
    "af": _L("Availability (AF)", "%", _FLOOR),
    "eaf": _L("Equivalent availability (EAF)", "%", _FLOOR),
    "forced_outage_rate": _L("Forced outage rate (FOR)", "%", _CEILING),
    "efor": _L("Equivalent forced outage rate (EFOR)", "%", _CEILING),
    "eford": _L("Forced outage rate on demand (EFORd)", "%", _CEILING),
    "failures_per_year": _L("Failures", "a year", _YEARLY),
    "lost_mwh_per_year": _L("Lost energy", "MWh a year", _YEARLY),
    "forced_mwh_per_year": _L("Lost to forced outages", "MWh a year", _YEARLY),
    "undersupplied_mwh_per_year": _L("Undersupply", "MWh a year", _YEARLY),
    "total_cost_per_year": _L("Damage", "¤ a year", _YEARLY),
    "saidi_min_per_year": _L("SAIDI", "min a year", _YEARLY),
    "forced_saidi_min_per_year": _L("Forced SAIDI", "min a year", _YEARLY),
    "planned_saidi_min_per_year": _L("Planned SAIDI", "min a year", _YEARLY),
    "normal_saidi_min_per_year": _L("SAIDI without major event days", "min a year", _YEARLY),
    "saifi_per_year": _L("SAIFI", "a year", _YEARLY),
    "normal_saifi_per_year": _L("SAIFI without major event days", "a year", _YEARLY),
    "caidi_min": _L("CAIDI", "min", _CEILING),
    "maifi_per_year": _L("MAIFI", "a year", _YEARLY),
    "asai": _L("ASAI", "%", _FLOOR),
    "unserved_mwh_per_year": _L("Energy not supplied", "MWh a year", _YEARLY),
    "peer_group": _L("Peer group", "", "Which peers to show, if several are loaded."),
    # Prices
    "currency": _L("Currency", "", "Such as UAH or EUR. It names the money, and converts nothing."),
    "tariff_per_mwh": _L("Tariff", "¤/MWh", "What a MWh of undersupply loses in revenue."),
    "use_market_price": _L("Use the loaded market prices"),
    "network_loss": _L("Network loss", "%"),
    "heat_gcal_per_mwh": _L("Heat supplied with the power", "Gcal/MWh"),
    "heat_tariff_per_gcal": _L("Heat tariff", "¤/Gcal"),
    "heat_network_loss": _L("Loss in the heat network", "%"),
    "saved_fuel_g_per_kwh": _L("Fuel saved while out", "g/kWh"),
    "ageing_factor": _L("Ageing factor", "", "It multiplies the cost of undersupply. By default it is 1."),
    "failures": _L("Failures"),
    "repair_time": _L("Repair time"),
    "overhauls": _L("Overhauls"),
    "fuel_price_per_t": _L("Fuel price", "¤/t"),
    "replaced_share": _L("Made up by other units", "%", "This part of the lost energy is not undersupply."),
    "replacement_extra_fuel_g_per_kwh": _L("Extra fuel of the units that stand in", "g/kWh"),
    "derated_extra_fuel_g_per_kwh": _L("Extra fuel while derated", "g/kWh"),
    "normal_fuel_g_per_kwh": _L("Normal fuel rate", "g/kWh"),
    "fuel_heat_kj_per_kg": _L("Heat value of the fuel", "kJ/kg"),
    "boiler_efficiency": _L("Boiler efficiency", "%"),
    "pipework_efficiency": _L("Pipework efficiency", "%"),
    "turbine_efficiency": _L("Turbine efficiency", "%"),
    "generator_efficiency": _L("Generator efficiency", "%"),
    "start_fuel_t": _L("Fuel for one start", "t", "It is charged once for each failure."),
    "emission_kg_per_t": _L("Emission from a tonne of fuel", "kg"),
    "repair_per_mw_day": _L("Repair of a unit", "¤/MW a day", "For events with no repair cost in the log."),
    "repair_per_day": _L("Repair of an asset with no MW", "¤ a day"),
    "dismantling_cost": _L("Dismantling, once a failure", "¤"),
    "transport_cost": _L("Transport, once a failure", "¤"),
    "auxiliary_share": _L("Auxiliary power", "%"),
    "derated_auxiliary_share": _L("Auxiliary power while derated", "%"),
    "extra_network_loss": _L("Extra network loss in an outage", "%"),
    "network_loss_price_per_mwh": _L("Price of network losses", "¤/MWh"),
    "wheeling_tariff_per_mwh": _L("Wheeling tariff", "¤/MWh"),
    "value_of_lost_load_per_mwh": _L("Value of lost load", "¤/MWh", "What a MWh of cut costs consumers."),
    "cost_per_customer_interruption": _L("Cost of one customer's interruption", "¤"),
    "cost_per_customer_h": _L("Cost of one customer's hour", "¤"),
    "reserve_upkeep_per_mw_year": _L("Upkeep of reserve", "¤/MW a year"),
    "interruptions_per_failure": _L("Interruptions for each failure"),
    "cost_per_interruption": _L("Cost of an interruption", "¤"),
    "cost_per_h": _L("Cost of an hour", "¤"),
    "rate_per_t": _L("Charge", "¤/t"),
    "coefficient": _L("Coefficient of the charge"),
    "normal_t": _L("Normal emission", "t a year"),
    "permanent_limit_t": _L("Permanent limit", "t a year"),
    "temporary_limit_t": _L("Temporary limit", "t a year"),
    "unit": _L("Unit of the deviation"),
    "lost_mw": _L("Power lost for each unit", "MW"),
    "lost_power_share": _L("Share of power lost for each unit", "%"),
    "extra_fuel_g_per_kwh": _L("Extra fuel for each unit", "g/kWh"),
    "extra_fuel_share": _L("Share of extra fuel for each unit", "%"),
    # Reserve
    "reserve_mw": _L("Reserve", "MW", "If it is empty, it is the capacity less the peak of the demand."),
    "utilisation": _L("Utilisation", "%", "It scales the outage beyond the reserve."),
    "target_reliability": _L("Target reliability", "%", "The share of time that the reserve should cover."),
    "target_lole_days": _L("Target LOLE", "days a year"),
    "unit_model": _L("Model of a unit"),
    "grid_mw": _L("Step of the outage table", "MW"),
    "load_uncertainty": _L("Uncertainty of the load", "%", "One standard deviation."),
    "cost_per_mw_year": _L("Capital cost of reserve", "¤/MW a year", "The upkeep is added to it."),
    "roles": _L("Counts as"),
    "credit": _L("Capacity credit", "%", "The share of wind, solar or storage that counts as firm."),
    "power_mw": _L("Power", "MW"),
    "energy_mwh": _L("Energy stored", "MWh"),
    "efficiency": _L("Efficiency of the round trip", "%"),
    "mw": _L("Load that may be cut", "MW"),
    "hours_per_year": _L("Longest time cut", "h a year"),
    "cost_per_mwh": _L("Cost of the energy cut", "¤/MWh"),
    "take_back_share": _L("Share that is taken back later", "%"),
    "take_back_mw": _L("Power of taking back", "MW"),
    "take_back_cost_per_mwh": _L("Cost of the energy taken back", "¤/MWh"),
    # Customers
    "customers_served": _L("Customers served"),
    "sustained_minutes": _L("Longest momentary interruption", "min"),
    "major_event_threshold_min": _L("Threshold of a major event day", "min"),
    "cause_groups": _L("Group of causes"),
    "excluded_causes": _L("Causes left out of the indices", "", "Put a semicolon between them."),
    # Replacement and overhauls
    "planned_cost": _L("Cost of a planned replacement", "¤"),
    "emergency_cost": _L("Cost of replacing after a failure", "¤", "The damage is added to it."),
    "failure_cost": _L("The same, with the damage", "¤", "Give this or the cost before it, not both."),
    "lead_time_months": _L("Lead time of a spare", "months"),
    "discount_rate": _L("Discount rate", "%"),
    "yearly_cap": _L("Most to spend on replacement", "¤ a year"),
    "spares_chance": _L("Chance that the spares suffice", "%"),
    "most_away": _L("Most units of a plant in overhaul at once"),
    "is_fixed": _L("Overhauls stay where the log has them"),
    "windows": _L("Days allowed for overhauls"),
    # Rates and risk
    "min_failures": _L("Fewest failures for a curve"),
    "alert_level": _L("Level of the expected range", "%", "A month outside this range raises an alert."),
    "derating_band_edges": _L("Edges of the bands of derating", "%"),
    "register_from": _L("Day from which the register lists all retirements"),
    "failure_rate_per_h": _L("Failure rate λ", "1/h"),
    "repair_rate_per_h": _L("Repair rate μ", "1/h"),
    "mtbf_h": _L("Mean time between failures", "h", "It takes the place of the log's figure."),
    "mttr_h": _L("Mean time to repair", "h", "It takes the place of the log's figure."),
    "weight": _L("Failures that the belief is worth"),
    "horizon_months": _L("Horizon of risk", "months"),
    "clock": _L("Clock of risk"),
    "trend_months": _L("Length of the risk trend", "months"),
    "inspection_valid_years": _L("Time for which an inspection holds", "years"),
    "consequence": _L("Cost of one failure", "¤", "In ranking by risk, it takes the place of the prices."),
    "rules": _L("Rules of condition"),
    # A measure
    "hours_of_use": _L("Hours of use", "h a year"),
    "failure_rate_cut": _L("Cut in the failure rate", "%"),
    "repair_time_cut": _L("Cut in the repair time", "%"),
    "cost_uncertainty": _L("Uncertainty of the costs", "%"),
    "benefit_uncertainty": _L("Uncertainty of the benefits", "%"),
}

# The values that a key may choose from.
WORDS = {
    "language": {"en": "English", "uk": "Українська"},
    "overlap": {"add": "They add up", "deepest": "The deepest counts", "gads": "As in NERC GADS"},
    "date_order": {"dmy": "day, month, year", "mdy": "month, day, year", "ymd": "year, month, day"},
    "decimal": {",": "Comma", ".": "Point"},
    "unit_model": {
        "multi_state": "Full outages and deratings",
        "two_state": "Only up or down",
        "observed": "Each unit's own history",
    },
    "roles": {
        "unit": "Generating unit",
        "hydro": "Hydro",
        "wind": "Wind",
        "solar": "Solar",
        "storage": "Storage",
        "network": "Network equipment",
        "excluded": "Left out",
    },
    "clock": {"uptime": "Between failures", "life": "End of life"},
}


def labels_of(keys: str) -> str:
    """The labels of the keys in a text such as "[costs] tariff_per_mwh, network_loss"."""
    return ", ".join(_(LABELS[key].name) for key in re.findall(r"\w+", keys.rpartition("]")[2]))
