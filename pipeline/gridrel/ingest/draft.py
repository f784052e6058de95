"""Writing a profile: from a mapping that someone chose, or as a draft for them to finish."""

from collections.abc import Mapping, Sequence
from typing import Any

import tomlkit

from gridrel.ingest.advice import Line, with_lines
from gridrel.ingest.layout import Layout
from gridrel.ingest.profiles import Profile
from gridrel.model.event_types import EVENT_TYPES
from gridrel.model.input_columns import KINDS
from gridrel.model.language import _
from gridrel.model.toml_file import check_model

Headers = Mapping[str, str | Sequence[str]]


def profile_toml(
    kind: str,
    columns: Headers,
    *,
    types: Mapping[str, Sequence[str]] | None = None,
    timezone: str | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    defaults: Mapping[str, str] | None = None,
    advice: Sequence[Line] = (),
) -> str:
    """A checked profile. Saved in a workspace's profiles folder, it is recognised by its columns."""
    values = {
        "kind": kind,
        "timezone": timezone,
        "date_order": date_order,
        "decimal": decimal,
        "columns": {name: _one_or_list(headers) for name, headers in columns.items()},
        "types": {event_type: list(words) for event_type, words in (types or {}).items() if words},
        "defaults": dict(defaults or {}),
    }
    values = {key: value for key, value in values.items() if value}
    profile = with_lines(check_model(values, Profile, "profile"), advice)
    return tomlkit.dumps(profile.model_dump(mode="json", exclude_defaults=True) if advice else values)


def draft_profile(
    layout: Layout, unknown_types: Sequence[str], timezone: str | None, guessed: Sequence[Line]
) -> str:
    """What was recognised, with a commented line for each thing left to decide. It is valid as it stands."""
    match, profile = layout.match, layout.profile
    values: dict[str, Any] = profile.model_dump(
        mode="json", exclude_defaults=True, exclude={"layouts", "columns"}
    )
    tables = {key: values.pop(key) for key in list(values) if isinstance(values[key], dict)}
    values = {"kind": match.kind, **values} | ({"timezone": timezone} if timezone else {})
    advice = _("Save this as profiles/NAME.toml in the workspace. Remove the # from lines that you fill in.")
    lines = [_comment(advice)]
    if keys := dict.fromkeys(
        line.key if line.section in ("", "columns") else f"[{line.section}]" for line in guessed
    ):
        lines.append(_comment(_("Guessed from the cells, so check them: {keys}", keys=", ".join(keys))))
    lines.append(tomlkit.dumps(values).rstrip())
    examples = {
        "timezone": '"Europe/Kyiv"',
        "date_order": '"dmy"  # dmy, mdy, ymd',
        "decimal": '","',
        "encoding": '"cp1250"',
    }
    lines += [f"# {key} = {example}" for key, example in examples.items() if key not in values]

    lines += ["", "[columns]"]
    for column in KINDS[match.kind]:
        if (
            column.name not in {*match.places, *profile.columns, *profile.given_elsewhere()}
            and not column.is_derived
        ):
            needed = _("required") + ": " if column.name in match.missing else ""
            lines.append(_comment(f'{column.name} = ""  # {needed}{column.meaning}'))
    found: dict[str, str | list[str]] = {name: [] for name, headers in profile.columns.items() if not headers}
    found |= {
        name: _one_or_list([layout.header[place] for place in places])
        for name, places in match.places.items()
    }
    lines.insert(lines.index("[columns]") + 1, tomlkit.dumps(found).rstrip())
    if unused := layout.unused():
        lines.append(_comment(_("Not used: {headers}", headers=tomlkit.item(list(unused)).as_string())))

    if match.kind == "events":
        types = tables.pop("types", {})
        lines += ["", "[types]", *([tomlkit.dumps(types).rstrip()] if types else [])]
        if unknown_types:
            words = tomlkit.item(list(unknown_types)).as_string()
            lines.append(_comment(_("Not known; put each under its type: {words}", words=words)))
        lines += [f"# {event_type} = []" for event_type in EVENT_TYPES if event_type not in types]
    if tables:
        lines += ["", tomlkit.dumps(tables).rstrip()]
    return "\n".join(lines) + "\n"


def _one_or_list(headers: str | Sequence[str]) -> str | list[str]:
    if isinstance(headers, str):
        return headers
    return headers[0] if len(headers) == 1 else list(headers)


def _comment(text: str) -> str:
    return "# " + "".join(letter if letter.isprintable() else " " for letter in text)
