from gridrel.cli import options
from gridrel.cli.output import open_workspace, print_frame


def quality(
    show: options.ShowOption = None,
    output_format: options.FormatOption = options.Format.table,
    workspace: options.WorkspaceOption = options.HERE,
) -> None:
    """Rejected rows and suspicions, with file, row and remedy.

    \b
    --show summary                      a count of each finding
    --show rejected|skipped|duplicate   the rows set aside

    \b
    gridrel quality --format csv > to-check.csv
    """
    brief = ("severity", "finding", "file", "sheet", "row", "asset_id", "reason", "count", "example")
    print_frame(open_workspace(workspace).quality(show=show), output_format, brief)
