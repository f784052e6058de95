"""ENTSO-E unavailability documents (A77, A80), laid out as a row for each point of each period."""

import re
from calendar import monthrange
from collections.abc import Callable, Iterator
from datetime import UTC, datetime, time, timedelta
from xml.etree.ElementTree import Element, ParseError
from zoneinfo import ZoneInfo

from defusedxml import DefusedXmlException, ElementTree

from gridrel.ingest.formats.delimited import not_a_table
from gridrel.ingest.formats.grid import Grid, damaged, head_of, list_rows
from gridrel.model.errors import GridrelError
from gridrel.model.messages import Message
from gridrel.model.zones import add_months

HEADER = (
    *("mRID", "revisionNumber", "docStatus", "businessType", "unit", "unitEIC", "productionUnit", "psrType"),
    *("nominalP", "reasonCode", "reasonText", "start", "end", "quantity", "plantEIC", "createdDateTime"),
)
_PLANT = "production_RegisteredResource."
_UNIT = _PLANT + "pSRType.powerSystemResources."
_UNITS = {"MAW": "", "KWT": "kW", "A90": "GW", "P1": "%"}
_MARKET_ZONES = ("UTC", "Europe/Brussels", "Europe/Helsinki", "Europe/Lisbon", "Europe/Istanbul")
_NAME_OF_ANY_UNIT = re.compile(
    r"(unit|block|blok|gen|generator|group|groupe|tg|gt|st|g|b|u)?[\W_]*\d*[a-z]?", re.I
)


def entsoe_grid(file: str, content: bytes) -> Grid:
    try:
        document = ElementTree.fromstring(content.lstrip(), forbid_dtd=True)
    except DefusedXmlException as error:
        raise GridrelError(Message("entsoe_doctype", file=file)) from error
    except (ParseError, ValueError, LookupError) as error:
        raise damaged(file, error) from error
    if document.tag.rpartition("}")[2] != "Unavailability_MarketDocument":
        raise not_a_table(file)
    if _text(document, "type") not in ("A77", "A80"):
        raise GridrelError(Message("entsoe_type", file=file, type=_text(document, "type")))
    try:
        rows = list_rows(enumerate(_rows(document), start=1))
    except (ValueError, OverflowError) as error:
        raise damaged(file, error) from error
    return Grid(file, "ENTSO-E XML", [(0, HEADER), *head_of(rows)], lambda: [rows], has_own_header=True)


def _text(element: Element, *path: str) -> str:
    return (element.findtext("/".join("{*}" + name for name in path)) or "").strip()


def _rows(document: Element) -> Iterator[tuple[str, ...]]:
    identity = (
        _text(document, "mRID"),
        _text(document, "revisionNumber"),
        _text(document, "docStatus", "value"),
    )
    for series in document.findall("{*}TimeSeries") or [Element("TimeSeries")]:
        plant = _text(series, _PLANT + "name") or _text(series, _PLANT + "mRID")
        unit = _text(series, _UNIT + "name") or _text(series, _UNIT + "mRID") or plant
        if unit != plant and _NAME_OF_ANY_UNIT.fullmatch(unit):
            unit = f"{plant} {unit}"
        described = (
            *identity,
            _text(series, "businessType"),
            unit,
            _text(series, _UNIT + "mRID") or _text(series, _PLANT + "mRID"),
            plant,
            _text(series, _PLANT + "pSRType.psrType"),
            _nominal_power(series),
            _text(document, "Reason", "code") or _text(series, "Reason", "code"),
            _text(series, "Reason", "text") or _text(document, "Reason", "text"),
        )
        measure = _text(series, "quantity_Measure_Unit.name") or _text(
            series, "quantity_Measurement_Unit.name"
        )
        closing = (_text(series, _PLANT + "mRID"), _text(document, "createdDateTime"))
        is_fixed_step = _text(series, "curveType") == "A01"
        periods = series.findall("{*}Available_Period")
        points = [point for period in periods for point in _points(period, is_fixed_step)]
        # With no points it is still a row: a withdrawal counts, and anything else is rejected in sight.
        for start, end, quantity in points or [("", "", "")]:
            yield (*described, start, end, _with_unit(quantity, measure), *closing)


def _nominal_power(series: Element) -> str:
    element = series.find("{*}" + _UNIT + "nominalP")
    return "" if element is None else _with_unit((element.text or "").strip(), element.get("unit", ""))


def _with_unit(number: str, code: str) -> str:
    """A code that is not one of power stays in the cell, and rejects its row."""
    return f"{number} {_UNITS.get(code, code)}".strip() if number else ""


def _points(period: Element, is_fixed_step: bool) -> Iterator[tuple[str, str, str]]:
    """A point's quantity, the MW available, holds until the next point or the period's end."""
    start, end = (_moment(_text(period, "timeInterval", edge)) for edge in ("start", "end"))
    after = _steps(start, end, _text(period, "resolution"))
    points = sorted(
        (int(_text(point, "position")), _text(point, "quantity")) for point in period.findall("{*}Point")
    )
    starts = [after(position - 1) for position, _quantity in points]
    for begins, following, (position, quantity) in zip(starts, [*starts[1:], end], points, strict=False):
        if position < 1 or not quantity:
            raise ValueError(f"Point {position}")
        ends = min(after(position) if is_fixed_step else following, end)
        yield begins.isoformat(" "), ends.isoformat(" "), quantity


def _moment(text: str) -> datetime:
    return datetime.fromisoformat(text if re.search(r"(Z|[+-]\d\d:\d\d)$", text) else text + "Z")


def _steps(start: datetime, end: datetime, resolution: str) -> Callable[[int], datetime]:
    """The moment so many steps after the start. Days and months are those of the market's own calendar."""
    found = re.fullmatch(
        r"P(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)W)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?)?", resolution
    )
    parts = [int(part or 0) for part in found.groups()] if found else []
    if not any(parts):
        raise ValueError(f"resolution '{resolution}'")
    years, months, weeks, days, hours, minutes, seconds = parts

    def midnights(zone: ZoneInfo) -> list[bool]:
        return [edge.astimezone(zone).time() == time() for edge in (start, end)]

    local = start.astimezone(max(map(ZoneInfo, _MARKET_ZONES), key=midnights))

    def after(count: int) -> datetime:
        month = add_months(local.date(), count * (12 * years + months))
        day = local.replace(month.year, month.month, min(local.day, monthrange(month.year, month.month)[1]))
        day += count * timedelta(days, weeks=weeks)
        return day.astimezone(UTC) + count * timedelta(hours=hours, minutes=minutes, seconds=seconds)

    return after
