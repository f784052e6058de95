from gridrel.cli import options
from gridrel.cli.output import open_workspace, print_frame

_BRIEF = {
    None: (
        "asset_class", "failures", "trend", "trend_p_value", "crow_beta", "crow_beta_low", "crow_beta_high",
        "is_seasonal",
    ),
    "monthly": (
        "asset_class", "month", "failures", "expected_failures_low", "expected_failures_high", "is_alert",
        "rolling_failure_rate_per_h", "rolling_repair_rate_per_h",
    ),
}  # fmt: skip


def trends(
    start: options.FromOption = None,
    end: options.ToOption = None,
    classes: options.ClassOption = None,
    plants: options.PlantOption = None,
    assets: options.AssetOption = None,
    show: options.ShowOption = None,
    output_format: options.FormatOption = options.Format.table,
    workspace: options.WorkspaceOption = options.HERE,
) -> None:
    """Whether failures grow, fall or follow the seasons.

    \b
    --show monthly  rolling 12-month rates, and months outside their expected range
    --show mcf      mean cumulative failures per asset
    --show seasons  the failure rate by month of the year

    \b
    gridrel trends
    gridrel trends --show monthly --from 2024
    """
    frame = open_workspace(workspace).trends(
        start=start, end=end, classes=classes, plants=plants, assets=assets, show=show
    )
    print_frame(frame, output_format, brief=_BRIEF.get(show))
