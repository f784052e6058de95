"""What an asset is to the reserve, told from the words of its class."""

import re
from collections import Counter
from collections.abc import Collection, Sequence

import polars as pl

from gridrel.model.settings.reserve import ReserveSettings, Role


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![^\W\d])(?:{pattern})")


VARIABLE_ROLES = ("wind", "solar", "storage")

_LEAST_VOTES, _AGREEMENT = 5, 2 / 3
_END = r"(?![^\W\d])"

# The first match wins: pumped hydro is storage, a reservoir is not, and a wind farm's cable is network.
_CLASS_WORDS: tuple[tuple[Role, re.Pattern[str]], ...] = (
    (
        "network",
        _words(
            rf"(?:auto)?transformer|breaker|switch|disconnector|(?:bus|line|cable|feeder|circuit)s?{_END}|busbar|"
            rf"substation|shunt|capacitor|condenser|converter|interconnector|transmission|hvdc|overhead|"
            rf"(?:авто)?трансформатор|вимикач|выключател|роз.?єднувач|разъединител|ліні[яї]|лини[яи]|кабел|"
            rf"підстанці|подстанци|компенсатор|шунт|ф[іи]дер|(?:пл|вл|кл|леп|лэп|шин[иы]?){_END}"
        ),
    ),
    ("hydro", _words(rf"^(?!.*pump)hydro{_END}.*storage")),
    (
        "storage",
        _words(
            rf"storage|batter|pumped|flywheel|(?:b?ess|esr|psh){_END}|акумул|аккумул|гідроакумул|"
            rf"гидроаккумул|накопич|накопит|^батаре|зберіган|(?:гаес|гаэс|узе|сне|снэ){_END}"
        ),
    ),
    (
        "wind",
        _words(
            rf"wind(?!ing|sor)|(?:on|off)shore{_END}|вітр|ветр|ветер|вітер|(?:вес|вэс|веу|вэу|wtg|wnd){_END}"
        ),
    ),
    ("solar", _words(rf"solar|photovolt|соня|сонц|солн|фото[еэв]|(?:pv|rtpv|csp|sun|сес|сэс|фес|фэс){_END}")),
    ("hydro", _words(rf"hydro(?!gen{_END})|run.of.river|гідро|гидро|(?:water|wat|hpp|ror|гес|гэс){_END}")),
)
_REACTOR = _words("reactor|реактор")
_VAGUE = re.compile(
    r"|[\d.]+ mw|not available|n/?a|unknown|unclassified|other|none|інше|невідомо|прочее|неизвестно|другое"
)
_NAME_WORDS: tuple[tuple[Role, re.Pattern[str]], ...] = (
    ("storage", _words(rf"batt|storage|(?:b?ess?|esr|узе|гаес|гаэс){_END}")),
    ("wind", _words(rf"wind{_END}|(?:wnd|вес|вэс){_END}")),
    ("solar", _words(rf"solar|(?:slr|pv|сес|сэс){_END}")),
)


def guess_roles(classes: Sequence[str | None], names: Sequence[str]) -> list[Role]:
    """Each asset's role by its class's words or, where the class says nothing, by its own name.

    If most names of such a class agree, the rest follow them: ERCOT's "Not Available" is batteries,
    but not all are called so.
    """
    by_name = {
        name: _match(_NAME_WORDS, name) for each, name in zip(classes, names, strict=True) if is_vague(each)
    }
    by_class: dict[str | None, Role] = {}
    for asset_class in set(classes):
        if is_vague(asset_class):
            votes = Counter(
                by_name[name] for each, name in zip(classes, names, strict=True) if each == asset_class
            )
            role, count = votes.most_common(1)[0]
            is_agreed = count >= max(_LEAST_VOTES, votes.total() * _AGREEMENT)
            by_class[asset_class] = role if is_agreed else "unit"
        else:
            role = _match(_CLASS_WORDS, asset_class or "")
            # A pressurised water reactor is no hydro plant.
            by_class[asset_class] = (
                "unit" if role == "hydro" and _REACTOR.search(_plain(asset_class or "")) else role
            )
    return [
        by_name[name] if by_name.get(name, "unit") != "unit" else by_class[each]
        for each, name in zip(classes, names, strict=True)
    ]


def classify(assets: pl.DataFrame, settings: ReserveSettings, profiles: Collection[str] = ()) -> pl.DataFrame:
    """Add `role`, `counted_as` (unit, profile, credit or left_out) and `credit_mw` to rows of
    `asset_id`, `asset_class` and `capacity_mw`. `profiles` are the outputs that the demand gives."""
    roles = {name.casefold(): role for name, role in settings.roles.items()}
    credits = {name.casefold(): share for name, share in settings.credit.items()}
    guessed = guess_roles(assets["asset_class"].to_list(), assets["asset_id"].to_list())
    rows = []
    described = assets.select("asset_id", "asset_class", "capacity_mw").iter_rows()
    for (name, asset_class, capacity_mw), guess in zip(described, guessed, strict=True):
        keys = (name.casefold(), (asset_class or "").casefold())
        role = roles.get(keys[0]) or roles.get(keys[1]) or guess
        share = next((credits[key] for key in (*keys, role) if key in credits), None)
        if role in profiles:
            counted_as = "profile"
        elif role in ("network", "excluded"):
            counted_as = "left_out"
        elif share is not None:
            counted_as = "credit"
        else:
            counted_as = "left_out" if role in VARIABLE_ROLES else "unit"
        rows.append((role, counted_as, capacity_mw * (share or 0) * (counted_as == "credit")))
    schema = {"role": pl.String, "counted_as": pl.String, "credit_mw": pl.Float64}
    return assets.hstack(pl.DataFrame(rows, schema=schema, orient="row"))


def is_vague(asset_class: str | None) -> bool:
    """Whether the class is a placeholder such as "Not Available"."""
    return _VAGUE.fullmatch(_plain(asset_class or "").strip("() ")) is not None


def _match(patterns: Sequence[tuple[Role, re.Pattern[str]]], text: str) -> Role:
    return next((role for role, pattern in patterns if pattern.search(_plain(text))), "unit")


def _plain(text: str) -> str:
    return text.casefold().replace("_", " ").strip()
