"""From an empty folder to a report that can be signed, in the browser alone."""

import io
import tomllib
from datetime import datetime

import docx
import openpyxl
import pytest

from gridrel import Workspace
from tests.dashboard.headless import draw_every_choice
from tests.dashboard.test_users_text import MARKUP_THAT_RAN
from tests.report.reading import Page

pytestmark = pytest.mark.slow

TYPED = '=1+1 <b>x</b> [a](b) $x$ "q" \\ # {month}'
COMMENTARY = f"{TYPED}\nдругий рядок\n\n</script><i>z</i>"
JOURNAL = [
    ["Журнал відключень за березень 2024 року"],
    ["Обладнання", "Встановлена потужність, МВт", "Вид ремонту", "Початок", "Кінець", "Причина"],
    ["Блок 1", 300, "аварійний", datetime(2024, 3, 4, 8), datetime(2024, 3, 5, 4), "свищ труби"],
    ["Блок 2", 200, "плановий", datetime(2024, 3, 10), datetime(2024, 3, 12), "поточний ремонт"],
    ["Блок 2", 200, "аварійний", datetime(2024, 3, 27, 6), datetime(2024, 3, 27, 16), "насос"],
]
LOG = "asset_id,asset_class,capacity_mw,type,start,duration_h\n" + "".join(
    f"G{month % 2},Steam,100,forced,2024-{month:02}-15 00:00,{10 + month}\n" for month in range(1, 13)
)


def saved(book):
    book.save(content := io.BytesIO())
    return content.getvalue()


def fault(tab):
    return tab.page.locator(".gr-fault").all_inner_texts()


def test_from_a_ukrainian_workbook_to_a_priced_report(serve, visit, tmp_path, run_program):
    folder, journal = tmp_path / "empty", openpyxl.Workbook()
    folder.mkdir()
    for row in JOURNAL:
        journal.active.append(row)
    tab = visit(serve(folder), locale="uk-UA", timezone_id="Europe/Kyiv")
    assert tab.page.locator('[data-present="False"]').count() == 7
    tab.upload("журнал.xlsx", saved(journal))
    assert tab.figure("rows_accepted") == "3"
    tab.click(tab.page.locator(".st-key-load button")).page.locator('[data-table="loaded-files"]').wait_for()
    # 300 MW for 20 h, and 200 MW for 10 h.
    assert tab.settle().follow("Перегляньте показники").figure("forced_mwh") == "8\xa0000"

    tab.follow("«Налаштування › Ціни»").type("Тариф, грош. од./МВт·год", "2.500")
    assert fault(tab) == ["Це можна прочитати двояко. Введіть 2500 або 2,5."]
    tab.type("Тариф, грош. од./МВт·год", "2 500").type("Валюта", "грн").press("Зберегти").see("Збережено")

    tab.follow("Завантаження даних")
    prices = openpyxl.load_workbook(io.BytesIO(tab.download_table("template-prices")))
    next(row for row in prices.active if row[1].value == "Втрати в мережі")[2].value = 10
    tab.upload("ціни.xlsx", saved(prices), until=".gr-list").press("Зберегти ці ціни").see("Збережено")

    eaf = "Еквівалентна готовність (EAF), %"
    tab.follow("Ввести тут", '[data-testid=stHorizontalBlock]:has([data-input="targets"])').type(eaf, "196,5")
    assert fault(tab) == ["Має бути не більше за 100."]
    assert tab.page.get_by_role("button", name="Зберегти", exact=True).is_disabled()
    tab.type(eaf, "96,5").press("Зберегти").see("Збережено")
    tab.type(eaf, "50").press("Зберегти").see("Збережено").press("Скасувати останнє збереження").see(
        "скасовано"
    )

    tab.click(tab.page.get_by_text("Компанія і період", exact=True))
    tab.type("Компанія", TYPED).type("Підготовлено", TYPED).press("Зберегти").see("Збережено")
    text = (folder / "gridrel.toml").read_text(encoding="utf-8")
    assert text.startswith("# The settings of this workspace.") and "# Without prices" in text
    assert tomllib.loads(text) == {
        "name": TYPED,
        "timezone": "Europe/Kyiv",
        "costs": {"currency": "грн", "tariff_per_mwh": 2500, "network_loss": 0.1},
        "targets": {"eaf": 0.965},
        "report": {"prepared_by": TYPED},
    }

    tab.follow("Місячний звіт").page.get_by_role("textbox", name="Коментар").fill(COMMENTARY)
    tab.click(tab.page.get_by_text("PDF"))
    tab.page.reload()
    assert tab.settle().page.get_by_role("textbox", name="Коментар").input_value() == COMMENTARY
    assert TYPED in tab.page.get_by_test_id("stSidebar").inner_text() and not tab.page.evaluate(
        MARKUP_THAT_RAN
    )
    tab.click(tab.page.get_by_text("PDF")).press("Сформувати звіт")
    word = docx.Document(io.BytesIO(tab.download(tab.page.get_by_role("button", name="для Word"))))

    stem = folder / "reports" / "2024-03-uk"
    page = Page(stem.with_suffix(".html"))
    # 8,000 MWh × 2,500 × 0.9; and 1 − 17,600 MWh / (500 MW × 743 h).
    assert (page.cards["total_cost"], page.cards["eaf"]) == ("18,0 млн", "95,3%")
    assert not page.tags & {"b", "i"}
    run_program(
        "soffice",
        f"-env:UserInstallation={tmp_path.as_uri()}/office",
        "--headless",
        "--convert-to",
        "pdf",
        "--outdir",
        tmp_path,
        stem.with_suffix(".docx"),
    )
    cells = [
        cell for row in openpyxl.load_workbook(stem.with_suffix(".xlsx")).active for cell in row if cell.value
    ]
    assert "f" not in {cell.data_type for cell in cells}
    texts = {
        "html": page.sections["header"] + page.sections["summary"],
        "xlsx": "\n".join(str(cell.value) for cell in cells),
        "docx": "\n".join(paragraph.text for paragraph in word.paragraphs),
        "pdf": run_program("pdftotext", "-layout", stem.with_suffix(".pdf"), "-"),
        "docx in LibreOffice": run_program("pdftotext", "-layout", tmp_path / "2024-03-uk.pdf", "-"),
    }
    for name, text in texts.items():
        text = " ".join(text.split())
        assert " ".join(COMMENTARY.split()) in text and text.count(TYPED) >= 2, name
        assert "18,0 млн грн" in text and "Цілі (96,5%) не досягнуто" in text, name


@pytest.fixture(scope="module")
def priced(make_workspace):
    return make_workspace('timezone = "UTC"\n[costs]\ntariff_per_mwh = 50', events=LOG)


def test_a_measure_is_made_changed_and_removed_in_its_form(serve, visit, priced):
    tab = visit(serve(priced.path), "settings?part=measures")
    tab.type("Name of the measure", TYPED).type("Discount rate, %", "10")
    tab.type("Outlay at the start, money", "1000").type("Life, years", "2")
    tab.click(tab.page.get_by_text("A yearly sum that I know")).type("Benefit, money a year", "1210")
    # −1,000 + 1,210 / 1.1 + 1,210 / 1.21
    assert tab.figure("npv") == "1,100"
    tab.press("Save").see("Saved.")
    assert priced.invest()["measure", "npv"].row(0) == (TYPED, pytest.approx(1100))
    tab.click(tab.page.get_by_text("Fewer or shorter failures")).type("Cut in the failure rate, %", "50")
    tab.choose("Classes", "Steam").press("Save").see("Saved.")
    (file,) = (priced.path / "studies" / "measures").iterdir()
    assert tomllib.loads(file.read_text(encoding="utf-8")) == {
        "name": TYPED, "discount_rate": 0.1, "costs": [1000, 0, 0], "failure_rate_cut": 0.5,
        "classes": ["Steam"],
    }  # fmt: skip
    assert TYPED in tab.go("decisions").text and not tab.page.evaluate(MARKUP_THAT_RAN)
    tab.go(f"settings?part=measures&file={file.name}").press("Remove it").see("It was removed.")
    assert not file.exists()
    tab.press("Bring back the one that was removed").see("was undone")
    assert file.exists()


def test_a_scheme_is_made_and_changed_in_its_form(serve, visit, priced):
    tab = visit(serve(priced.path), "settings?part=schemes").type("Name of the scheme", "Two pumps")
    for place, name in enumerate(("<b>x</b>", "pump 2")):
        tab.type("Element", name, place).type("Failures, a year", "8.76", place).type(
            "Repair time, h", "250", place
        )
    tab.type("Block", "pumps").choose("Members", "<b>x</b>").choose("Members", "pump 2")
    # Each is up for 1,000 h and down for 250.
    assert tab.figure("availability") == "64.0%"
    tab.press("Save").see("Saved.")
    tab.choose("Rule", "One is enough").type("Element", "pump B", 1).press("Save").see("Saved.")
    assert priced.scheme().filter(method="fault_tree")["availability"].item() == pytest.approx(0.96)
    assert "Two pumps is available 96.0%" in tab.go("schemes").text and not tab.page.evaluate(MARKUP_THAT_RAN)


def test_a_price_from_a_day_and_a_cell_of_the_register(make_workspace, serve, visit):
    workspace = make_workspace('timezone = "UTC"\n[costs]\ntariff_per_mwh = 50', events=LOG)
    tab = visit(serve(workspace.path), "settings?part=prices")
    with tab.redrawing():
        tab.page.get_by_role("combobox", name="Holds from").fill("01.12.2024")
        tab.page.keyboard.press("Enter")
    tab.type("Tariff, money/MWh", "100").press("Save").see("Saved.")
    assert workspace.damage(by="fleet", monthly=True)["total_cost"][-2:].to_list() == [
        21 * 100 * 50,
        22 * 100 * 100,
    ]

    grid = tab.go("settings?part=register").page.get_by_test_id("stDataFrame")
    grid.click(position={"x": 60, "y": 52})
    for key in ("ArrowRight", "ArrowRight", "Enter"):
        tab.page.keyboard.press(key, delay=100)
    with tab.redrawing():
        tab.page.locator(".gdg-input").fill(TYPED)
        tab.page.keyboard.press("Enter")
    tab.press("Save").see("Saved as load 2")
    assert Workspace(workspace.path).assets()["plant"].to_list() == [TYPED, None]
    tab.press("Undo the last saving").see("was undone")
    assert not Workspace(workspace.path).assets()["is_registered"].any()


def test_a_reader_sees_the_settings_and_can_change_nothing(make_workspace, serve, visit):
    workspace = make_workspace(
        'name = "Ours"\ntimezone = "UTC"\n[dashboard]\nallow_writes = false', events=LOG
    )
    tab = visit(serve(workspace.path), "settings")
    assert tab.page.get_by_role("textbox", name="Company").input_value() == "Ours"
    for address in (
        "settings",
        "settings?part=measures",
        "settings?part=schemes",
        "settings?part=register",
        "report",
    ):
        main = tab.go(address).page.get_by_test_id("stMain")
        assert not any(field.is_enabled() for field in main.get_by_role("textbox").all()), address
        assert main.get_by_role("button", name="Sav").count() == 0, address


def test_on_a_phone_the_menu_gives_way_to_the_page(serve, visit, priced):
    tab = visit(serve(priced.path), "quality")
    tab.page.set_viewport_size({"width": 390, "height": 844})
    tab.open("quality").page.get_by_test_id("stExpandSidebarButton").click()
    tab.follow("Settings", ".gr-menu").page.get_by_test_id("stExpandSidebarButton").wait_for()
    assert tab.page.get_by_test_id("stMain").evaluate("main => main.scrollWidth") == 390


def test_every_form_opens_in_an_empty_folder_and_writes_nothing(tmp_path):
    assert len([drawing for _query, drawing in draw_every_choice(tmp_path, "settings")]) == 11
    assert list(tmp_path.iterdir()) == []
