from gridrel.cli import options
from gridrel.cli.output import open_workspace, print_frame


def assets(
    classes: options.ClassOption = None,
    plants: options.PlantOption = None,
    output_format: options.FormatOption = options.Format.table,
    workspace: options.WorkspaceOption = options.HERE,
) -> None:
    """The assets, from the register and the log.

    \b
    gridrel assets --class Coal --format csv
    """
    print_frame(open_workspace(workspace).assets(classes=classes, plants=plants), output_format)
