from gridrel.cli import options
from gridrel.cli.output import open_workspace, print_frame


def backtest(
    start: options.FromOption = None,
    end: options.ToOption = None,
    classes: options.ClassOption = None,
    plants: options.PlantOption = None,
    assets: options.AssetOption = None,
    show: options.ShowOption = None,
    output_format: options.FormatOption = options.Format.table,
    workspace: options.WorkspaceOption = options.HERE,
) -> None:
    """Score past forecasts against what happened.

    \b
    --show months   each month's forecast and outcome
    --show halves   fit on the first half of the period, score on the second
    --show reserve  the reserve model's levels against the MW that were out

    \b
    gridrel backtest
    gridrel backtest --show halves --from 2023 --to 2024
    """
    frame = open_workspace(workspace).backtest(
        start=start, end=end, classes=classes, plants=plants, assets=assets, show=show
    )
    print_frame(frame, output_format)
