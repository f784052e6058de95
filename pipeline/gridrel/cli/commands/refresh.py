from gridrel.cli import options
from gridrel.cli.output import open_workspace, print_frame


def refresh(
    strict: options.StrictOption = False,
    output_format: options.FormatOption = options.Format.table,
    workspace: options.WorkspaceOption = options.HERE,
) -> None:
    """Load what is new in inbox/ and refit the statistics.

    \b
    gridrel refresh
    """
    print_frame(open_workspace(workspace).refresh(strict=strict), output_format)
