"""The demo's reserve settings. The prices and contracts are synthetic."""


def reserve_settings() -> str:
    return """
[reserve]
utilisation = 0.65
cost_per_mw_year = 45000
value_of_lost_load_per_mwh = 6000  # of load that is really shed

[[reserve.interruptible]]
name = "Ferroalloy works"
mw = 120
hours_per_year = 60
cost_per_mwh = 400

[[reserve.storage]]
name = "Lymanna battery"
power_mw = 100
energy_mwh = 200
"""
