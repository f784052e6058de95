"""The columns of the reserve tables."""

from gridrel.charts.labels import Label
from gridrel.model.language import N_

OUTAGE_MODELS = {
    "log": N_("What the log shows"),
    "own_history": N_("Independent, each unit's own history"),
    "independent": N_("Independent failures"),
    "dependent": N_("With common stress"),
}

LABELS = {
    "outage_model": Label(N_("Model"), values=OUTAGE_MODELS),
    "units": Label(N_("Units"), "count"),
    "peak_mw": Label(
        N_("Peak load, MW"), "amount", N_("The highest hourly demand, net of any wind and solar.")
    ),
    "reserve_mw": Label(N_("Reserve, MW"), "amount", N_("Capacity above the peak load.")),
    "reserve_basis": Label(
        N_("Reserve taken from"),
        values={
            "given": N_("as given"),
            "setting": N_("the settings"),
            "target": N_("the target"),
            "demand": N_("capacity less peak"),
            "rule_of_thumb": N_("rule of thumb"),
        },
    ),
    "reliability": Label(
        N_("Reliability"),
        "percent",
        N_("The chance that the reserve covers all the capacity that is forced out."),
    ),
    "dependent_reliability": Label(N_("Reliability with common stress"), "percent"),
    "undersupply_mwh": Label(
        N_("Expected undersupply, MWh"),
        "estimate",
        N_("Energy that the reserve does not cover with load at its peak, times the utilisation."),
    ),
    "yearly_undersupply_mwh": Label(
        N_("Expected undersupply, MWh a year"),
        "estimate",
        N_("Energy that the reserve does not cover with load at its peak, times the utilisation."),
    ),
    "observed_undersupply_mwh": Label(
        N_("Outages beyond the reserve, MWh"),
        "amount",
        N_("The month's actual forced outages held against the same reserve. It is not load that was shed."),
    ),
    "target_reliability": Label(N_("Target reliability"), "percent"),
    "required_reserve_mw": Label(
        N_("Reserve needed, MW"), "amount", N_("The least reserve that meets the target.")
    ),
    "lole_days": Label(
        N_("LOLE, days"), "estimate", N_("The expected number of days whose peak cannot be met in full.")
    ),
    "lolh_h": Label(N_("LOLH, h"), "estimate", N_("The expected hours in which load is not met in full.")),
    "eens_mwh": Label(
        N_("EENS, MWh"), "estimate", N_("The expected energy not served, against the demand hour by hour.")
    ),
    "lolf": Label(N_("Shortfalls"), "estimate", N_("The expected number of separate shortfalls.")),
    "firm_to_add_mw": Label(
        N_("To add for the LOLE target, MW"),
        "amount",
        N_("Capacity that never fails, needed to meet the LOLE target. Below zero, there is some to spare."),
    ),
    "maintenance_mw": Label(N_("Most on planned outage, MW"), "amount"),
    "rule": Label(
        N_("Rule"),
        values={
            "present": N_("The present reserve"),
            "rule_of_thumb": N_("A tenth of the peak, at least the largest unit"),
            "reliability_target": N_("For the reliability target"),
            "lole_target": N_("For the LOLE target"),
            "economic": N_("Least yearly cost"),
        },
    ),
    "unserved_mwh": Label(N_("Unserved, MWh a year"), "estimate"),
    "interrupted_mwh": Label(N_("Interrupted by contract, MWh"), "estimate"),
    "reserve_cost": Label(N_("Cost of reserve"), "money", is_forecast=True),
    "interruption_cost": Label(N_("Cost of interruptions"), "money", is_forecast=True),
    "unserved_cost": Label(N_("Cost of unserved energy"), "money", is_forecast=True),
    "yearly_cost": Label(N_("Yearly cost"), "money", is_forecast=True),
    "resource": Label(N_("Class or unit")),
    "elcc_mw": Label(
        N_("ELCC, MW"), "amount", N_("How much more load the system can carry with it than without it.")
    ),
    "elcc_share": Label(N_("ELCC, share of capacity"), "percent"),
    "reserve_unit": Label(N_("Reserve unit"), "count"),
    "output_mwh": Label(N_("Expected output, MWh a year"), "estimate"),
    "hours_of_use_h": Label(N_("Hours of use a year"), "estimate"),
    "mean_out_mw": Label(N_("Mean forced out, MW"), "amount"),
    "level_mw": Label(N_("Level for the target, MW"), "amount"),
    "exceedance_share": Label(
        N_("Hours above the level"), "percent", N_("The share of the log's hours with more MW forced out.")
    ),
    "pinball_loss_mw": Label(
        N_("Pinball loss, MW"), "estimate", N_("A score of the level against what happened: lower is better.")
    ),
    "peak_out_mw": Label(N_("Most forced out, MW"), "amount"),
    "peak_time": Label(N_("Time of the most")),
    "episodes": Label(N_("Episodes"), "count", N_("Separate spells above the level.")),
    "counted_as": Label(
        N_("Counted as"),
        values={
            "unit": N_("a unit"),
            "profile": N_("its output in the demand"),
            "credit": N_("a credit"),
            "left_out": N_("left out"),
        },
    ),
    "full_outage_probability": Label(N_("Chance of a full outage"), "percent"),
    "derated_probability": Label(N_("Chance of a derating"), "percent"),
    "credit_mw": Label(N_("Credit, MW"), "amount"),
}
