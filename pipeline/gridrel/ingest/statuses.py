"""What an event's status says of whether it happened."""

import polars as pl

from gridrel.ingest.cells import each_distinct
from gridrel.ingest.fields import Fields
from gridrel.ingest.formats.grid import quoted
from gridrel.ingest.vocabulary import fold, folded_words, is_cancelled, split_words, type_words, words
from gridrel.model.messages import Message

_MOST_NOTICES = 20


def mark_cancelled(fields: Fields) -> None:
    """Before any check: a cancelled row need not be sound to withdraw its event."""
    cells, status = fields.cells, fields.get("status", pl.String())
    in_profile = _statuses_in_profile(fields)

    def is_withdrawn(text: str) -> bool:
        return is_cancelled(text) or (
            _without_fillers(text) in folded_words("cancelled_alone") and fold(text) not in in_profile
        )

    others = [fields.values["type"], *map(cells.under, fields.layout.profile.keep)]
    cancelled = pl.repeat(False, cells.rows.height, eager=True)
    for text, test in [(status, is_withdrawn), *((text, is_cancelled) for text in others)]:
        is_said = each_distinct(text, test, pl.Boolean).fill_null(False)
        fields.verdicts.skip(is_said, "cancelled", value=text)
        cancelled = cancelled | is_said
    fields.values["is_cancelled"] = cancelled


def doubt_statuses(fields: Fields) -> None:
    """A refusal is flagged on every row; a word that is not known, on its first."""
    if "status" not in fields.values:
        return
    status, verdicts = fields.values["status"], fields.verdicts
    known = (
        folded_words("counted")
        | folded_words("still_out")
        | _statuses_in_profile(fields)
        | type_words().keys()
    )
    counted = status.filter(verdicts.is_accepted).drop_nulls().unique(maintain_order=True)
    doubtful = [text for text in counted if known.isdisjoint((fold(text), _without_fillers(text)))]
    if not doubtful:
        return
    fields.limits.append(Message("log_statuses_doubtful"))
    refused = [text for text in doubtful if _without_fillers(text) in folded_words("refused")]
    unknown = {fold(text): text for text in reversed(doubtful) if text not in refused}
    first_rows = status.set(~verdicts.is_accepted, None).is_first_distinct()
    is_flagged = status.is_in(refused) | (status.is_in(list(unknown.values())) & first_rows)
    verdicts.doubt(is_flagged, "doubtful_status", value=status)
    for word in sorted(unknown.values())[:_MOST_NOTICES]:
        fields.notices.append(Message("unknown_status", word=quoted([word])))


def _statuses_in_profile(fields: Fields) -> set[str]:
    """The statuses that the profile keeps by name."""
    header = fold(fields.layout.header_of("status"))
    keep = fields.layout.profile.keep
    return {fold(word) for name, wanted in keep.items() if fold(name) == header for word in wanted}


def _without_fillers(status: str) -> str:
    """'Заявку знято' says the same as 'знято'."""
    return fold(" ".join(word for word in split_words(status) if word not in words("status_fillers")))
