"""The columns of damage, its forecast, and measures."""

from gridrel.charts.labels import Label
from gridrel.model.language import N_

PART_TITLES = {
    "undersupply": N_("Undersupply"),
    "fuel": N_("Extra fuel"),
    "repair": N_("Repairs"),
    "start": N_("Unplanned starts"),
    "auxiliary": N_("Auxiliary power"),
    "emissions": N_("Emissions"),
    "transmission": N_("Transmission"),
    "consumer": N_("Consumers"),
}
INPUT_TITLES = {
    "benefits": N_("Benefits"),
    "investment": N_("Investment"),
    "running_costs": N_("Running costs"),
    "discount_rate": N_("Discount rate"),
}
_EXPECTED = N_("The mean for the next twelve months, from the fitted failure rates and repair times.")
_P50 = N_("Half of all years would be better than this, and half worse.")
_P90 = N_("One year in ten would be worse than this.")
_CVAR = N_("The mean of the worst one year in ten.")

LABELS = {
    **{f"{part}_cost": Label(title, "money") for part, title in PART_TITLES.items()},
    "plant_cost": Label(
        N_("Damage to the plants"),
        "money",
        N_("Undersupply, extra fuel, repairs, starts, auxiliary power and emissions."),
    ),
    "total_cost": Label(
        N_("Damage"),
        "money",
        N_("What forced outages and deratings cost plants, network and consumers, as far as it is priced."),
    ),
    "currency": Label(N_("Currency")),
    "not_priced": Label(N_("Not priced")),
    "undelivered_mwh": Label(
        N_("Lost while needed, MWh"),
        "amount",
        N_("Lost energy that the dispatch schedule had asked for. With no schedule, all of it."),
    ),
    "undersupplied_mwh": Label(
        N_("Undersupplied, MWh"),
        "amount",
        N_("Energy that was needed, lost, and not made up by other units."),
    ),
    "extra_fuel_t": Label(N_("Extra fuel, t"), "amount"),
    "part": Label(N_("Part of damage"), values=PART_TITLES),
    "day": Label(N_("Prices from")),
    "formula": Label(N_("Formula")),
    "inputs": Label(N_("Inputs")),
    "cost": Label(N_("Cost"), "money"),
    "planned_output_mwh": Label(
        N_("Planned output, MWh"), "amount", N_("Capacity times the hours in service or in forced outage.")
    ),
    "forced_derated_mwh": Label(N_("Lost to forced deratings, MWh"), "amount"),
    "partial_failure_coefficient": Label(
        N_("Partial-failure coefficient"),
        "percent",
        N_("Energy lost to forced deratings, as a share of planned output."),
    ),
    "fuel_overrun_t": Label(
        N_("Fuel overrun, t"),
        "amount",
        N_("The extra fuel rate times the energy lost. It is not added to damage."),
    ),
    "fuel_coefficient": Label(
        N_("Fuel coefficient"), "percent", N_("The fuel overrun as a share of planned fuel.")
    ),
    "normal_efficiency": Label(N_("Normal efficiency"), "percent"),
    "derated_efficiency": Label(N_("Efficiency while derated"), "percent"),
    "efficiency_fall": Label(N_("Relative fall in efficiency"), "percent"),
    "metered_efficiency": Label(N_("Metered efficiency"), "percent"),
    "contract_mwh": Label(N_("Contracted, MWh"), "amount"),
    "delivery_reliability": Label(
        N_("Delivery reliability"),
        "percent",
        N_("The share of contracted energy left after the undersupply from forced events."),
    ),
    "metered_delivery_reliability": Label(
        N_("Contracts met by own output"),
        "percent",
        N_("The share of each unit's monthly contract that its metered output covered."),
    ),
    "unit_readiness": Label(N_("Readiness of the unit"), "percent"),
    "expected_cost": Label(N_("Expected damage"), "money", _EXPECTED, is_forecast=True),
    "p50_cost": Label(N_("Median year (P50)"), "money", _P50, is_forecast=True),
    "p90_cost": Label(N_("Bad year (P90)"), "money", _P90, is_forecast=True),
    "cvar_cost": Label(N_("Worst years (CVaR)"), "money", _CVAR, is_forecast=True),
    "outcome_cost": Label(N_("Damage that followed"), "money"),
    "expected_mwh": Label(N_("Expected loss, MWh"), "amount", _EXPECTED, is_forecast=True),
    "p50_mwh": Label(N_("Median year (P50), MWh"), "amount", _P50, is_forecast=True),
    "p90_mwh": Label(N_("Bad year (P90), MWh"), "amount", _P90, is_forecast=True),
    "cvar_mwh": Label(N_("Worst years (CVaR), MWh"), "amount", _CVAR, is_forecast=True),
    "outcome_mwh": Label(N_("Loss that followed, MWh"), "amount"),
    "measure": Label(N_("Measure")),
    "npv": Label(
        N_("NPV"),
        "money",
        N_("Net present value: benefits less costs, discounted to today."),
        is_forecast=True,
    ),
    "irr": Label(
        N_("IRR"), "percent", N_("Internal rate of return: the discount rate at which the NPV is 0.")
    ),
    "profitability_index": Label(
        N_("Profitability index"), "estimate", N_("Present benefits over present costs. Above 1, it pays.")
    ),
    "payback_years": Label(
        N_("Payback, years"), "estimate", N_("The time to recover the costs, discounted.")
    ),
    "chance_pays": Label(
        N_("Chance that it pays"), "percent", N_("The chance that the NPV turns out above 0.")
    ),
    "yearly_benefit": Label(N_("Damage avoided a year"), "money", is_forecast=True),
    "regained_mwh": Label(N_("Energy regained a year, MWh"), "amount", is_forecast=True),
    "equivalent_capacity_mw": Label(
        N_("Equivalent capacity, MW"),
        "estimate",
        N_("The new capacity that would deliver the energy regained."),
    ),
}
