"""What becomes of each row, and why."""

from string import Formatter

import polars as pl

from gridrel.model.language import _

_LONGEST_QUOTE = 60


class Verdicts:
    """The first verdict on a row stands. Sentences are built only for the rows that they concern."""

    def __init__(self, height: int) -> None:
        self._outcome = pl.repeat("accepted", height, dtype=pl.String, eager=True)
        self._reason = pl.repeat(None, height, dtype=pl.String, eager=True)
        self.is_accepted = pl.repeat(True, height, eager=True)

    @property
    def is_rejected(self) -> pl.Series:
        return self._outcome == "rejected"

    def reject(
        self, rows: pl.Series, cause: str, remedy: str | None = None, **fields: pl.Series | str
    ) -> None:
        remedy = remedy or _("Correct the row and load the file again.")
        self._decide(rows & self.is_accepted, "rejected", f"{cause} {remedy}", fields)

    def skip(self, rows: pl.Series, reason: str, **fields: pl.Series | str) -> None:
        self._decide(rows & self.is_accepted, "skipped", reason, fields)

    def excuse(self, rows: pl.Series, reason: str) -> None:
        """Skip rows whatever was wrong with them: they were never meant as data."""
        self._decide(rows, "skipped", reason, {})

    def doubt(self, rows: pl.Series, reason: str, **fields: pl.Series | str) -> None:
        if rows.any():
            self._decide(rows & self.is_accepted & self._reason.is_null(), "accepted", reason, fields)

    def columns(self) -> list[pl.Series]:
        return [self._outcome.alias("outcome"), self._reason.alias("reason")]

    def _decide(
        self, rows: pl.Series, outcome: str, template: str, fields: dict[str, pl.Series | str]
    ) -> None:
        if not rows.any():
            return
        index = rows.fill_null(False).arg_true()
        pieces = []
        for literal, name, _format, _conversion in Formatter().parse(template):
            pieces.append(pl.lit(literal))
            if name is not None:
                value = fields[name]
                cells = value if isinstance(value, str) else value.gather(index).cast(pl.String).fill_null("")
                pieces.append(pl.lit(cells).str.slice(0, _LONGEST_QUOTE))
        reasons = pl.select(pl.concat_str(pieces)).to_series()
        self._reason.scatter(index, reasons if len(reasons) == len(index) else reasons[0])
        if outcome != "accepted":
            self._outcome.scatter(index, outcome)
            self.is_accepted = self.is_accepted.clone().scatter(index, False)
