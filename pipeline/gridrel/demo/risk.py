"""The demo's inspections, and a nine-bus study tied to its assets. All synthetic."""

import zlib
from datetime import date, timedelta
from importlib import resources

import numpy as np
import polars as pl

from gridrel.demo.fleet import Asset
from gridrel.demo.history import History
from gridrel.demo.period import OBSERVED_FROM, OBSERVED_TO
from gridrel.demo.tables import as_csv
from gridrel.model.years import DAYS_PER_YEAR

_DAYS_BETWEEN_INSPECTIONS = 540
_WEAR_A_YEAR = 0.018
# Each measurement when new and when worn out; it moves from one to the other in equal ratios.
_READINGS: dict[str, dict[str, tuple[float, float]]] = {
    "Transformer": {
        "hydrogen_ppm": (15, 700), "acetylene_ppm": (0.1, 22), "moisture_ppm": (6, 42),
        "breakdown_kv": (76, 34), "furans_ppm": (0.05, 5),
    },
    "Line": {
        "defective_insulators_percent": (0.1, 12), "conductor_strength_loss_percent": (0.8, 22),
        "corroded_towers_percent": (1, 45), "footing_resistance_ohm": (5, 55),
    },
    "unit": {
        "polarisation_index": (4.5, 1.1), "partial_discharge_nc": (1, 30), "vibration_mm_s": (2, 12),
        "winding_temperature_c": (80, 138),
    },
}  # fmt: skip

_STUDY = """\
# SYNTHETIC. The classic nine-bus system stands in for the demo's grid; G2 and G3 export at a winter peak.
name = "Nine-bus export corridor (synthetic)"
horizon_years = 0.25
samples = 5000

[network]
case = "wscc9.m"
machines = "wscc9-machines.csv"
frequency_hz = 50
dispatch_mw = {{ G2 = 180, G3 = 105 }}
load_spread = 0.10
generation_spread = 0.06
slack_voltage_spread = 0.02

[severities]
regional = 15_000_000
system = 60_000_000

# One fault of a line in five is three-phase and close to the station.
[elements.line_5_7]
asset_id = "Line Zoriana-Chornolis"
scenario = {{ lose_5_7 = 0.2 }}

[elements.line_6_9]
asset_id = "Line Chornolis-Kamianbrid"
scenario = {{ lose_6_9 = 0.2 }}

[elements.breaker_7]
asset_id = "{breaker_7}"
clock = "life"
scenario = {{ lose_5_7 = 0.5, stuck_breaker = 0.5 }}

[elements.breaker_9]
asset_id = "{breaker_9}"
clock = "life"
scenario = "lose_6_9"

[elements.transformer_7]
asset_id = "{transformer}"
clock = "life"
scenario = "lose_5_7"

[scenarios.lose_5_7]
severity = "system"
automation = "unload_g2"
fault_bus = 7
open = [5, 7]
clearing_s = 0.12

[scenarios.lose_6_9]
severity = "regional"
automation = "trip_g3"
fault_bus = 9
open = [6, 9]
clearing_s = 0.17

# Cleared by back-up protection, often too late even for the automation.
[scenarios.stuck_breaker]
severity = "regional"
automation = "unload_g2"
accident_probability = {{ acts = 0.3, fails = 1 }}

[automation.unload_g2]
series_rates_per_year = [0.002, 0.012, 0.006, 0.01]
tested_on = [2008-05-20, 2016-06-14, 2022-05-17]
test_interval_years = 6
test_coverage = 0.9
action = {{ unload = "G2", fraction = 0.5, delay_s = 0.1 }}

[automation.trip_g3]
tested_on = [2014-09-02, 2018-09-11, 2022-04-19, 2026-04-21]
test_interval_years = 4
test_coverage = 0.8
action = {{ trip = "G3", delay_s = 0.1 }}

[automation.trip_g3.scheme]
rates_per_year = {{ relay_a = 0.04, relay_b = 0.04, relay_c = 0.04, channel = 0.015, trip_coil = 0.005 }}
top = "device"
blocks.vote = {{ at_least = 2, of = ["relay_a", "relay_b", "relay_c"] }}
blocks.device = {{ series = ["vote", "channel", "trip_coil"] }}
"""


def risk_files(history: History) -> dict[str, str]:
    shipped = resources.files("gridrel_data") / "studies"
    breakers, transformers = (_worst_first(history, name) for name in ("Breaker", "Transformer"))
    study = _STUDY.format(
        breaker_7=breakers[0], breaker_9=breakers[len(breakers) // 4], transformer=transformers[0]
    )
    return {
        **_inspection_files(history),
        "studies/nine-bus.toml": study,
        **{
            f"studies/{name}": (shipped / name).read_text(encoding="utf-8")
            for name in ("wscc9.m", "wscc9-machines.csv")
        },
    }


def _worst_first(history: History, asset_class: str) -> list[str]:
    survivors = [a for a in history.assets if a.asset_class == asset_class and a.retired is None]
    return [asset.asset_id for asset in sorted(survivors, key=lambda asset: asset.condition or 0)]


def _inspection_files(history: History) -> dict[str, str]:
    """Breakers are graded by the inspector; the other classes have measurements, for the rules to grade."""
    rows: dict[str, list[dict[str, object]]] = {"Breaker": [], **{kind: [] for kind in _READINGS}}
    for asset in history.assets:
        kind = "unit" if asset.capacity_mw else asset.asset_class
        random = np.random.default_rng(zlib.crc32(asset.asset_id.encode()))
        last = asset.condition or (0.3 if asset.retired else random.uniform(0.4, 0.9))
        for day in _days(asset, random):
            years_left = ((asset.retired or OBSERVED_TO) - day).days / DAYS_PER_YEAR
            condition = float(np.clip(last + _WEAR_A_YEAR * years_left + random.normal(0, 0.02), 0.03, 1))
            readings = {
                name: float(f"{new * (worn / new) ** (1 - condition + random.normal(0, 0.05)):.3g}")
                for name, (new, worn) in _READINGS.get(kind, {}).items()
            }
            rows[kind].append(
                {"asset_id": asset.asset_id, "time": day} | (readings or {"condition": round(condition, 2)})
            )
    return {f"inbox/inspections-{kind.lower()}s.csv": as_csv(pl.DataFrame(own)) for kind, own in rows.items()}


def _days(asset: Asset, random: np.random.Generator) -> list[date]:
    first = (
        asset.commissioned
        if asset.commissioned > OBSERVED_FROM
        else OBSERVED_FROM + timedelta(days=int(random.integers(_DAYS_BETWEEN_INSPECTIONS)))
    )
    span = ((asset.retired or OBSERVED_TO) - first).days
    return [first + timedelta(days=days) for days in range(0, span, _DAYS_BETWEEN_INSPECTIONS)]
