"""What a page shows until there is data."""

from gridrel.model.language import _
from gridrel.model.messages import Message
from gridrel_dashboard import blocks, links
from gridrel_dashboard.page import View
from gridrel_dashboard.views import load


def show_welcome(view: View, *, is_home: bool) -> None:
    if view.workspace.has_warehouse:
        blocks.notice(str(Message("nothing_observed")))
    else:
        blocks.answer(
            _(
                "No data is loaded yet. Load an outage log: an Excel or CSV table with a row for each "
                "outage, giving the asset, the type of outage, its start and its end."
            )
        )
    if view.can_write and is_home:
        load.show_steps(view)
    elif view.can_write:
        links.link(_("Load a file"), "load")
