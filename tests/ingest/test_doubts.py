"""Columns and words that change what a log means."""

import openpyxl
import pytest

from gridrel.model.errors import GridrelError

START, PLAN, FACT = "13.09.2026 08:00", "14.09.2026 08:00", "16.09.2026 08:00"


def log(header, *rows):
    return f"Обладнання;Вид;Початок;{header}\n" + "".join(f"Б-1;АР;{START};{row}\n" for row in rows)


def with_column(header, *cells):
    return log(f"Кінець;{header}", *(f"{FACT};{cell}" for cell in cells))


def limits(table):
    return " ".join(map(str, table.sources[0].limits))


def test_withdrawn_statuses_drop_out(read):
    said = ["знята", "Снята", "помилкова", "ошибочная", "Заявку знято", "entered in error"]
    table = read(with_column("Статус", *said, "закрита", "знято з контролю"))
    assert table["is_cancelled"] == [True] * 6 + [False] * 2
    assert (table.notices, limits(table)) == ("", "")


def test_an_unknown_status_is_flagged_once_for_each_word(read):
    content = with_column("Статус", "чернетка", "Чернетка", "чернетка", "не знята", "закрита")
    table = read(content)
    assert table.outcomes == ["accepted"] * 5
    assert table.rows["reason"].is_not_null().to_list() == [True, False, False, True, False]
    assert table.notices.count("is not known") == 2
    assert "status" in limits(table)
    kept = read(content, profile='[keep]\n"Статус" = ["чернетка"]')
    assert (kept.notices, limits(kept)) == ("", "")


@pytest.mark.parametrize(
    "header",
    [
        "Закінчення (план);Закінчення (факт)",
        "Закінчення;Фактичне закінчення",
        "Плановая дата окончания;Фактическая дата окончания",
        "Кінець за планом;Кінець",
        "PlannedEnd;ActualEnd",
        "Час закінчення (план);Закінчення, факт",
        "Закінчення;\n;;;план;факт",
    ],
)
def test_the_actual_end_beats_the_planned(read, header):
    table = read(log(header, f"{PLAN};{FACT}", f"{PLAN};"))
    assert (table["end"], limits(table)) == (["2026-09-16 08:00", None], "")


def test_a_duration_beats_a_planned_end(read):
    assert read(log("Закінчення (план);Тривалість", f"{PLAN};2"))["end"] == ["2026-09-13 10:00"]


def test_a_planned_end_alone_is_used_and_said(read):
    table = read(log("Закінчення (план)", PLAN))
    assert table["end"] == ["2026-09-14 08:00"]
    assert "as long as planned" in limits(table)


@pytest.mark.parametrize("other", ["Примітка", "Закінчення (план)"])
def test_unused_dates_and_no_actual_end_stop_the_load(read, other):
    content = log(f"Готово;{other}", f"{FACT};", "триває;")
    with pytest.raises(GridrelError, match=r"log\.csv.*'Готово'"):
        read(content)
    assert "still out" in limits(read(content, profile="[columns]\nend = []"))


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (log("Примітка", "свищ"), "still out"),
        (with_column("Недовідпуск, МВт", "50"), "full outage"),
        (with_column("Зниження", "1,200"), "thousand times"),
        (log("Кінець", FACT).replace("АР", "позаплановий"), "commonest sense"),
        (log("Кінець", START).replace(" 08:00", ""), "no hours"),
    ],
)
def test_a_choice_that_moves_figures_is_a_limit(read, content, said):
    assert said in limits(read(content))


def test_an_unread_sheet_that_looks_like_a_log_is_a_limit(tmp_path, read_paths):
    book = openpyxl.Workbook()
    for sheet, header in ((book.active, "type"), (book.create_sheet("May"), "what")):
        sheet.append(["asset_id", header, "start", "end"])
        sheet.append(["A", "forced", START, FACT])
    book.save(tmp_path / "log.xlsx")
    assert "was not read" in limits(read_paths(tmp_path / "log.xlsx"))


@pytest.mark.parametrize(
    ("header", "cells", "profile"),
    [
        ("Зниження, %", ("30", "100"), None),
        ("% снижения мощности", ("30", "100"), None),
        ("X, %", ("30", "100"), '[columns]\nlost_share = "X, %"'),
        ("Зниження", ("30%", "100%"), None),
        ("Доступна потужність, %", ("70", "0"), None),
        ("lost_share", ("0,3", "1"), None),
        ("Зниження, %", ("30", "повна"), '[columns]\nmw_lost = "Зниження, %"'),
        ("X", ("70", "0"), '[columns]\nmw_available = "X"\n[units]\nmw_available = "%"'),
    ],
)
def test_a_percentage_is_a_share_of_capacity(read, header, cells, profile):
    table = read(with_column(header, *cells, "130%"), profile=profile)
    assert table.outcomes == ["accepted", "accepted", "rejected"]
    assert table["lost_share"] == [0.3, None]
    assert table["mw_lost"] == table["mw_available"] == [None, None]


def test_megawatts_and_per_cent_side_by_side(read):
    table = read(with_column("Зниження, %;Зниження, МВт", "50;", ";40").replace("АР", "D1"))
    assert (table["lost_share"], table["mw_lost"]) == ([0.5, None], [None, 40])


@pytest.mark.parametrize(
    ("header", "cell", "cost"),
    [
        ("Вартість ремонту, тис. грн", "120,5", 120_500),
        ("Стоимость ремонта, тыс.грн.", "120,5", 120_500),
        ("Вартість ремонту (млн грн)", "1,5", 1_500_000),
        ("Вартість ремонту, тис. грн", "500 грн", 500),
        ("Вартість ремонту, грн", "2 тис. грн", 2000),
    ],
)
def test_a_cost_in_thousands_or_millions(read, header, cell, cost):
    assert read(with_column(header, cell))["repair_cost"] == [cost]


def test_the_date_of_commissioning(read):
    register = read("Обладнання;Клас;Дата введення\nБ-1;блок;15.03.1975\nБ-2;блок;1985\n")
    assert list(map(str, register["commissioned"])) == ["1975-03-15", "1985-01-01"]
