"""An XML file as nodes that know their file and line, so that an error can point at them."""

import io
from dataclasses import dataclass, field
from pathlib import Path
from xml.sax import SAXParseException
from xml.sax.handler import ContentHandler
from xml.sax.xmlreader import AttributesImpl, Locator

from defusedxml import DefusedXmlException, sax

from gridrel.model.errors import GridrelError
from gridrel.model.language import _

MAX_BYTES = 50_000_000
MAX_DEPTH = 100

_COMMENTARY = ("label", "attributes")


@dataclass
class Node:
    tag: str
    attributes: dict[str, str]
    where: str
    children: list["Node"] = field(default_factory=list)

    def error(self, problem: str, **fields: object) -> GridrelError:
        return GridrelError(f"{self.where}: {problem.format(tag=self.tag, **fields)}")

    def unsupported(self) -> GridrelError:
        return self.error(_("<{tag}> is not supported here. Rewrite the model without it."))

    def text(self, attribute: str) -> str:
        if not self.attributes.get(attribute, "").strip():
            raise self.error(_("<{tag}> has no {attribute}. Add it."), attribute=attribute)
        return self.attributes[attribute].strip()

    def only_child(self) -> "Node":
        if len(self.children) != 1:
            raise self.wrong_count()
        return self.children[0]

    def wrong_count(self) -> GridrelError:
        return self.error(_("<{tag}> cannot have {count} arguments. Correct it."), count=len(self.children))

    def descendants(self) -> list["Node"]:
        found = list(self.children)
        for node in found:
            found += node.children
        return found


class _Builder(ContentHandler):
    def __init__(self, file_name: str) -> None:
        self.file_name = file_name
        self.open = [Node("", {}, file_name)]

    def setDocumentLocator(self, locator: Locator) -> None:
        self.locator = locator

    def startElement(self, name: str, attrs: AttributesImpl) -> None:
        where = _("{file}, line {line}").format(file=self.file_name, line=self.locator.getLineNumber())
        node = Node(name, dict(attrs.items()), where)
        if len(self.open) > MAX_DEPTH:
            raise node.error(
                _("tags are nested past the limit of {depth}. Use named gates."), depth=MAX_DEPTH
            )
        if name not in _COMMENTARY:
            self.open[-1].children.append(node)
        self.open.append(node)

    def endElement(self, name: str) -> None:
        self.open.pop()


def read_xml(path: Path) -> Node:
    builder = _Builder(path.name)
    try:
        if path.stat().st_size > MAX_BYTES:
            problem = _("{file}: the file is past the size limit of {megabytes} MB. Split the model.")
            raise GridrelError(problem.format(file=path.name, megabytes=MAX_BYTES // 10**6))
        sax.parse(io.BytesIO(path.read_bytes()), builder)
    except OSError as error:
        raise GridrelError(f"{path}: cannot be read ({error.strerror}). Check the path.") from error
    except DefusedXmlException as error:
        problem = _("{file}: XML entities and external references are not read. Write their text in place.")
        raise GridrelError(problem.format(file=path.name)) from error
    except (SAXParseException, LookupError, ValueError) as error:
        line, cause = (
            (error.getLineNumber(), error.getMessage())
            if isinstance(error, SAXParseException)
            else (1, error)
        )
        problem = _("{file}, line {line}: not valid XML: {cause}. Correct it, or save the file as UTF-8.")
        raise GridrelError(problem.format(file=path.name, line=line, cause=cause)) from error
    return builder.open[0].children[0] if builder.open[0].children else builder.open[0]
