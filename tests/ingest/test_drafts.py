"""The draft of a profile, and the remedies that refusals name."""

import random
import re
import tomllib
from datetime import datetime, timedelta

import pytest

from gridrel import GridrelError
from gridrel.ingest.options import ReadOptions
from gridrel.ingest.preview import preview


@pytest.fixture
def draft(tmp_path):
    def drafted(text, name="log.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return preview(tmp_path / name, ReadOptions())[0].draft

    return drafted


def table(header, *rows):
    return "\n".join([header, *rows]) + "\n"


@pytest.mark.parametrize("seed", range(12))
def test_a_log_in_a_language_that_nobody_knows(draft, seed):
    rng, rows = random.Random(seed), []

    def word():
        return "".join(rng.choices("ქწერტყუიოპასდფგ", k=7))

    kinds, causes = [word(), word()], [" ".join(word() for _ in range(5)) for _ in range(25)]
    for unit in [f"{word()} {number % 3 + 1}" for number in range(8)]:
        end, capacity = datetime(2024, 1, 1), rng.choice([100, 200, 300])
        for _event in range(8):
            start = end + timedelta(minutes=rng.randrange(1000, 50_000))
            end = start + timedelta(minutes=rng.randrange(10, 5000))
            rows.append({
                "asset_id": unit, "type": rng.choice(kinds), "start": f"{start:%d.%m.%Y %H:%M}",
                "end": f"{end:%d.%m.%Y %H:%M}", "capacity_mw": capacity,
                "mw_lost": rng.choice([capacity, 30, 55]), "prose": rng.choice(causes),
                "number": len(rows) + 1000, "exported": "01.01.2025", "company": "ო",
            })  # fmt: skip
    names = rng.sample(list(rows[0]), len(rows[0]))
    headers = {name: word() + ", MW" * ("mw" in name) for name in names}
    rng.shuffle(rows)
    text = table(";".join(headers.values()), *(";".join(str(row[name]) for name in names) for row in rows))
    drafted = tomllib.loads(draft(text))
    assert drafted["columns"] == {name: headers[name] for name in list(rows[0])[:6]}
    assert set(drafted["types"]["unstated"]) == set(kinds)


def pasted(reason):
    """The profile that a person gets by doing what the reason says."""
    section = re.search(r"under \[([\w.]+)\]", reason)
    lines = re.search(r': ((?:[\w"]+ = .*\n?)+)$', reason)[1]
    return f"[{section[1]}]\n{lines}" if section else lines


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("asset_id,type,start,end", "G{n},Störung,2024-03-0{n} 08:00,2024-03-0{n} 09:00"),
        ("asset_id,type,start,end", "G{n},,2024-03-0{n} 08:00,2024-03-0{n} 09:00"),
        ("asset_id,type,start,end", "G{n},forced,0{n}MAR2024:08:00:00,0{n}MAR2024:09:00:00"),
        ("asset_id,type,start,end", "G{n},forced,2024-03-0{n} 08:00,laufend"),
        ("asset_id,type,start,end", "G{n},forced,2024-03-0{n} 09:00,2024-03-0{n} 08:00"),
        ("asset_id,time,condition", "G{n},2024-03-0{n},8{n}"),
    ],
)
def test_the_line_that_a_reason_gives_mends_the_rows(read, header, row):
    text = table(header, *(row.format(n=n) for n in range(1, 5)))
    failed = read(text)
    assert (set(failed.outcomes), "Correct the row" in failed.reasons) == ({"rejected"}, False)
    assert set(read(text, profile=pasted(failed.rows["reason"][0])).outcomes) == {"accepted"}


def test_names_only_at_the_top_of_their_runs(read):
    rows = [
        f"{name},forced,2024-03-1{n} 08:00,2024-03-1{n} 09:00"
        for n, name in enumerate(["A", "", "", "B", ""])
    ]
    text = table("asset_id,type,start,end", *rows)
    assert read(text, profile=pasted(read(text).rows["reason"][1]))["asset_id"] == list("AAABB")


def test_a_few_bad_rows_are_still_their_own_fault(read):
    rows = [f"G{n},forced,2024-03-1{n} 08:00,2024-03-1{n - (n < 4)} 09:00" for n in range(1, 10)]
    assert read(table("asset_id,type,start,end", *rows)).reasons.count("Correct the row") == 3


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        (table("id,type,Alku,Loppu", "1,a,2024-05-06 07:00,2024-05-06 17:00"), "events"),
        (table("Unit,Time,Tila", "A,2024-05-06 07:00,käy", "A,2024-05-07 07:00,vika"), "events"),
        (table("name,type,Rakennettu,Purettu", "A,steam,1980-01-01,2020-01-01"), "assets"),
        (
            table("Блок,Тип,Дата введення в експлуатацію,Дата виведення", "A,газ,13.01.1980,13.01.2020"),
            "assets",
        ),
        (table("Unit,Class,Huolto alkoi,Huolto päättyi", "A,coal,2024-05-06,2024-05-20"), "assets"),
        (table("Unit,Type,Start date", "A,coal,1980-01-01", "B,coal,1985-01-01"), "assets"),
        (table("Unit,Class,Period", "A,coal,2024-05-06 07:00 - 2024-05-06 17:00"), "events"),
        (table("Asset,Inspection date,Type,Condition", "A,2024-05-06,planned,0.8"), "inspections"),
        (
            table("Start,End,Price", *(f"2024-05-06 0{n}:00,2024-05-06 0{n + 1}:00,5" for n in range(4))),
            "prices",
        ),
        (table("Feeder,Time,Load MW", *(f"F{n},2024-05-{n * n + 10} 08:0{n},5" for n in range(3))), "events"),
        (table("Unit,Time,H2 ppm", "A,2024-05-06 07:00,15"), "inspections"),
        (
            table("time,until,load", *(f"2024-05-06 0{n}:00,2024-05-06 0{n + 1}:00,5" for n in range(4))),
            "demand",
        ),
        (table("Aika,Kulutus", *(f"2024-05-06 0{n}:00,90{n}" for n in range(6))), "demand"),
    ],
)
def test_the_kind_follows_the_cells(draft, text, kind):
    assert tomllib.loads(draft(text))["kind"] == kind


def test_each_type_in_its_own_column(read, draft):
    text = table(
        "Station,Unit,Planned (MW),Forced (MW),Since,Back",
        "DD/MM/YYYY,,,,,",
        "1,2,3,4,5,6",
        "Oak,1,200,0,13/03/2024 08:00,14/03/2024 08:00",
        "Elm,1,0,50,15/03/2024 08:00,16/03/2024 08:00",
    )
    log = read(text, profile=draft(text))
    assert (log["asset_id"], log["type"], log["mw_lost"]) == (
        ["Oak 1", "Elm 1"],
        ["planned", "forced"],
        [200, 50],
    )


def test_rows_that_are_steps_of_time(read, draft):
    rows = (f"2024-03-13,2024-03-13 0{n // 2}:{n % 2 * 3}0,G1,forced,50" for n in range(6))
    text = table("Trading day,Interval,Unit,Type,Out (MW)", *rows)
    log = read(text, profile=draft(text))
    assert (log["start"][1], log["end"][1], log["mw_lost"][1]) == ("2024-03-13 00:30", "2024-03-13 01:00", 50)


def test_a_start_and_an_end_in_one_cell(read, draft):
    text = table("Unit,Type,Period", "A,forced,13.05.2024 07:00 – 13.05.2024 17:00")
    log = read(text, profile=draft(text))
    assert (log["start"], log["end"]) == (["2024-05-13 07:00"], ["2024-05-13 17:00"])


def test_two_words_with_the_stem_of_planned_are_left_to_the_user(draft):
    rows = (f"G,{word},2024-03-13,2024-03-14" for word in ("suunniteltu", "suunnittelematon"))
    assert list(tomllib.loads(draft(table("asset_id,type,start,end", *rows)))["types"]) == ["unstated"]


def test_a_title_ends_with_its_cell_and_a_second_one_is_refused(read):
    block, profile = (
        "Turbine:,T{},,Site:,North\ntype,start,end\nforced,2024-03-13,2024-03-14\n",
        'from_title.asset_id = "Turbine: {}"',
    )
    assert read(block.format(1), profile=profile)["asset_id"] == ["T1"]
    with pytest.raises(GridrelError, match="row 4: a second header"):
        read(block.format(1) + block.format(2), profile=profile)


def test_a_title_that_lacks_the_asset_is_refused(read):
    with pytest.raises(GridrelError, match=r"nothing fits \"Turbine: \{\}\""):
        read(
            table("type,start,end", "forced,2024-03-13,2024-03-14"),
            profile='from_title.asset_id = "Turbine: {}"',
        )
