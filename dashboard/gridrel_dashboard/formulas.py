"""The working of an event's damage, with words in place of keys."""

import re

from gridrel.model import formats
from gridrel.model.language import N_, _
from gridrel.model.settings.labels import LABELS

# The quantities that are no setting.
QUANTITIES = {
    "lost_mwh": N_("Lost energy, MWh"),
    "undelivered_mwh": N_("Lost while needed, MWh"),
    "undersupplied_mwh": N_("Undersupply, MWh"),
    "tariff_undersupply_mwh": N_("Undersupply at the tariff, MWh"),
    "market_undersupply_mwh": N_("Undersupply at market prices, MWh"),
    "priced_undersupply_mwh": N_("Undersupply that is priced, MWh"),
    "market_price_per_mwh": N_("Market price"),
    "replaced_mwh": N_("Energy made up by other units, MWh"),
    "derated_output_mwh": N_("Output while derated, MWh"),
    "logged_repair_cost": N_("Repair cost in the log"),
    "unit_repair_days": N_("Days of repair"),
    "equipment_repair_days": N_("Days of repair"),
    "capacity_mw": N_("Capacity, MW"),
    "unlogged_failures": N_("Failures"),
    "starts": N_("Starts"),
    "extra_auxiliary_share": N_("Extra auxiliary power"),
    "extra_fuel_t": N_("Extra fuel, t"),
    "emission_cost_per_fuel_t": N_("Emission charge for a tonne of fuel"),
    "consumer_failures": N_("Failures"),
    "consumer_cost_per_failure": N_("Consumers' cost of a failure"),
    "consumer_outage_h": N_("Hours out"),
    "consumer_cost_per_h": N_("Consumers' cost of an hour"),
    "deratings": N_("Deratings"),
    "consumer_cost_per_partial_cut": N_("Consumers' cost of a partial cut"),
    "derated_h": N_("Equivalent hours derated"),
    "consumer_cost_per_partial_h": N_("Consumers' cost of an hour of partial cut"),
    "lost_load_mwh": N_("Energy that consumers lost, MWh"),
    "customers_interrupted": N_("Customers cut off"),
    "customer_outage_h": N_("Customer-hours"),
}


def in_words(text: str) -> str:
    named = re.sub(r"\b[a-z]+(_[a-z]+)*\b(?![-+])", lambda key: _name(key[0]), text)
    return re.sub(r"(?<== )-?[\d.]+(e[-+]\d+)?", lambda value: formats.trimmed(float(value[0])), named)


def _name(key: str) -> str:
    return _(QUANTITIES.get(key) or (LABELS[key].name if key in LABELS else key))
