"""Excel files to fill in. They hold no example rows, which would be loaded as if they were true."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from gridrel.ingest.price_sheet import MARK, PRICE_KEYS, VALUE_PLACE
from gridrel.model.input_columns import KINDS
from gridrel.model.language import N_, _
from gridrel.model.settings.fields import field_at
from gridrel.model.settings.workspace import Settings
from gridrel.workspace.register_edits import DATED, register_rows
from gridrel.workspace.session import Session

TEMPLATE_COLUMNS = {
    "events": "asset_id asset_class plant capacity_mw type start end mw_lost cause component repair_cost",
    "assets": "asset_id asset_class plant capacity_mw commissioned retired is_retired_by_failure length_km "
    "condition customers_served maintenance_weeks valid_from",
    "demand": "time load_mw wind_mw solar_mw hydro_mw",
    "performance": "asset_id month net_mwh contract_mwh service_h attempted_starts actual_starts fuel_t",
    "inspections": "asset_id time condition",
}
_FORMATS = {"text": "@", "time": "dd.mm.yyyy hh:mm", "date": "dd.mm.yyyy"}
_HEADER = {"bold": True, "text_wrap": True, "valign": "top", "bg_color": "#E3EAF3", "bottom": 1}
# Words that the reader takes without a doubt, in each language.
_TYPES = (N_("Forced"), N_("maintenance"), N_("Planned"), N_("Reserve shutdown"))
_LAST_ROW = 1_048_575


def table_template(session: Session, kind: str) -> bytes:
    """The register's template lists the assets that are known."""
    declared = {column.name: column for column in KINDS[kind]}
    columns = [declared[name] for name in TEMPLATE_COLUMNS[kind].split()]
    rows = register_rows(session).to_dicts() if kind == "assets" else []
    if rows and session.build.facts["dated_capacities"]:
        # One undated figure would take the place of an asset's whole history.
        rows = [row | dict.fromkeys(DATED) for row in rows]
    content = io.BytesIO()
    with _sheet(content) as (workbook, sheet):
        for place, column in enumerate(columns):
            style = workbook.add_format({"num_format": _FORMATS.get(column.type, "General")})
            sheet.set_column(place, place, 19, style)
            colour = {"bg_color": "#FDE9BF"} if column.is_required else {}
            sheet.write_string(0, place, _(column.label), workbook.add_format(_HEADER | colour))
            hint = f"{_(column.meaning)}. " + (_("It is required.") if column.is_required else "")
            rule: dict[str, Any] = {"validate": "any"}
            if column.name == "type":
                rule = {
                    "validate": "list",
                    "source": [_(each) for each in _TYPES],
                    "show_error": False,
                }
            sheet.data_validation(0, place, _LAST_ROW, place, rule | {"input_message": hint})
            for number, row in enumerate(rows, start=1):
                if isinstance(value := row.get(column.name), date):
                    sheet.write_datetime(number, place, value, style)
                elif value is not None:
                    sheet.write(number, place, value, style)
    return content.getvalue()


def price_template(session: Session) -> bytes:
    """With the fleet's present prices."""
    costs, content = session.plain_settings.costs, io.BytesIO()
    with _sheet(content) as (workbook, sheet):
        sheet.write_row(
            0,
            0,
            [MARK, _("Price"), _("Value"), _("Unit of measure"), _("Note")],
            workbook.add_format(_HEADER),
        )
        sheet.set_column(0, 0, options={"hidden": True})
        for place, width in enumerate((48, 14, 18, 70), start=1):
            sheet.set_column(place, place, width)
        to_fill = workbook.add_format({"bg_color": "#FFF8E5", "border": 4})
        for number, key in enumerate(PRICE_KEYS, start=1):
            field, value = field_at(Settings, ("costs", key)), getattr(costs, key)
            label = field.label
            sheet.write_row(
                number, 0, [key, _(label.name), None, label.unit_in(costs.currency), _(label.help)]
            )
            shown = round(value * 100, 10) if value is not None and label.unit == "%" else value
            sheet.write(number, VALUE_PLACE, shown, to_fill)
    return content.getvalue()


@contextmanager
def _sheet(content: io.BytesIO) -> Iterator[tuple[Workbook, Worksheet]]:
    as_text = {"strings_to_formulas": False, "strings_to_urls": False}
    with Workbook(content, {"in_memory": True, **as_text}) as workbook:
        sheet = workbook.add_worksheet()
        # XlsxWriter would still take "{=A1}" for a formula.
        sheet.add_write_handler(str, lambda own, *cell: own.write_string(*cell))
        sheet.freeze_panes(1, 0)
        sheet.set_row(0, 32)
        yield workbook, sheet
