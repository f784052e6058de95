from dataclasses import dataclass

import polars as pl
import pytest

from gridrel.ingest.read import ReadOptions, find_files, read_files
from gridrel.ingest.reasons import encoded_reasons
from gridrel.model.messages import worded
from gridrel.model.settings.input import InputSettings


@dataclass
class Reading:
    sources: list
    rows: pl.DataFrame
    records: pl.DataFrame

    @property
    def notices(self):
        return " ".join(str(notice) for source in self.sources for notice in source.notices)

    @property
    def outcomes(self):
        return self.rows["outcome"].to_list()

    @property
    def reasons(self):
        return " ".join(self.rows["reason"].drop_nulls())

    def __getitem__(self, name):
        """A column of the records; times as text, to compare at a glance."""
        column = self.records[name]
        return (column.dt.to_string("%F %R") if column.dtype == pl.Datetime else column).to_list()


@pytest.fixture(scope="session")
def read_paths():
    def read(*paths, settings=None, **options):
        options = ReadOptions(settings=InputSettings(**settings or {}), **options)
        batches = list(read_files(find_files(paths), options))
        reading = Reading(
            [source for batch in batches for source in batch.sources],
            pl.concat(batch.rows for batch in batches),
            pl.concat((batch.records for batch in batches), how="diagonal_relaxed"),
        )
        # The contract with the warehouse, held for every file of every test.
        keys, rows = ["source", "row_number"], reading.rows
        assert [source.number for source in reading.sources] == list(range(len(reading.sources)))
        assert not rows.select(keys).is_duplicated().any()
        assert rows.filter(outcome="accepted").join(reading.records, on=keys, how="anti").is_empty()
        assert rows.filter(outcome="rejected").join(reading.records, on=keys, how="semi").is_empty()
        assert rows.filter(pl.col("outcome") != "accepted")["reason"].null_count() == 0
        assert list(map(worded, encoded_reasons(rows))) == rows["reason"].to_list()
        return reading

    return read


@pytest.fixture
def read(tmp_path, read_paths):
    """read(text or bytes, profile="TOML text", settings={...}, timezone=...)."""

    def read_content(content, name="log.csv", profile=None, **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        if profile:
            (tmp_path / "own.toml").write_text(profile, encoding="utf-8")
            options["profile"] = str(tmp_path / "own.toml")
        return read_paths(path, **options)

    return read_content
