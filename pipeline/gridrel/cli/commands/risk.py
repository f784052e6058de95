from pathlib import Path
from typing import Annotated

import typer

from gridrel.cli import options
from gridrel.cli.output import open_workspace, print_frame, say

_INTERVALS = ("probability", "probability_low", "probability_high", "risk")
_RANKING = (
    "rank",
    "asset_id",
    "clock",
    "basis",
    "prior",
    "condition",
    *_INTERVALS,
    "consequence",
    "risk_mwh",
    "risk_h",
)
_OF_FLEET = {
    None: _RANKING,
    "trend": (
        "month",
        "assets",
        "risk",
        "risk_low",
        "risk_high",
        "risk_mwh",
        "risk_h",
        "yearly_accident_risk",
    ),
}
_OF_STUDY = {
    None: ("automation", *_INTERVALS, "risk_low", "risk_high", "closed_form_probability", "closed_form_risk"),
    "elements": ("element", "asset_id", "clock", "basis", "prior", "condition", "posterior", "risk", "share"),
    "scenarios": (
        "scenario",
        "severity_class",
        "accident_if_acts",
        "accident_if_fails",
        *_INTERVALS,
        "share",
    ),
}


def risk(
    study: Annotated[
        Path | None, typer.Argument(metavar="[STUDY]", help="A study's TOML file, or its name in studies/.")
    ] = None,
    elements: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Correct a table of F(t1) and F(t2) for condition.")
    ] = None,
    seed: Annotated[int | None, typer.Option(metavar="N", help="In place of the study's seed.")] = None,
    samples: Annotated[int | None, typer.Option(metavar="N", help="In place of the study's samples.")] = None,
    copy_rules: Annotated[
        bool, typer.Option("--copy-rules", help="Put the shipped fuzzy rules in rules/, to edit.")
    ] = False,
    start: options.FromOption = None,
    end: options.ToOption = None,
    classes: options.ClassOption = None,
    plants: options.PlantOption = None,
    assets: options.AssetOption = None,
    show: options.ShowOption = None,
    output_format: options.FormatOption = options.Format.table,
    workspace: options.WorkspaceOption = options.HERE,
) -> None:
    """Rank assets by risk, or run a study of a system accident.

    \b
    With no study:
    --show trend       risk at each month's end, with the workspace's studies
    --show conditions  the inspections behind each asset's condition
    --show studies     the result of every study in studies/

    \b
    With a study:
    --show remedies    what replacing an asset or testing a device would save
    --show elements    each element's chance of failing and share of the risk
    --show devices     each automation device's share
    --show scenarios   risk by scenario; or by class, with --show severities
    --show hidden      Q(t), each device's chance of having failed unseen
    --show swing       swing curves with and without the action

    \b
    gridrel risk --class Transformer
    gridrel risk nine-bus.toml --show remedies
    gridrel risk --elements elements.csv
    """
    opened = open_workspace(workspace)
    if copy_rules:
        from gridrel.workspace.risk import rule_files

        written = rule_files.copy_rules(opened)
        say("\n".join(f"Wrote {path}" for path in written) or "rules/ already has every file.")
        return
    frame = opened.risk(
        study, elements=elements, seed=seed, samples=samples, start=start, end=end, classes=classes,
        plants=plants, assets=assets, show=show,
    )  # fmt: skip
    print_frame(frame, output_format, None if elements else (_OF_STUDY if study else _OF_FLEET).get(show))
