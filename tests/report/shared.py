from gridrel import Workspace
from gridrel.report.write import write_report


def shared_report(built_once, source):
    """The page and the workbook of a shared workspace's last complete month, written once for all tests."""
    folder = built_once(
        f"{source.name}-report", lambda folder: write_report(Workspace(source), folder=folder)
    )
    (page,), (workbook,) = folder.glob("*.html"), folder.glob("*.xlsx")
    return page, workbook
