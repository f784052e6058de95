"""The risk of a system accident in each of the workspace's studies, and what would lower it most."""

from collections.abc import Iterator

import polars as pl

from gridrel.model.language import _
from gridrel.report.document import Block, Text
from gridrel.report.scope import Scope
from gridrel.report.tables import table
from gridrel.report.wording import shortened

_REMEDIES_SHOWN = 3


def accidents(scope: Scope) -> Iterator[Block]:
    studies = scope.ask("risk", show="studies", months=None).drop("currency")
    if studies.is_empty():
        yield Text(
            _("The risk of a system accident is not assessed: no study describes these assets."), "note"
        )
        return
    studies = studies.rename(lambda name: name.replace("probability", "accident_probability"))
    columns = ("study", "automation", "horizon_years", "accident_probability", "risk")
    title = _("System accidents within each study's horizon, with 95% intervals")
    yield from table(title, _("System accidents"), studies, columns, top=3 * scope.top)
    real = studies.filter(pl.col("risk") > 0, automation="real")
    for study, file in (
        real.top_k(1, by=pl.col("risk") / pl.col("horizon_years")).select("study", "file").rows()
    ):
        remedies = scope.workspace.risk(
            scope.workspace.path / "studies" / file, end=scope.month, show="remedies"
        )
        title = _("What would lower the risk most: {study}").format(study=shortened(study))
        frame = remedies.filter(pl.col("risk_saved") > 0).drop("currency", strict=False)
        columns = ("remedy", "applies_to", "asset_id", "risk_saved", "share_saved")
        yield from table(title, _("Remedies"), frame, columns, top=_REMEDIES_SHOWN)
