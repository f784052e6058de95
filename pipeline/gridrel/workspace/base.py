"""What the Workspace is beside its commands: sessions, notices, and what the outlets need to know."""

import logging
import os
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import ParamSpec, Self

from gridrel.analysis.core.limits import log_limits
from gridrel.analysis.core.question import Filtered
from gridrel.analysis.core.scope import select
from gridrel.analysis.core.table import Table
from gridrel.model.answer import Answer
from gridrel.model.messages import RANKS, Message, rank_of
from gridrel.model.selection import Moment, Selection
from gridrel.model.settings.workspace import Settings
from gridrel.warehouse.build import Build
from gridrel.warehouse.integrity import damage_named
from gridrel.workspace.session import WAREHOUSE_FILE, Session

P = ParamSpec("P")


class Notice(str):
    """A notice in words. Its `code` stays the same in every language."""

    code: str

    def __new__(cls, message: Message | str) -> Self:
        notice = super().__new__(cls, message)
        notice.code = message.code if isinstance(message, Message) else ""
        return notice

    @property
    def is_minor(self) -> bool:
        """Whether it only tells of the method."""
        return RANKS[rank_of(self.code)] == "last"


def ranked(notices: Iterable[Notice]) -> list[Notice]:
    """The weightiest first; those of one rank keep their order."""
    return sorted(notices, key=lambda notice: rank_of(notice.code))


class _ThreadState(threading.local):
    def __init__(self) -> None:
        self.session: Session | None = None
        self.said: set[str] = set()
        self.collectors: list[list[Notice]] = []


class BaseWorkspace:
    def __init__(
        self,
        path: str | os.PathLike[str] = ".",
        *,
        on_notice: Callable[[Notice], None] | None = None,
        on_progress: Callable[[str], object] | None = None,
    ) -> None:
        self.path = Path(path).expanduser().absolute()
        self.progress = on_progress or (lambda step: None)
        self._on_notice = on_notice or logging.getLogger("gridrel").warning
        self._thread = _ThreadState()

    @contextmanager
    def session(self) -> Iterator[Session]:
        """Within the block, every answer comes from the same data and settings, and a notice is said once."""
        thread = self._thread
        if thread.session:
            with damage_named(self.path / WAREHOUSE_FILE):
                yield thread.session
            return
        thread.session = session = Session(self.path, self.notify, lambda step: self.progress(step))
        try:
            with damage_named(self.path / WAREHOUSE_FILE):
                yield session
        finally:
            thread.session, thread.said = None, set()
            session.close()

    @contextmanager
    def collect_notices(self) -> Iterator[list[Notice]]:
        """Gather the block's notices in a list instead of saying them."""
        self._thread.collectors.append([])
        try:
            yield self._thread.collectors[-1]
        finally:
            self._thread.collectors.pop()

    def notify(self, message: Message | str) -> None:
        notice, thread = Notice(message), self._thread
        if thread.collectors:
            thread.collectors[-1] += [notice] * (notice not in thread.collectors[-1])
        # By its code and arguments, since a report words the same notice in another way.
        elif (key := message.encoded if isinstance(message, Message) else message) not in thread.said:
            thread.said |= {key} if thread.session else set()
            self._on_notice(notice)

    def ask(self, table: Table[P], /, *arguments: P.args, **options: P.kwargs) -> Answer:
        """A declared table, with its columns. This is how the report and the dashboard ask."""
        with self.session() as session:
            return table.answer(session, table.question(*arguments, **options))

    @property
    def settings(self) -> Settings:
        with self.session() as session:
            return session.plain_settings

    @property
    def has_warehouse(self) -> bool:
        with self.session() as session:
            return session.has_warehouse

    @property
    def has_data(self) -> bool:
        with self.session() as session:
            return session.has_data

    @property
    def build(self) -> Build:
        with self.session() as session:
            return session.build

    @property
    def observed(self) -> Selection:
        with self.session() as session:
            return session.observed

    def limits(self, selection: Selection | None = None) -> list[Notice]:
        """What this log cannot support, and the doubts that move the whole of it or a selection."""
        with self.session() as session:
            return list(map(Notice, log_limits(session, selection or session.observed)))

    def select(
        self, start: Moment | None = None, end: Moment | None = None, plants: Sequence[str] = ()
    ) -> Selection:
        """The asked part of the observed period, with the plants as the warehouse spells them."""
        with self.session() as session:
            return select(session, start, end, Filtered(plants=plants))
