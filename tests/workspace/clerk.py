"""A clerk who keeps one log: extends it, corrects it, mistypes it and saves it again."""

import random
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from polars.testing import assert_frame_equal


@dataclass(frozen=True)
class Entry:
    number: int
    asset: str
    type: str
    start: datetime
    end: datetime | None
    mw: int | None


class Clerk:
    def __init__(self, seed, *, has_ids, per_month):
        self.rng, self.has_ids, self.per_month = random.Random(seed), has_ids, per_month
        self.assets, self.month, self.count, self.rows = ["G1", "G2", "G3"], 0, 0, []
        for _ in range(3):
            self.append()

    def append(self):
        rng, first = self.rng, datetime(2022 + self.month // 12, self.month % 12 + 1, 1)
        self.month += 1
        self.rows = [replace(row, end=row.end or row.start + timedelta(hours=30)) for row in self.rows]
        for quarter_hour in sorted(rng.sample(range(28 * 96), self.per_month)):
            self.count += 1
            start = first + timedelta(minutes=15 * quarter_hour)
            end = start + timedelta(minutes=rng.randrange(30, 3000))
            kind, mw = rng.choice(["forced", "forced", "planned"]), rng.choice([None, None, 20, 50])
            self.rows.append(Entry(self.count, rng.choice(self.assets), kind, start, end, mw))
        if rng.random() < 0.3:
            self.rows[-1] = replace(self.rows[-1], end=None)

    def edit(self):
        rng = self.rng
        place = rng.choice([0, len(self.rows) - 1, *rng.choices(range(len(self.rows)), k=3)])
        row, moved = self.rows[place], timedelta(days=rng.choice([-3, 1, -728]))
        changes = [
            {"start": row.start - timedelta(hours=rng.choice([2, 50, 8760]))},
            {"start": row.start + moved, "end": row.end and row.end + moved},
            {"end": row.start + timedelta(hours=rng.choice([1, 90, 8800]))},
            {"type": "planned" if row.type == "forced" else "forced"},
            {"asset": rng.choice(self.assets)},
            {"mw": 35},
        ]
        self.rows[place] = replace(row, **rng.choice(changes))

    def delete(self):
        if len(self.rows) > 4:
            del self.rows[self.rng.choice([0, -1, *self.rng.choices(range(len(self.rows)), k=3)])]

    def rename(self):
        names = {name: f"{name}a" for name in self.rng.sample(self.assets, self.rng.choice([1, 3]))}
        self.assets = [names.get(name, name) for name in self.assets]
        self.rows = [replace(row, asset=names.get(row.asset, row.asset)) for row in self.rows]

    def resave(self):
        self.rows.sort(key=self.rng.choice([lambda row: row.asset, lambda row: row.start]))

    def text(self):
        lines = [
            f"{row.number if self.has_ids else ''},{row.asset},100,{row.type},{row.start:%F %R},"
            f"{(row.end and f'{row.end:%F %R}') or ''},{row.mw or ''}\n"
            for row in self.rows
        ]
        return "event_id,asset_id,capacity_mw,type,start,end,mw_lost\n" + "".join(lines)


def play(clerk, workspace, steps):
    """Yields after each step. The clerk's rows are then what the workspace should hold."""
    file, saved = workspace.path / "inbox" / "log.csv", []

    def save():
        file.write_text(clerk.text(), encoding="utf-8")
        if (load := workspace.load(file)["load"].item()) is not None:
            saved.append((load, list(clerk.rows)))

    save()
    for step in steps:
        if step == "undo":
            if len(saved) > 1:
                workspace.undo(saved.pop()[0])
            clerk.rows = list(saved[-1][1])
        elif step == "put_back":
            clerk.rows = list(clerk.rng.choice(saved)[1])
            save()
        else:
            for action in step.split():
                getattr(clerk, action)()
            save()
        yield step


def assert_same_answers(workspace, fresh):
    assert workspace.observed == fresh.observed
    for ask in (
        lambda each: each.availability(monthly=True),
        lambda each: each.events().drop("event_key"),
        lambda each: each.assets(),
        lambda each: each.quality().drop("load"),
    ):
        assert_frame_equal(ask(workspace), ask(fresh), check_row_order=False)
