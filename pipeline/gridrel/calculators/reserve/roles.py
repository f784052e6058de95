"""What an asset is to the reserve, told from the words of its class."""

import re

from gridrel.model.settings.reserve import Role


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![^\W\d])(?:{pattern})")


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
    r"|not available|n/?a|unknown|unclassified|other|none|інше|невідомо|прочее|неизвестно|другое"
)
_NAME_WORDS: tuple[tuple[Role, re.Pattern[str]], ...] = (
    ("storage", _words(rf"batt|storage|(?:b?ess?|esr|узе|гаес|гаэс){_END}")),
    ("wind", _words(rf"wind{_END}|(?:wnd|вес|вэс){_END}")),
    ("solar", _words(rf"solar|(?:slr|pv|сес|сэс){_END}")),
)


def role_of(asset_class: str | None, name: str = "") -> Role:
    """The role that the class's words give; where the class says nothing, the asset's name is read."""
    words = _plain(asset_class or "")
    if is_vague(asset_class):
        return next((role for role, pattern in _NAME_WORDS if pattern.search(_plain(name))), "unit")
    role = next((role for role, pattern in _CLASS_WORDS if pattern.search(words)), "unit")
    # A pressurised water reactor is no hydro plant.
    return "unit" if role == "hydro" and _REACTOR.search(words) else role


def is_vague(asset_class: str | None) -> bool:
    """Whether the class is a placeholder such as "Not Available"."""
    return _VAGUE.fullmatch(_plain(asset_class or "").strip("() ")) is not None


def _plain(text: str) -> str:
    return text.casefold().replace("_", " ").strip()
