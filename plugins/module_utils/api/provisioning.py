"""Provisioning statuses, and the requests that carry a change out to the servers."""

from __future__ import annotations

from typing import Any

from .client import Client
from .data import to_mapping
from .documents import Element, element, expect, text
from .errors import CpsmError, ReplyError

NOT_PROVISIONED = "NotProvisioned"
PROVISIONED = "Provisioned"
FAILED = "Failed"
PENDING = "Pending"
BUSY = ("Requested", "InProgress")
# Nobody has recorded how a deprovisioning request ends, so both end states count.
FINISHED = (PROVISIONED, NOT_PROVISIONED, FAILED)
STATUSES = (*FINISHED, PENDING, *BUSY)

_BY_LOWER_CASE = {status.lower(): status for status in STATUSES}
_MOST_FAILED_CHILDREN = 10


def status_of(node: Element) -> str:
    """The status in its usual spelling. Nothing is decided on one that we do not know."""
    given = text(node, "status")
    if given.lower() not in _BY_LOWER_CASE:
        raise ReplyError(f"The server gave <{node.tag}> '{text(node, 'name')}' the unknown status '{given}'.")
    return _BY_LOWER_CASE[given.lower()]


def request_ids(reply: Element) -> list[int]:
    """The requests that a write started. The server may name none."""
    given = [text(node, "id") for node in reply.iterfind("request")]
    return [int(number) for number in given if number.isdecimal() and len(number) < 20]


def read_request(client: Client, request_id: int | str, *extras: str) -> Element:
    query = element("request", element("id", str(request_id)), *(element(extra) for extra in extras))
    return expect(client.get(query), "request")


def read_children(client: Client, request_id: int | str) -> list[Element]:
    return client.get(element("request", element("parentid", str(request_id)))).findall("request")


def describe_request(node: Element) -> dict[str, Any]:
    number = text(node, "id")
    return {**to_mapping(node), "id": int(number) if number.isdecimal() else number, "status": status_of(node)}


def failed_requests(client: Client, request_id: int) -> list[dict[str, Any]]:
    """The failed children of a request, or else the request itself, with their log lines."""
    try:
        failed = [text(child, "id") for child in read_children(client, request_id) if status_of(child) == FAILED]
        nodes = [read_request(client, number, "log") for number in failed[:_MOST_FAILED_CHILDREN] or [str(request_id)]]
        return [{**describe_request(node), "log": _log_lines(node)} for node in nodes]
    except CpsmError as error:
        # The failure itself matters more than its log.
        return [{"id": request_id, "status": FAILED, "log": [f"The log could not be read: {error}"]}]


def explain_failure(failures: list[dict[str, Any]]) -> str:
    def explained(failure: dict[str, Any]) -> str:
        description, log = failure.get("description") or "no description", " | ".join(failure["log"]) or "nothing"
        return f"Request {failure['id']} ({description}) logged: {log}"

    return " ".join(map(explained, failures))


def _log_lines(request: Element) -> list[str]:
    """One line for each entry, whatever shape the log has."""
    lines: list[str] = []
    for log in request.iterfind("log"):
        for entry in list(log) or [log]:
            lines += " ".join(str(part).strip() for part in entry.itertext() if part.strip()).splitlines()
    return lines
