"""Keep the translation catalogues in step with the source.

    python -m tests.dashboard.catalogues                      list what is untranslated, by file
    python -m tests.dashboard.catalogues NAME PATH...         add PATH's new messages to uk/NAME.po

The second form also drops from NAME.po the messages that no source file uses any more.
"""

import ast
import importlib
import re
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from babel.messages import Catalog, extract, pofile

from gridrel.analysis.core.table import Table
from gridrel.model.input_columns import KINDS
from gridrel.model.messages import read_sentences
from gridrel.model.settings.labels import LABELS, WORDS
from gridrel.model.tables import CURRENCY, Column
from gridrel.workspace.templates import TEMPLATE_COLUMNS
from tests.places import ROOT

SOURCES = (ROOT / "pipeline", ROOT / "dashboard", ROOT / "data")
FOLDER = ROOT / "data" / "locale" / "uk"

_ANALYSIS = ROOT / "pipeline" / "gridrel" / "analysis"
_KEYWORDS = {"_": None, "N_": None}
_METHODS = {".py": "python", ".html": "jinja2.ext:babel_extract", ".j2": "jinja2.ext:babel_extract"}
_HEADER = "# Ukrainian for gridrel. A model-made translation, not yet reviewed by a person."

MessageId = str | tuple[str, str]


def source_messages(paths: Iterable[Path] = SOURCES) -> dict[MessageId, Path]:
    """Each marked or declared message, with the first file that uses it."""
    found: dict[MessageId, Path] = {}
    for path in paths:
        for file in sorted(path.resolve().rglob("*")) if path.is_dir() else [path.resolve()]:
            for message in (*_marked_in(file), *_declared_in(file), *_relabelled_in(file)):
                if re.search(r"\w", re.sub(r"\{.*?\}", "", str(message))):
                    found.setdefault(message, file)
    return found


def _marked_in(file: Path) -> Iterator[MessageId]:
    if method := _METHODS.get(file.suffix):
        options = {"trimmed": "true", "silent": "false"}
        yield from (each[1] for each in extract.extract_from_file(method, file, _KEYWORDS, options=options))


def _declared_in(file: Path) -> Iterator[str]:
    """Messages, and the labels, meanings, units and words of declared columns, need no mark."""
    if file.parent.name == "messages":
        yield from (
            text for _code, each in read_sentences(file.read_text("utf-8")) for text in (each.text, each.page)
        )
    elif file.name == "labels.py":
        yield from (text for label in LABELS.values() for text in label)
        yield from (text for key, words in WORDS.items() for text in words.values() if key != "language")
    elif file.name == "input_columns.py":
        yield from (column.label for columns in KINDS.values() for column in columns)
        for kind, names in TEMPLATE_COLUMNS.items():
            yield from (column.meaning for column in KINDS[kind] if column.name in names.split())
    elif file.is_relative_to(_ANALYSIS) and file.name.endswith(("tables.py", "columns.py")):
        module = importlib.import_module(".".join(file.relative_to(ROOT / "pipeline").with_suffix("").parts))
        yield from declared_texts([value for name, value in vars(module).items() if name[:2] != "__"])


def declared_texts(value: object) -> Iterator[str]:
    """What a column can show, for every column of a table or of any nesting of tuples, lists and dicts."""
    if isinstance(value, Column):
        yield from (value.label, value.meaning, *value.words.values())
        if value.quantity.unit != CURRENCY:
            yield value.quantity.unit
        yield from declared_texts(value.figures)
    elif isinstance(value, Table):
        yield from declared_texts(value.columns)
    elif isinstance(value, dict | tuple | list):
        for each in value.values() if isinstance(value, dict) else value:
            yield from declared_texts(each)


def _relabelled_in(file: Path) -> Iterator[str]:
    """`replace(column, label="...")` inside a function, which no import would find."""
    for node in ast.walk(ast.parse(file.read_bytes())) if file.suffix == ".py" else ():
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id == "replace":
            for keyword in node.keywords:
                if keyword.arg in ("label", "meaning") and isinstance(keyword.value, ast.Constant):
                    yield str(keyword.value.value)


def read_catalogue(file: Path) -> Catalog:
    with file.open("rb") as stream:
        return pofile.read_po(stream, locale="uk", abort_invalid=True)


def translations(files: Iterable[Path] | None = None) -> dict[MessageId, tuple[str, ...]]:
    """Each fully translated message, with its one form or its plural forms."""
    found = {}
    for file in sorted(FOLDER.glob("*.po")) if files is None else files:
        for message in read_catalogue(file):
            forms = tuple(message.string) if message.pluralizable else (message.string,)
            if message.id and all(forms) and not message.fuzzy:
                found.setdefault(message.id, forms)
    return found


def update(name: str, paths: Iterable[Path]) -> int:
    """Rewrite the catalogue, and return how many of its messages await translation."""
    file = FOLDER / f"{name}.po"
    own = translations([file]) if file.exists() else {}
    elsewhere = translations(other for other in FOLDER.glob("*.po") if other != file)
    wanted = [message for message in source_messages(paths) if message in own or message not in elsewhere]
    catalogue = Catalog(locale="uk", fuzzy=False)
    for message in dict.fromkeys([*wanted, *(message for message in source_messages() if message in own)]):
        is_plural = isinstance(message, tuple)
        forms = own.get(message, ("",) * 3)
        # Babel takes "95% interval" for a printf field.
        catalogue.add(message, forms if is_plural else forms[0]).flags.clear()
    entries = "".join(pofile.generate_po(catalogue, omit_header=True, width=110))
    fields = (
        "Language: uk",
        "Content-Type: text/plain; charset=utf-8",
        f"Plural-Forms: {catalogue.plural_forms}",
    )
    header = "".join(f'"{field}\\n"\n' for field in fields)
    text = f'{_HEADER}\nmsgid ""\nmsgstr ""\n{header}\n{entries.rstrip()}\n'
    file.write_text(text, encoding="utf-8", newline="\n")
    return sum(message not in own for message in wanted)


def main(arguments: list[str]) -> None:
    if arguments:
        print(f"{update(arguments[0], map(Path, arguments[1:]))} messages to translate")
        return
    translated = translations()
    missing = Counter(file for message, file in source_messages().items() if message not in translated)
    for file, count in missing.items():
        print(f"{count:4} {file.relative_to(ROOT)}")


if __name__ == "__main__":
    main(sys.argv[1:])
