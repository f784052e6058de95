"""What becomes of each row, and why."""

from string import Formatter

import polars as pl

from gridrel.ingest.reasons import REASON_COLUMNS
from gridrel.model.messages import templates

_LONGEST_QUOTE = 60


class Verdicts:
    """The first verdict on a row stands. A reason is a message's code, worded only for its own rows."""

    def __init__(self, height: int) -> None:
        self._outcome = pl.repeat("accepted", height, dtype=pl.String, eager=True)
        nulls = pl.repeat(None, height, dtype=pl.String, eager=True)
        self._reason = {name: nulls.alias(name) for name in REASON_COLUMNS}
        self.is_accepted = pl.repeat(True, height, eager=True)

    @property
    def is_rejected(self) -> pl.Series:
        return self._outcome == "rejected"

    def reject(self, rows: pl.Series, code: str, **arguments: pl.Series | str) -> None:
        self._decide(rows & self.is_accepted, "rejected", code, arguments)

    def skip(self, rows: pl.Series, code: str, **arguments: pl.Series | str) -> None:
        self._decide(rows & self.is_accepted, "skipped", code, arguments)

    def skip_non_data(self, rows: pl.Series, code: str) -> None:
        """Skip rows whatever was wrong with them: they were never meant as data."""
        self._decide(rows, "skipped", code, {})

    def doubt(self, rows: pl.Series, code: str, **arguments: pl.Series | str) -> None:
        if rows.any():
            self._decide(
                rows & self.is_accepted & self._reason["reason"].is_null(), "accepted", code, arguments
            )

    def rejections(self) -> pl.DataFrame:
        """`index`, `code`, and the `header` and `value` that the reason quotes."""
        index = self.is_rejected.arg_true()
        arguments = self._reason["reason_arguments"].gather(index)
        quoted = {name: arguments.str.json_path_match(f"$.{name}") for name in ("header", "value")}
        return pl.DataFrame({"index": index, "code": self._reason["reason_code"].gather(index), **quoted})

    def restate(self, index: pl.Series, code: str, **arguments: str) -> None:
        """Another reason for rejected rows. It may quote the same header and value."""
        quoted = {
            name: self._reason["reason_arguments"].str.json_path_match(f"$.{name}")
            for name in ("header", "value")
        }
        rows = pl.repeat(False, len(self._outcome), eager=True).scatter(index, True)
        self._decide(rows, "rejected", code, quoted | arguments)

    def columns(self) -> list[pl.Series]:
        return [self._outcome.alias("outcome"), *self._reason.values()]

    def _decide(
        self, rows: pl.Series, outcome: str, code: str, arguments: dict[str, pl.Series | str]
    ) -> None:
        if not rows.any():
            return
        index = rows.fill_null(False).arg_true()
        texts, pieces = {}, []
        for literal, name, _format, _conversion in Formatter().parse(templates()[code]):
            pieces.append(pl.lit(literal))
            if name is not None:
                value = arguments[name]
                cells = value if isinstance(value, str) else value.gather(index).cast(pl.String).fill_null("")
                texts[name] = (
                    pl.lit(cells).str.slice(0, None if name == "line" else _LONGEST_QUOTE).alias(name)
                )
                pieces.append(texts[name])
        for column in pl.select(
            reason=pl.concat_str(pieces),
            reason_code=pl.lit(code),
            reason_arguments=pl.struct(*texts.values()).struct.json_encode() if texts else pl.lit("{}"),
        ):
            self._reason[column.name].scatter(index, column if len(column) == len(index) else column[0])
        if outcome != "accepted":
            self._outcome.scatter(index, outcome)
            self.is_accepted = self.is_accepted.clone().scatter(index, False)
