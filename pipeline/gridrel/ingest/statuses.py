"""What an event's status says of whether it happened."""

from functools import cache

import polars as pl

from gridrel.ingest.cells import each_distinct
from gridrel.ingest.fields import Fields
from gridrel.ingest.formats.grid import quoted
from gridrel.ingest.vocabulary import fold, is_cancelled, split_words, type_words, words
from gridrel.model.language import N_, _

_MOST_NOTICES = 20
_STATUS_IN_DOUBT = N_(
    "Some events are counted though their status does not say that they happened. See `gridrel quality`."
)


def mark_cancelled(fields: Fields) -> None:
    """Before any check: a cancelled row need not be sound to withdraw its event."""
    cells, status = fields.cells, fields.get("status", pl.String())
    vouched = _vouched_for(fields)

    def is_withdrawn(text: str) -> bool:
        return is_cancelled(text) or (_gist(text) in _listed("cancelled_alone") and fold(text) not in vouched)

    others = [fields.values["type"], *map(cells.under, fields.layout.profile.keep)]
    cancelled = pl.repeat(False, cells.rows.height, eager=True)
    for text, test in [(status, is_withdrawn), *((text, is_cancelled) for text in others)]:
        is_said = each_distinct(text, test, pl.Boolean).fill_null(False)
        fields.verdicts.skip(is_said, _("Cancelled or withdrawn: '{value}'."), value=text)
        cancelled = cancelled | is_said
    fields.values["is_cancelled"] = cancelled


def doubt_statuses(fields: Fields) -> None:
    """A refusal is flagged on every row; a word that is not known, on its first."""
    if "status" not in fields.values:
        return
    status, verdicts = fields.values["status"], fields.verdicts
    known = _listed("counted") | _listed("still_out") | _vouched_for(fields) | type_words().keys()
    counted = status.filter(verdicts.is_accepted).drop_nulls().unique(maintain_order=True)
    doubtful = [text for text in counted if known.isdisjoint((fold(text), _gist(text)))]
    if not doubtful:
        return
    fields.limits.append(_STATUS_IN_DOUBT)
    refused = [text for text in doubtful if _gist(text) in _listed("refused")]
    unknown = {fold(text): text for text in reversed(doubtful) if text not in refused}
    first_rows = status.set(~verdicts.is_accepted, None).is_first_distinct()
    verdicts.doubt(
        status.is_in(refused) | (status.is_in(list(unknown.values())) & first_rows),
        _(
            "Its status is '{value}', yet it is counted. If it never happened, leave it out with "
            "[keep] in a profile."
        ),
        value=status,
    )
    message = _(
        "The status {word} is not known, and its events are counted. To settle it, list the statuses that "
        "count under [keep] in a profile."
    )
    for word in sorted(unknown.values())[:_MOST_NOTICES]:
        fields.notices.append(message.format(word=quoted([word])))


def _vouched_for(fields: Fields) -> set[str]:
    """The statuses that the profile keeps by name."""
    header = fold(fields.layout.header_of("status"))
    keep = fields.layout.profile.keep
    return {fold(word) for name, kept in keep.items() if fold(name) == header for word in kept}


def _gist(status: str) -> str:
    """'Заявку знято' says the same as 'знято'."""
    return fold(" ".join(word for word in split_words(status) if word not in words("status_fillers")))


@cache
def _listed(name: str) -> frozenset[str]:
    return frozenset(map(fold, words(name)))
