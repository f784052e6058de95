"""An XML file as nodes that know their file and line, so that an error can point at them."""

import io
from dataclasses import dataclass, field
from pathlib import Path
from xml.sax import SAXParseException
from xml.sax.handler import ContentHandler
from xml.sax.xmlreader import AttributesImpl, Locator

from defusedxml import DefusedXmlException, sax

from gridrel.model.errors import GridrelError, unreadable
from gridrel.model.messages import Message

MAX_BYTES = 50_000_000
MAX_DEPTH = 100

_COMMENTARY = ("label", "attributes")


@dataclass
class Node:
    tag: str
    attributes: dict[str, str]
    file: str
    line: int | None = None
    children: list["Node"] = field(default_factory=list)

    @property
    def where(self) -> str | Message:
        return self.file if self.line is None else Message("line", file=self.file, line=self.line)

    def error(self, code: str, /, **arguments: object) -> GridrelError:
        return GridrelError(Message(code, tag=self.tag, **arguments).at(self.where))

    def unsupported(self) -> GridrelError:
        return self.error("unsupported_tag")

    def text(self, attribute: str) -> str:
        if not (text := self.attributes.get(attribute, "").strip()):
            raise self.error("missing_attribute", attribute=attribute)
        return text

    def only_child(self) -> "Node":
        if len(self.children) != 1:
            raise self.wrong_count()
        return self.children[0]

    def wrong_count(self) -> GridrelError:
        return self.error("argument_count", count=len(self.children))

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
        node = Node(name, dict(attrs.items()), self.file_name, self.locator.getLineNumber())
        if len(self.open) > MAX_DEPTH:
            raise node.error("nested_too_deep", depth=MAX_DEPTH)
        if name not in _COMMENTARY:
            self.open[-1].children.append(node)
        self.open.append(node)

    def endElement(self, name: str) -> None:
        self.open.pop()


def read_xml(path: Path) -> Node:
    builder = _Builder(path.name)
    try:
        if path.stat().st_size > MAX_BYTES:
            raise GridrelError(Message("model_file_too_large", file=path.name, megabytes=MAX_BYTES // 10**6))
        sax.parse(io.BytesIO(path.read_bytes()), builder)
    except OSError as error:
        raise unreadable(path, error) from error
    except DefusedXmlException as error:
        raise GridrelError(Message("xml_entities", file=path.name)) from error
    except (SAXParseException, LookupError, ValueError) as error:
        line, cause = 1, str(error)
        if isinstance(error, SAXParseException):
            line, cause = error.getLineNumber() or 1, error.getMessage()
        raise GridrelError(Message("invalid_xml", file=path.name, line=line, cause=cause)) from error
    return builder.open[0].children[0] if builder.open[0].children else builder.open[0]
