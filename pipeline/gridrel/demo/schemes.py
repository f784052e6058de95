"""The demo's schemes: the four that ship, and two that take their rates from the demo's own log."""

from importlib import resources

_FOLDER = "studies/schemes"

_FITTED = {
    "chornolis-station": """\
# Rates come from the log. Each unit has its own; the switchgear has its class's.
name = "Chornolis TPP, units 1-4"
top = "station"

[elements]
unit_1 = { asset_id = "Chornolis 1", capacity_mw = 300 }
unit_2 = { asset_id = "Chornolis 2", capacity_mw = 300 }
unit_3 = { asset_id = "Chornolis 3", capacity_mw = 300 }
unit_4 = { asset_id = "Chornolis 4", capacity_mw = 300 }
transformer = { asset_class = "Transformer" }
breaker = { asset_class = "Breaker" }
line_zoriana = { asset_id = "Line Zoriana-Chornolis" }
line_bystrets = { asset_id = "Line Bystrets-Chornolis" }

[blocks]
step_up = { series = ["transformer", "breaker"] }
step_up_1 = { copy_of = "step_up" }
step_up_2 = { copy_of = "step_up" }
pair_1 = { parallel = ["unit_1", "unit_2"], repair_crews = 1 }
pair_2 = { parallel = ["unit_3", "unit_4"], repair_crews = 1 }
block_1 = { series = ["pair_1", "step_up_1"] }
block_2 = { series = ["pair_2", "step_up_2"] }
generation = { parallel = ["block_1", "block_2"] }
lines = { parallel = ["line_zoriana", "line_bystrets"] }
station = { series = ["generation", "lines"] }
""",
    "station-320-fitted": """\
# The 320 MW station again, with the rates that the log gives for each kind of equipment.
name = "320 MW station, fitted rates"
include = ["station-320.toml"]

[elements]
boiler = { asset_class = "Coal", component = "boiler" }
turbine = { asset_class = "Coal", component = "turbine" }
generator = { asset_class = "Coal", component = "generator" }
transformer = { asset_class = "Transformer" }
autotransformer = { asset_class = "Transformer" }
breaker = { asset_class = "Breaker" }
line = { asset_class = "Line" }
""",
}


def scheme_files() -> dict[str, str]:
    shipped = (file for file in (resources.files("gridrel_data") / "schemes").iterdir() if file.is_file())
    files = {f"{_FOLDER}/{file.name}": file.read_text(encoding="utf-8") for file in shipped}
    return dict(sorted(files.items())) | {f"{_FOLDER}/{name}.toml": text for name, text in _FITTED.items()}
