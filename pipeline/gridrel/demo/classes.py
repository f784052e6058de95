"""The true parameters of each equipment class. They are invented, in the range that utilities report."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    component: str
    cause: str
    weight: float  # relative frequency
    is_slow: bool = False  # more often behind the long repairs


@dataclass(frozen=True)
class EquipmentClass:
    mtbf_h: float  # service hours between failures, exponential
    mttr_h: float  # mean of a lognormal repair time
    repair_sigma: float
    faults: tuple[Fault, ...]
    overhaul_days: float
    overhaul_every_years: int = 1
    maintenance_per_year: float = 0
    deratings_per_year: float = 0
    start_failure_probability: float = 0
    ageing_per_year: float = 0  # relative growth of the failure rate
    cold_snap_factor: float = 1
    momentary_per_year: float = 0
    repair_cost_per_h: float = 0
    fuel_t_per_mwh: float | None = None  # standard coal, 29.3 MJ/kg
    life_weibull: tuple[float, float] | None = None  # shape, and scale in years


_STEAM = (
    Fault("pipework", "Feedwater valve leak", 8),
    Fault("pipework", "Steam line flange leak", 5),
    Fault("turbine", "Bearing vibration", 8, is_slow=True),
    Fault("turbine", "Loss of condenser vacuum", 7),
    Fault("turbine", "Governor fault", 5),
    Fault("generator", "Excitation fault", 5),
    Fault("generator", "Stator winding fault", 2, is_slow=True),
)
_COAL = (
    Fault("boiler", "Waterwall tube leak", 26, is_slow=True),
    Fault("boiler", "Superheater tube leak", 14, is_slow=True),
    Fault("boiler", "Coal mill failure", 11),
    Fault("boiler", "Draught fan failure", 7),
    *_STEAM,
)
_GAS_STEAM = (Fault("boiler", "Economiser tube leak", 16, True), Fault("boiler", "Burner fault", 12), *_STEAM)
_GAS_TURBINE = (
    Fault("turbine", "Flame failure", 14),
    Fault("turbine", "Compressor blade damage", 4, is_slow=True),
    Fault("turbine", "Control system fault", 12),
    Fault("pipework", "Low fuel gas pressure", 8),
    Fault("generator", "Excitation fault", 5),
)
_COMBINED = (Fault("boiler", "Heat recovery tube leak", 10, is_slow=True), *_GAS_TURBINE)
_NUCLEAR = (
    Fault("reactor", "Spurious protection trip", 12),
    Fault("reactor", "Pump seal leak", 5, True),
    *_STEAM,
)
_HYDRO = (
    Fault("turbine", "Governor fault", 10),
    Fault("turbine", "Guide bearing overheating", 6, is_slow=True),
    Fault("pipework", "Blocked cooling water intake", 6),
    Fault("generator", "Excitation fault", 6),
    Fault("generator", "Stator winding fault", 2, is_slow=True),
)
_TRANSFORMER = (
    Fault("tap changer", "Tap changer fault", 8),
    Fault("bushing", "Bushing insulation fault", 5, is_slow=True),
    Fault("tank", "Oil leak", 5),
)
_BREAKER = (
    Fault("drive", "Operating mechanism fault", 10),
    Fault("interrupter", "Gas leak", 6, is_slow=True),
    Fault("control circuit", "Trip coil fault", 4),
)
_LINE = (
    Fault("insulator", "Lightning", 10),
    Fault("conductor", "Tree contact", 6),
    Fault("conductor", "Wind damage", 4, is_slow=True),
)

# fmt: off
CLASSES = {
    "Nuclear": EquipmentClass(
        5200, 85, 1.0, _NUCLEAR, overhaul_days=42, maintenance_per_year=0.3, deratings_per_year=3,
        repair_cost_per_h=5200,
    ),
    "Coal": EquipmentClass(
        1150, 58, 1.0, _COAL, overhaul_days=30, maintenance_per_year=2, deratings_per_year=11,
        start_failure_probability=0.015, ageing_per_year=0.06, cold_snap_factor=9, repair_cost_per_h=1100,
        fuel_t_per_mwh=0.385,
    ),
    "Combined cycle": EquipmentClass(
        1500, 32, 1.1, _COMBINED, overhaul_days=18, maintenance_per_year=1.5, deratings_per_year=5,
        start_failure_probability=0.01, cold_snap_factor=14, repair_cost_per_h=1500, fuel_t_per_mwh=0.23,
    ),
    "Gas steam": EquipmentClass(
        1300, 44, 1.0, _GAS_STEAM, overhaul_days=24, maintenance_per_year=1.5, deratings_per_year=5,
        start_failure_probability=0.015, ageing_per_year=0.03, cold_snap_factor=12, repair_cost_per_h=600,
        fuel_t_per_mwh=0.33,
    ),
    "Gas turbine": EquipmentClass(
        520, 24, 1.2, _GAS_TURBINE, overhaul_days=10, maintenance_per_year=1.5, deratings_per_year=3,
        start_failure_probability=0.02, cold_snap_factor=8, repair_cost_per_h=800, fuel_t_per_mwh=0.35,
    ),
    "Hydro": EquipmentClass(
        3400, 36, 1.2, _HYDRO, overhaul_days=16, maintenance_per_year=1, deratings_per_year=1.5,
        start_failure_probability=0.002, cold_snap_factor=3, repair_cost_per_h=350,
    ),
    "Transformer": EquipmentClass(
        110_000, 90, 1.2, _TRANSFORMER, overhaul_days=6, overhaul_every_years=4, repair_cost_per_h=450,
        life_weibull=(3.5, 52),
    ),
    "Breaker": EquipmentClass(
        150_000, 22, 1.0, _BREAKER, overhaul_days=2, overhaul_every_years=5, repair_cost_per_h=300,
        life_weibull=(3.0, 44),
    ),
    "Line": EquipmentClass(
        9000, 9, 1.2, _LINE, overhaul_days=4, overhaul_every_years=2, cold_snap_factor=20,
        momentary_per_year=1.5, repair_cost_per_h=700,
    ),
}
# fmt: on

MAINTENANCE_MEAN_H = 60
DERATING_MEAN_H = 45
BAD_ACTOR = "Chornolis 4"
BAD_ACTOR_FACTOR = 3.0
