"""cpsm_api: send a request that somebody already has."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from ..api import documents, provisioning
from ..api.client import READS
from ..api.data import to_mapping
from ..api.documents import Element, text
from ..api.echoes import secret_nodes
from ..api.errors import ApiError, InputError, LostAnswerError
from ..encodings import decode_marked
from ..engine.results import WAITING_OPTIONS
from ..engine.waiting import wait_for_requests
from ..secrets import HIDDEN
from ..session import Operation, Session
from ..turns import ANY_TENANT

MAX_FILE_BYTES = 32 * 2**20

_DECLARATION = re.compile(r"\A\s*<\?xml[^>]*\?>")
_DECLARED_ENCODING = re.compile(rb"\A\s*<\?xml[^>]*encoding\s*=\s*[\"']([\w.-]+)")

# What a DELETE may name at each level: the elements that select, and the one that leads further in.
_DELETABLE = {
    "customer": (("name", "id", "fullname", "billingid"), ("user", "service")),
    "user": (("name", "id", "fullname", "upn"), ()),
    "service": (("name", "fullname"), ("instances",)),
    "instances": ((), ("instance",)),
    "instance": (("name",), ()),
    "location": (("name",), ()),
}


def read_request_file(path: str) -> str:
    try:
        with open(path, "rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"src: {path} cannot be read ({error.strerror}). Check the path.") from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"src: {path} is larger than {MAX_FILE_BYTES // 2**20} MiB. Split the request.")
    declared = _DECLARED_ENCODING.match(data)
    # A declaration that can be read byte by byte is not in UTF-16, whatever it claims.
    encoding = declared[1].decode() if declared and not declared[1].lower().startswith((b"utf", b"unicode")) else "utf-8"
    try:
        return decode_marked(data, encoding)
    except (UnicodeError, LookupError):
        raise InputError(f"src: {path} is not valid {encoding}. Save it as UTF-8.") from None


def _parse(source: str) -> Element:
    try:
        document = documents.parse(_DECLARATION.sub("", source.lstrip("\ufeff")).encode())
    except (documents.MalformedError, documents.UnsafeDocumentError) as error:
        raise InputError(f"The request was not sent: {error}. Correct it.") from None
    if document.tag != "request" or document.get("action", "").upper() not in (*READS, "SET", "DELETE"):
        raise InputError('The request must be a <request version="1.0" action="..."> whose action is FIND, GET, SET or DELETE.')
    return document


def _unsafe_in_delete(node: Element) -> str | None:
    selectors, inner_tags = _DELETABLE[node.tag]
    inner = [child for child in node if child.tag in inner_tags]
    if strangers := [child.tag for child in node if child.tag not in (*selectors, *inner_tags)]:
        return f"it has <{strangers[0]}> in <{node.tag}>"
    if selectors and (
        len(inner) == len(node) or any(not text(child, ".") or len(child) for child in node if child.tag in selectors)
    ):
        return f"<{node.tag}> has no name, or a blank one"
    if node.tag in ("service", "instances") and not inner:
        return "it names a service but no instance"
    return next(filter(None, map(_unsafe_in_delete, inner)), None)


def _guard_delete(document: Element) -> None:
    if len(document) == 1 and document[0].tag in ("customer", "location"):
        problem = _unsafe_in_delete(document[0])
    else:
        problem = "it does not name exactly one customer or location"
    if problem:
        raise InputError(
            f"This DELETE was not sent, because {problem}. CPSM ignores tags that it does not know, so it could delete more "
            "than is meant. A DELETE may name a customer, a user, a service instance or a location, and nothing else."
        )


def _without_secrets(session: Session, node: Element) -> Element:
    """A copy to echo. The secrets in it are also masked wherever the server repeats them."""
    node = documents.detached(node)
    for item in secret_nodes(node, session.secrets.is_secret):
        session.secrets.add(item.text or "")
        session.client.echoes.expect([item.text or ""])
        item.text = HIDDEN
    return node


def _request(options: Mapping[str, Any]) -> Element:
    return _parse(options["xml"] if options.get("xml") is not None else read_request_file(options["src"]))


def _writes_to(options: Mapping[str, Any]) -> list[str]:
    document = _request(options)
    if document.get("action", "").upper() in READS:
        return []
    return [text(customer, "name") or ANY_TENANT for customer in document.iterfind("customer")]


def _run(session: Session, options: Mapping[str, Any]) -> dict[str, Any]:
    document = _request(options)
    action = document.get("action", "").upper()
    result: dict[str, Any] = {"changed": action not in READS, "request": documents.pretty(_without_secrets(session, document))}
    if action == "DELETE":
        _guard_delete(document)
    if action in READS:
        reply = session.client.read(document)
    elif session.check_mode:
        return {**result, "xml": None, "data": None}
    else:
        reply = _write(session, document)
    reply = _without_secrets(session, reply)
    return {**result, "xml": documents.pretty(reply), "data": to_mapping(reply)}


def _write(session: Session, document: Element) -> Element:
    session.writes += 1  # even if it is refused: a chained SET may have been carried out in part
    try:
        reply = session.client.send(document)
    except LostAnswerError as error:
        raise LostAnswerError(f"{error} The request may or may not have been carried out, and was not sent again.") from None
    except ApiError as error:
        if error.name in ("NotAuthenticated", "NotAuthorized"):
            session.writes -= 1
        raise
    session.request_ids = provisioning.request_ids(reply)
    if session.wait:
        wait_for_requests(session, session.request_ids)
    return reply


OPERATION = Operation(
    _run,
    {"xml": {"type": "str"}, "src": {"type": "path"}, **WAITING_OPTIONS},
    {"required_one_of": [("xml", "src")], "mutually_exclusive": [("xml", "src")]},
    _writes_to,
)
