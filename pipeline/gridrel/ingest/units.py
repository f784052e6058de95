"""Units of measure, as headers and cells spell them."""

import re
from dataclasses import dataclass
from functools import lru_cache

from gridrel.ingest.vocabulary import split_words
from gridrel.model.years import HOURS_PER_YEAR


@dataclass(frozen=True)
class Unit:
    quantity: str
    factor: float  # to MW, MWh, hours, km, tonnes, whole money or a ratio from 0 to 1


_UNITS = {
    spelling: Unit(quantity, float(factor))
    for quantity, factor, spellings in [
        ("power", 1, "mw mwe мвт megawatts"),
        ("power", 1e-3, "kw квт kilowatts"),
        ("power", 1e3, "gw гвт"),
        ("apparent power", 1, "mva kva мва ква"),
        ("energy", 1, "mwh мвтгод мвтч мвтг"),
        ("energy", 1e-3, "kwh квтгод квтч квтг"),
        ("energy", 1e3, "gwh гвтгод гвтч гвтг"),
        ("duration", 1, "h hr hrs hour hours год годин години ч часа часов часы"),
        ("duration", 1 / 60, "min mins minute minutes хв хвилин хвилини мин минут минуты"),
        ("duration", 1 / 3600, "s sec secs second seconds сек секунд"),
        ("duration", 24, "d day days доба діб доби днів дні дн дня сут суток сутки дней дни"),
        ("duration", HOURS_PER_YEAR, "years yr років роки лет"),
        ("length", 1, "km км"),
        ("length", 1e-3, "m м"),
        ("length", 1.609344, "mi miles"),
        ("mass", 1, "t tonnes т тонн"),
        ("mass", 1e-3, "kg кг"),
        ("ratio", 0.01, "% percent pct відсоток відсотків процент процентов"),
    ]
    for spelling in spellings.split()
}
_MULTIPLES = {
    **dict.fromkeys(("thousand", "thousands", "тис", "тисяч", "тыс", "тысяч"), 1e3),
    **dict.fromkeys(("million", "millions", "mln", "млн"), 1e6),
}
_QUANTITIES = {"mw": "power", "mwh": "energy", "h": "duration", "km": "length", "t": "mass"}
CURRENCIES = ("$", "€", "£", "₴", "usd", "eur", "uah", "gbp", "rub", "грн", "руб")
RATIOS = (
    *("condition", "forced_outage_rate", "derated_probability", "lost_share", "available_share"),
    *("af", "eaf", "efor", "eford"),
)


@lru_cache(maxsize=20_000)
def split_unit(text: str) -> tuple[tuple[str, ...], Unit | None]:
    """'Capacity, kW' is the word 'capacity' and a thousandth of a MW. Of two units, the last counts."""
    spaced = " ".join(split_words(text))
    rest = re.sub(r"\b([kmg]w|[кмг]вт) (h|год|ч|г)\b", r"\1\2", spaced).split()
    places = [place for place, word in enumerate(rest) if word in _UNITS]
    if not places:
        return _split_money(rest)
    place = places[-1]
    unit = _UNITS[rest.pop(place)]
    if place and rest[place - 1] in _MULTIPLES:
        unit = Unit(unit.quantity, unit.factor * _MULTIPLES[rest.pop(place - 1)])
    return tuple(rest), unit


def _split_money(parts: list[str]) -> tuple[tuple[str, ...], Unit | None]:
    """'тис. грн' is a thousand of the workspace's currency."""
    multiples = [word for word in parts if word in _MULTIPLES]
    if len(multiples) != 1:
        return tuple(parts), None
    rest = tuple(word for word in parts if word not in _MULTIPLES and word not in CURRENCIES)
    return rest, Unit("money", _MULTIPLES[multiples[0]])


def quantity_of(column: str) -> str | None:
    """What a standard column measures, which its name says."""
    if column in RATIOS:
        return "ratio"
    if column == "repair_cost":
        return "money"
    parts = column.split("_")
    return _QUANTITIES.get(parts[-1]) or ("power" if parts[0] == "mw" else None)


def factor_for(column: str, unit: Unit | None) -> float | None:
    """What turns the unit into the column's own; None if it measures something else."""
    if unit is None:
        return 1.0
    if unit.quantity != quantity_of(column):
        return None
    return 1 / unit.factor if "_per_" in column else unit.factor
