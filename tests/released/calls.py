"""A command line for every table of the first release. They run in a copy of the demo workspace."""

from pathlib import Path

EXAMPLES = Path(__file__).parent.parent / "examples"

_GROUPS = ("asset", "class", "plant", "fleet")
_CASE = "stability studies/wscc9.m --machines studies/wscc9-machines.csv --frequency-hz 60"
_FAULT = f"{_CASE} --fault-bus 7 --open 5-7"
_UNITS = "reserve --units {examples}/reserve/two_groups.csv"


def _shows(command, names):
    return [command, *(f"{command} --show {name}" for name in names.split())]


def _by(command, groups):
    return [f"{command} --by {group}" for group in groups]


CALLS = [
    "assets",
    *_shows("loads", "files changes restatements"),
    *_shows("quality", "summary rejected skipped duplicate"),
    "summary",
    "summary --month 2023-03 --class Coal",
    *_by("availability", _GROUPS),
    *_by("availability --monthly --from 2024-03-15 --to 2024-08", _GROUPS),
    *_by("availability --show partial", _GROUPS),
    "availability --show partial --by fleet --monthly",
    *_shows("events --from 2024-03 --to 2024-04", "open outlook causes timeline"),
    "events --event 7",
    "events --event 7 --show source",
    *_by("rates", ("class", "asset", "plant", "component", "cause")),
    "rates --show bad_actors",
    *_by("rates --show partial", ("class", "asset", "plant")),
    *_by("rates --show used", ("class", "asset", "component")),
    *_by("rates --show history", ("class", "asset")),
    *_shows("fit --at 1000", "curve hazard"),
    *_shows("fit --clock repair", "curve hazard"),
    "fit --clock life --at 40",
    *_by("fit --class Coal", ("plant", "component", "cause")),
    *_shows("trends", "monthly mcf seasons"),
    "forecast",
    "forecast --months 3 --to 2024-06-15",
    "forecast --by asset",
    "forecast --by asset --months 1 --to 2024-06",
    "forecast --by asset --clock life --months 60",
    *_shows("backtest", "months halves reserve"),
    *_shows(
        "reserve",
        "table curve units_out reserve_units units sizing monthly hourly outlook elcc check exceedance trend",
    ),
    *_shows("reserve --simulate 20", "events"),
    "reserve --unit-model observed --to 2024",
    "reserve --add-mw 100 --load-growth 0.02 --target-lole-days 1",
    "reserve --class Coal --unit-model two_state",
    *_shows(f"{_UNITS} --reserve-mw 25", "table curve units_out reserve_units units sizing elcc"),
    *_shows("scheme", "compare cut_sets importance curve blocks elements structure tree"),
    "scheme station-320 --show power",
    "scheme station-320 --element boiler --failure-factor 0.5",
    *_by("damage --from 2024", ("event", "component", "cause", *_GROUPS)),
    *_by("damage --monthly --from 2024-03-15 --to 2024-08", ("event", "cause", "fleet")),
    "damage --event 7",
    *_by("damage --show partial", _GROUPS),
    *_by("damage --show forecast", _GROUPS),
    "damage --show subsystems",
    "damage --show trend --from 2024",
    *_shows("invest", "flows sensitivity"),
    "invest {examples}/damage/measure.toml",
    *_shows("risk", "trend conditions studies"),
    *_shows("risk nine-bus", "scenarios severities elements devices remedies hidden swing"),
    *_shows("risk {examples}/risk/nine_bus.toml --samples 500", "remedies"),
    "risk --elements {examples}/risk/elements.csv",
    *_shows(f"{_FAULT} --clearing-s 0.1", "swing scan flow"),
    f"{_FAULT} --trip G2 --delay-s 0.1",
    "load inbox/assets.csv --dry-run",
    "load inbox/assets.csv",
    "refresh",
    "export exported --format json",
    "undo 1",
]


def arguments(call):
    """The call as a command's arguments, asking for JSON."""
    words = [word.format(examples=EXAMPLES) for word in call.split()]
    return words if "--format" in words else [*words, "--format", "json"]
