"""ENTSO-E unavailability documents (A77, A80), laid out as a row for each point of each period."""

import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree

from gridrel.ingest.formats.delimited import not_a_table
from gridrel.ingest.formats.grid import Grid, damaged, head_of, list_rows
from gridrel.model.errors import GridrelError
from gridrel.model.messages import Message

HEADER = (
    *("mRID", "revisionNumber", "docStatus", "businessType", "unit", "unitEIC", "productionUnit", "psrType"),
    *("nominalP", "reasonCode", "reasonText", "start", "end", "quantity"),
)
_PLANT = "production_RegisteredResource."
_UNIT = _PLANT + "pSRType.powerSystemResources."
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
            _text(series, _UNIT + "nominalP"),
            _text(document, "Reason", "code") or _text(series, "Reason", "code"),
            _text(series, "Reason", "text") or _text(document, "Reason", "text"),
        )
        is_fixed_step = _text(series, "curveType") == "A01"
        periods = series.findall("{*}Available_Period")
        points = [point for period in periods for point in _points(period, is_fixed_step)]
        # With no points it is still a row: a withdrawal counts, and anything else is rejected in sight.
        for point in points or [("", "", "")]:
            yield (*described, *point)


def _points(period: Element, is_fixed_step: bool) -> Iterator[tuple[str, str, str]]:
    """A point's quantity, the MW available, holds until the next point or the period's end."""
    start, end = (_moment(_text(period, "timeInterval", edge)) for edge in ("start", "end"))
    step = _resolution(_text(period, "resolution"))
    points = sorted(
        (int(_text(point, "position")), _text(point, "quantity")) for point in period.findall("{*}Point")
    )
    starts = [start + (position - 1) * step for position, _quantity in points]
    for begins, following, (position, quantity) in zip(starts, [*starts[1:], end], points, strict=False):
        if position < 1 or not quantity:
            raise ValueError(f"Point {position}")
        ends = min(begins + step if is_fixed_step else following, end)
        yield begins.isoformat(" "), ends.isoformat(" "), quantity


def _moment(text: str) -> datetime:
    return datetime.fromisoformat(text if re.search(r"(Z|[+-]\d\d:\d\d)$", text) else text + "Z")


def _resolution(text: str) -> timedelta:
    found = re.fullmatch(r"P(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?)?", text)
    days, hours, minutes, seconds = (int(part or 0) for part in found.groups()) if found else (0, 0, 0, 0)
    if not (step := timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)):
        raise ValueError(f"resolution '{text}'")
    return step
