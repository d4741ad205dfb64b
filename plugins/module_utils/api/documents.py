"""XML in and out: building elements, parsing within limits, and reading direct children."""

from __future__ import annotations

import copy
import functools
import unicodedata
from typing import TYPE_CHECKING

from .errors import CpsmError, ReplyError

try:
    from lxml import etree
except ImportError:
    HAS_LXML = False
else:
    HAS_LXML = True

if TYPE_CHECKING:
    Element = etree._Element
else:
    Element = object

MAX_BYTES = 128 * 2**20
MAX_MARKS = 5_000_000  # tags and attributes: they, not bytes, decide the size of the tree
MAX_DEPTH = 64

FLAGS = {"true": True, "yes": True, "1": True, "-1": True, "false": False, "no": False, "0": False}


class MalformedError(CpsmError):
    """The bytes are not well-formed XML."""


class UnsafeDocumentError(CpsmError):
    """The document is past a limit or declares a DOCTYPE."""


def element(tag: str, *content: Element | str | None, **attributes: str) -> Element:
    """Build an element from its text or children, skipping None."""
    node = etree.Element(tag, attributes)
    for item in content:
        if isinstance(item, str):
            node.text = item
        elif item is not None:
            node.append(item)
    return node


def named(tag: str, name: str, *content: Element | None) -> Element:
    """Build the API's usual selector, such as <customer><name>ACME</name>...</customer>."""
    return element(tag, element("name", name), *content)


def descend(parent: Element, path: str) -> Element:
    """Return the element at a path, making what is missing."""
    for tag in path.split("/"):
        child = parent.find(tag)
        parent = etree.SubElement(parent, tag) if child is None else child
    return parent


def outermost(node: Element) -> Element:
    return node.getroottree().getroot()


def detached(node: Element) -> Element:
    """Copy an element out of its reply, so that the rest of the reply can be freed."""
    return copy.deepcopy(node)


def serialize(node: Element) -> bytes:
    return b'<?xml version="1.0" encoding="utf-8"?>' + etree.tostring(node, encoding="utf-8")


def pretty(node: Element) -> str:
    node = detached(node)
    etree.indent(node)
    return etree.tostring(node, encoding="unicode")


def parse(data: bytes) -> Element:
    """Parse UTF-8 bytes. No entity is resolved and nothing is fetched."""
    if data.count(b"<") + data.count(b'="') + data.count(b"='") > MAX_MARKS:
        raise UnsafeDocumentError(f"it has more than {MAX_MARKS:,} tags and attributes")
    if b"<!DOCTYPE" in data[:1024]:
        raise UnsafeDocumentError("it declares a DOCTYPE")
    parser = etree.XMLParser(encoding="utf-8", resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
    try:
        root = etree.fromstring(data.lstrip(), parser)
    except (etree.XMLSyntaxError, ValueError) as error:
        if "Excessive depth" in str(error):
            raise UnsafeDocumentError(f"it is nested more than {MAX_DEPTH} levels deep") from None
        # Only the place: the parser's own message quotes the document, which may hold a password.
        line, column = getattr(error, "position", (1, 1))
        raise MalformedError(f"it is not well-formed XML (line {line}, column {column})") from None
    if root.getroottree().docinfo.internalDTD is not None:
        raise UnsafeDocumentError("it declares a DOCTYPE")
    if root.xpath("boolean(" + "/*" * (MAX_DEPTH + 1) + ")"):
        raise UnsafeDocumentError(f"it is nested more than {MAX_DEPTH} levels deep")
    return root


def text(node: Element, path: str) -> str:
    """The trimmed text of a direct child, or an empty string."""
    if not path.isalpha():
        return (node.findtext(path) or "").strip()
    for child in node.iterchildren(path):  # three times as fast as findtext
        return (child.text or "").strip()
    return ""


def flag(node: Element, path: str) -> bool | None:
    return FLAGS.get(text(node, path).lower())


@functools.lru_cache(maxsize=2**16)  # the commonest call of all, and mostly with names that it has seen
def fold(name: str) -> str:
    """The form in which two names that mean the same are equal."""
    return (name if name.isascii() else unicodedata.normalize("NFC", name)).strip().lower()


def child_named(parent: Element, path: str, name: str) -> Element | None:
    """The child with exactly this name. Servers may return near matches beside it."""
    wanted = fold(name)
    return next((node for node in parent.iterfind(path) if fold(text(node, "name")) == wanted), None)


def expect(parent: Element, path: str, name: str | None = None) -> Element:
    """The child that a read asked for. Its absence is trouble, never "not found"."""
    node = parent.find(path) if name is None else child_named(parent, path, name)
    if node is None:
        subject = f"<{path}>" if name is None else f"the {path} '{name}'"
        raise ReplyError(f"The server's reply has neither {subject} nor an error.")
    return node
