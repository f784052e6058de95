import shutil

import pytest

import gridrel


class Desk:
    """A new workspace, and what it has said since it was last asked."""

    def __init__(self, folder, cases):
        self.said, self._cases = [], cases
        self.workspace = gridrel.Workspace(folder, on_notice=self.said.append)
        self.workspace.init(tz="UTC")
        self.inbox = folder / "inbox"

    def case(self, name):
        return self._cases / f"{name}.csv"

    def save(self, source, name="log.csv", **options):
        """Put a case, or a text, into the inbox under this name, and load it."""
        file = self.inbox / name
        file.parent.mkdir(exist_ok=True)
        file.write_text(source, encoding="utf-8") if "\n" in source else shutil.copy(self.case(source), file)
        self.said.clear()
        return self.workspace.load(file, **options)

    def fleet(self, *names, **options):
        with self.workspace.collect_notices():
            row = self.workspace.availability(by="fleet", **options).select(names).row(0)
        return row if len(row) > 1 else row[0]

    def heard(self, *words):
        return any(all(word in notice for word in words) for notice in self.said)

    def suspicions(self):
        return self.workspace.quality().filter(severity="suspicion").select("finding", "row").rows()

    @property
    def days(self):
        return str(self.workspace.observed.first_day), str(self.workspace.observed.last_day)


@pytest.fixture
def desk(tmp_path, examples):
    return Desk(tmp_path / "workspace", examples / "editions")
